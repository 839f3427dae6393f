import * as fc from "fast-check";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { diskError, writeWhole } from "./disk.ts";
import { distinctNames } from "./names.ts";
import { corpusSegments, isSecretFile } from "./rules.ts";

test("any names become distinct, plain segments that a file system takes", async () => {
  const name = fc.oneof(
    fc.string({ unit: "binary", maxLength: 300, size: "max" }),
    fc.constantFrom("", ".", "..", "a", "A", "a-2", "nul.txt", "item.md", "𠀀".repeat(99)),
  );
  await fc.assert(
    fc.property(fc.array(name), (names) => {
      const safe = distinctNames(names);
      expect(new Set(["item.md", ...safe].map((each) => each.toLowerCase())).size).toBe(names.length + 1);
      for (const each of safe) {
        expect(each).not.toMatch(/^$|^\.|\.$|[/\\:*?"<>|\s\p{Cc}]|^nul\b/u);
        expect(Buffer.byteLength(each)).toBeLessThanOrEqual(255);
      }
    }),
    { seed: 1 },
  );
});

test("the usual secret files are known, and their harmless neighbours aren't", () => {
  const secret = [
    ".env",
    "api/.env.local",
    "prod.env",
    ".dev.vars",
    ".npmrc",
    ".git/config",
    "tls/server.KEY",
    "id_ed25519",
    ".mcp.json",
    "secrets.yaml",
    ".env~",
    ".env_production",
    "server.key.bak",
    "terraform.tfstate.backup",
    "shop-firebase-adminsdk-k3f9.json",
  ];
  const harmless = [
    ".env.example",
    "src/env.ts",
    "id_rsa.pub",
    "src/secrets.ts",
    "docs/keys.md",
    ".github/ci.yml",
  ];
  expect([...secret, ...harmless].filter((path) => isSecretFile(path.split("/")))).toEqual(secret);
});

test.each([
  ["/etc/x", "absolute"],
  ["C:\\x", "absolute"],
  ["a/../b", '".."'],
  ["a\\..\\b", '".."'],
  ["docs/.hidden/a", "start with a dot"],
  ["node_modules/a", "generated"],
  ["Dist/a", "generated"],
  ["build/a", "generated"],
  ["a/b/c/d/e/f", "at most 5"],
  ["", "empty"],
  ["docs/", "empty"],
])("save_to_corpus refuses %j", (target, reason) => {
  expect(() => corpusSegments(target)).toThrow(reason);
});

test("save_to_corpus takes five segments, and a build folder below the top", () => {
  expect(corpusSegments("docs/build/c/d/my notes.md")).toHaveLength(5);
});

test("a write that fails half way leaves no file, and the error names the cause", async () => {
  const folder = mkdtempSync(join(tmpdir(), "devpanel-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  async function* failing() {
    yield Buffer.from("half");
    throw Object.assign(new Error("write"), { code: "ENOSPC" });
  }
  const error = await writeWhole(join(folder, "a"), failing()).catch((caught) => caught);
  expect(readdirSync(folder)).toEqual([]);
  expect(diskError(error, folder).message).toContain("the disk is full");
});
