export interface ReportOptions {
  /** Where in the app this comes from. The default is "app". */
  source?: string;
}

export interface ConnectionStatus {
  /** Whether the Vite server can hand errors to the session. */
  connected: boolean;
  /** The session's id, or what is in the way. */
  detail: string;
}

export interface ClaudeConsole {
  report(problem: unknown, options?: ReportOptions): void;
  status(): Promise<ConnectionStatus>;
}

declare global {
  interface Window {
    /** There only on pages that a Vite dev server with the devpanel plugin serves. */
    __claudeConsole?: ClaudeConsole;
  }
}
