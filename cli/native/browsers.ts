import { posix, win32 } from "node:path";

interface Browser {
  name: string;
  /** Its user data folder, below the system's folder for those. */
  data: { linux: string; darwin: string };
  /** Windows finds native hosts through the registry, below HKCU\Software. */
  registry: string;
  programs: { linux: string[]; darwin: string; win32: string };
}

const BROWSERS: Browser[] = [
  {
    name: "Chrome",
    data: { linux: "google-chrome", darwin: "Google/Chrome" },
    registry: "Google\\Chrome",
    programs: {
      linux: ["google-chrome", "google-chrome-stable"],
      darwin: "Google Chrome",
      win32: "Google\\Chrome\\Application\\chrome.exe",
    },
  },
  {
    name: "Chromium",
    data: { linux: "chromium", darwin: "Chromium" },
    registry: "Chromium",
    programs: {
      linux: ["chromium", "chromium-browser"],
      darwin: "Chromium",
      win32: "Chromium\\Application\\chrome.exe",
    },
  },
  {
    name: "Edge",
    data: { linux: "microsoft-edge", darwin: "Microsoft Edge" },
    registry: "Microsoft\\Edge",
    programs: {
      linux: ["microsoft-edge", "microsoft-edge-stable"],
      darwin: "Microsoft Edge",
      win32: "Microsoft\\Edge\\Application\\msedge.exe",
    },
  },
  {
    name: "Brave",
    data: { linux: "BraveSoftware/Brave-Browser", darwin: "BraveSoftware/Brave-Browser" },
    registry: "BraveSoftware\\Brave-Browser",
    programs: {
      linux: ["brave-browser", "brave"],
      darwin: "Brave Browser",
      win32: "BraveSoftware\\Brave-Browser\\Application\\brave.exe",
    },
  },
];

export const BROWSER_NAMES = BROWSERS.map(({ name }) => name).join(", ");
export const REGISTRY_KEYS = BROWSERS.map(
  ({ registry }) => `HKCU\\Software\\${registry}\\NativeMessagingHosts`,
);

export interface Machine {
  platform: NodeJS.Platform;
  home: string;
  env: Record<string, string | undefined>;
}

/** Each browser's usual user data folder, on Linux and macOS. */
export function userDataFolders({ platform, home, env }: Machine): string[] {
  return BROWSERS.map(({ data }) =>
    platform === "darwin"
      ? posix.join(home, "Library/Application Support", data.darwin)
      : posix.join(env.XDG_CONFIG_HOME || posix.join(home, ".config"), data.linux),
  );
}

/** Where a browser's program may be, best first. */
export function programPaths({ platform, home, env }: Machine): string[] {
  return BROWSERS.flatMap(({ programs }) => {
    if (platform === "win32") {
      const roots = [env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA];
      return roots.flatMap((root) => (root ? [win32.join(root, programs.win32)] : []));
    }
    if (platform === "darwin") {
      const inApp = `Applications/${programs.darwin}.app/Contents/MacOS/${programs.darwin}`;
      return ["/", home].map((root) => posix.join(root, inApp));
    }
    const folders = (env.PATH ?? "").split(":").filter(Boolean);
    return programs.linux.flatMap((name) => folders.map((folder) => posix.join(folder, name)));
  });
}
