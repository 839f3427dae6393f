import { expect, test } from "vitest";
import { shellEnvironment } from "./environment.ts";

test("a shell gets no secret, and nothing of the npm, tmux or Claude Code that started the agent", () => {
  const inherited = {
    EDITOR: "vim",
    LANG: "de_DE.UTF-8",
    PATH: "/devpanel/node_modules/.bin:/usr/bin",
    DEVPANEL_SECRET: "left out",
    DEVPANEL_GITHUB_CLIENT_SECRET: "left out",
    DEVPANEL_TOKEN: "left out",
    npm_lifecycle_event: "left out",
    TMUX: "left out",
    CLAUDECODE: "left out",
  };
  const env = shellEnvironment(inherited, { DEVPANEL_TOKEN: undefined });
  expect(env).toMatchObject({ EDITOR: "vim", LANG: "de_DE.UTF-8", PATH: "/usr/bin", TERM: "xterm-256color" });
  expect(Object.values(env)).not.toContain("left out");
});
