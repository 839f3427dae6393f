import * as fc from "fast-check";
import { chmodSync, lstatSync, mkdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tempDir } from "../../tests/harness/processes.ts";
import { hookDefinitions } from "../hooks/definitions.ts";
import { installHooks, settingsPath, uninstallHooks, withHooks, withoutHooks } from "./hooks.ts";
import { checkJson } from "./json-edits.ts";
import { addServer, mcpConfigPath, withServer } from "./servers.ts";

const hooks = hookDefinitions("devpanel", ["node", "/opt/cli.cjs"]);
const server = { command: "node", args: ["/opt/cli.cjs"] };
const theirs = { type: "command", command: "say done" };
const seeded = { seed: 7, numRuns: 150 };

function projectWith(content, pathIn = settingsPath) {
  const dir = tempDir();
  mkdirSync(join(dir, ".claude"));
  writeFileSync(pathIn(dir), content);
  return { dir, path: pathIn(dir), read: () => readFileSync(pathIn(dir), "utf8") };
}

test("hooks go into a file with a mark, CRLF, tabs and other hooks, and come out without a trace", () => {
  const original = `\ufeff{\r\n\t"permissions":   {"allow": ["Bash(ls)"]},\r\n\t"n": 1.50,\r\n\t"hooks": {\r\n\t\t"Stop": [ {"hooks":[${JSON.stringify(theirs)}]} ]\r\n\t}\r\n}`;
  const { dir, read } = projectWith(original);
  expect(installHooks(dir, hooks)).toBe(true);
  expect(JSON.parse(read().slice(1)).hooks).toEqual({ ...hooks, Stop: [{ hooks: [theirs] }, ...hooks.Stop] });
  expect(read()).not.toMatch(/[^\r]\n|\n\t* /);
  expect(installHooks(dir, hooks)).toBe(false);
  expect(uninstallHooks(dir)).toBe(true);
  expect(read()).toBe(original);
});

test("another copy's hooks are replaced, even doubled or inside someone's own group", () => {
  const [old] = hookDefinitions("old", ["node", "/gone.cjs"]).Stop;
  const text = JSON.stringify({ hooks: { Stop: [{ hooks: [theirs, ...old.hooks] }, old], Retired: [old] } });
  expect(JSON.parse(withHooks(text, hooks)).hooks).toEqual({
    ...hooks,
    Stop: [{ hooks: [theirs] }, ...hooks.Stop],
  });
});

test.each([
  ['{\n  "a": 1,\n  "b" 2\n}', /Line 3 isn't valid JSON/],
  ['{\r\n  // why\r\n  "a": 1\r\n}', /Line 2 isn't valid JSON/],
  ['{\n  "a": 1,\n}', /Line 3 isn't valid JSON/],
  ['{"hooks": {"Stop": "none"}}', /hooks\.Stop: .*array/],
  ["[]", /object/],
  [Buffer.from('{\n"name": "Zoë"}', "latin1"), /Line 2 .*code page/],
])("a broken file is left alone, and the fault is named: %j", (content, message) => {
  const { dir, path } = projectWith(content);
  expect(() => installHooks(dir, hooks)).toThrow(message);
  expect(() => uninstallHooks(dir)).toThrow(path);
  expect(readFileSync(path)).toEqual(Buffer.from(content));
});

test.each([
  ["UTF-16 from PowerShell", Buffer.from('\ufeff{"mcpServers": {"é": {}}}\r\n', "utf16le"), { é: {} }],
  ["big-endian UTF-16", Buffer.from('\ufeff{"mcpServers": {"é": {}}}', "utf16le").swap16(), { é: {} }],
  ["an empty file", "", {}],
])("%s ends up as UTF-8 with the server in it", (_, content, others) => {
  const { dir, read } = projectWith(content, mcpConfigPath);
  addServer(dir, "devpanel", server);
  expect(JSON.parse(read())).toEqual({ mcpServers: { ...others, devpanel: server } });
});

test("an existing entry keeps its variables, and a linked file its link and mode", () => {
  const env = { DEVPANEL_TOKEN: "${DEVPANEL_TOKEN}" };
  const real = projectWith(
    JSON.stringify({ mcpServers: { devpanel: { command: "npx", env } } }),
    mcpConfigPath,
  );
  chmodSync(real.path, 0o640);
  const dir = tempDir();
  symlinkSync(real.path, mcpConfigPath(dir));
  addServer(dir, "devpanel", server);
  expect(JSON.parse(real.read()).mcpServers.devpanel).toEqual({ ...server, env });
  expect(lstatSync(mcpConfigPath(dir)).isSymbolicLink()).toBe(true);
  expect(statSync(real.path).mode & 0o777).toBe(0o640);
});

const name = fc.string().filter((key) => !["hooks", "mcpServers", "devpanel", "__proto__"].includes(key));
const filled = (value) => fc.dictionary(name, value, { minKeys: 1, maxKeys: 3 });
const group = fc.record({ matcher: fc.string(), hooks: fc.array(fc.constant(theirs), { maxLength: 2 }) });
const events = fc.dictionary(
  fc.constantFrom("Stop", "PreToolUse", "Other"),
  fc.array(group, { minLength: 1, maxLength: 2 }),
  { minKeys: 1 },
);
const anyFile = fc
  .tuple(
    filled(fc.jsonValue({ maxDepth: 2 })),
    fc.record({ hooks: events, mcpServers: filled(fc.constant(server)) }, { requiredKeys: [] }),
    fc.constantFrom("", " ", "\t", "    "),
    fc.constantFrom("\n", "\r\n"),
  )
  .map(([rest, ours, indent, newline]) =>
    JSON.stringify({ ...ours, ...rest }, null, indent).replaceAll("\n", newline),
  );

test("for any file, adding hooks is idempotent and removing them restores every byte", async () => {
  const few = { Stop: hooks.Stop, FileChanged: hooks.FileChanged };
  await fc.assert(
    fc.property(anyFile, (text) => {
      const edited = withHooks(text, few);
      expect(JSON.parse(edited).hooks.Stop.at(-1)).toEqual(hooks.Stop[0]);
      expect(withHooks(edited, few)).toBe(edited);
      expect(withoutHooks(edited)).toBe(text);
    }),
    seeded,
  );
});

test("for any file, adding the server changes no other value", async () => {
  await fc.assert(
    fc.property(anyFile, (text) => {
      const before = JSON.parse(text);
      const expected = { ...before, mcpServers: { ...before.mcpServers, devpanel: server } };
      expect(JSON.parse(withServer(text, "devpanel", server))).toEqual(expected);
    }),
    seeded,
  );
});

test("a damaged file is refused exactly when JSON.parse refuses it", async () => {
  const refuses = (check, text) => {
    try {
      check(text);
      return false;
    } catch {
      return true;
    }
  };
  const junk = fc.constantFrom(
    "",
    ",",
    '"',
    "\\",
    "}",
    "]",
    "/",
    "\n",
    "\0",
    "\u00a0",
    "\u2028",
    "\f",
    "0",
    "-",
    ".",
  );
  await fc.assert(
    fc.property(anyFile, fc.nat(), junk, (text, at, inserted) => {
      const damaged = text.slice(0, at % text.length) + inserted + text.slice((at % text.length) + 1);
      expect(refuses(checkJson, damaged)).toBe(refuses(JSON.parse, damaged));
    }),
    { ...seeded, numRuns: 500 },
  );
});
