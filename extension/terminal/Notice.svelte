<script lang="ts">
  import type { TerminalState } from "../../client/terminal-client.ts";

  interface Props {
    status: TerminalState;
    /** The machine that this tab's shell was last seen on. */
    machine: string | undefined;
    onnew: () => void;
    onreattach: () => void;
    onretry: () => void;
  }

  const { status, machine, onnew, onreattach, onretry }: Props = $props();
</script>

<div role="status">
  {#if status.is !== "attached"}
    <div class="notice" class:waiting={status.is === "reconnecting" || status.is === "no-agent"}>
      {#if status.is === "connecting"}
        <p class="muted">Connecting to your shell…</p>
      {:else if status.is === "reconnecting"}
        <p title={status.why}><strong>Reconnecting…</strong> Keys aren't sent meanwhile.</p>
        <button class="button" onclick={onretry}>Retry now</button>
      {:else if status.is === "no-agent" && machine}
        <p>
          <strong>Waiting for the terminal agent on {machine}.</strong> If it has stopped, run
          <code>devpanel pty</code> there.
        </p>
        <button class="button" onclick={onnew}>Start a new shell</button>
      {:else if status.is === "no-agent"}
        <p>
          <strong>No terminal agent is connected.</strong> Run <code>devpanel pty</code> on your machine, and a
          shell opens here.
        </p>
      {:else if status.is === "taken"}
        <p><strong>This shell is now shown in another panel.</strong></p>
        <button class="button" onclick={onreattach}>Bring it back</button>
        <button class="button" onclick={onnew}>Start a new shell</button>
      {:else}
        <p>
          {#if status.is === "failed"}
            <strong>No shell could be started.</strong> {status.why}
          {:else if status.is === "exited"}
            <strong>The shell exited</strong>
            {status.signal ? `on signal ${status.signal}` : `with code ${status.code}`}.
          {:else}
            <strong>The shell has ended,</strong> or its agent was restarted.
          {/if}
        </p>
        <button class="button primary" onclick={onnew}>Start a new shell</button>
      {/if}
    </div>
  {/if}
</div>

<style>
  /* Over the screen rather than beside it, so that a notice never resizes the shell. */
  .notice {
    position: absolute;
    inset: auto 0 0;
    z-index: 12;
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.4em;
    padding: 0.6em 0.75em;
    border-top: 1px solid var(--border);
    background: var(--surface);
  }
  .waiting {
    background: var(--warn-soft);
  }
  p {
    flex: 1 1 16em;
    overflow-wrap: anywhere;
  }
</style>
