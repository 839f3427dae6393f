import { writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT, run, tempDir, type Env } from "./processes.ts";

/** PATH without the checkout's tools, so that `node` is the system's own. */
export const SYSTEM_PATH = (process.env.PATH ?? "")
  .split(delimiter)
  .filter((dir) => !dir.includes("node_modules"))
  .join(delimiter);

/** npm needs the developer's registry and cache, but nothing of the npm script that runs the tests. */
function npmEnv(): Env {
  const own = Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(?!config_)|npm_config_(local_prefix|allow_scripts)$|NODE$|NODE_ENV$|VITEST)/.test(name),
  );
  return { ...Object.fromEntries(own), PATH: SYSTEM_PATH };
}

async function must(command: string, args: string[], cwd: string, env = npmEnv()): Promise<string> {
  const { code, stdout, stderr } = await run(command, args, { cwd, env });
  if (code !== 0) throw new Error(`${command} ${args.join(" ")} ended with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

async function install(spec: string, flags: string[]): Promise<string> {
  const project = tempDir("project");
  writeFileSync(
    join(project, "package.json"),
    JSON.stringify({ name: "shop", private: true, type: "module" }),
  );
  await must("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", ...flags, spec], project);
  return project;
}

/** A new project outside the checkout, with what `npm pack` makes installed in it. `flags` go to `npm install`. */
export async function installPacked(flags: string[] = []): Promise<string> {
  const dir = tempDir("pack");
  const printed = await must(
    "npm",
    ["pack", "--ignore-scripts", "--silent", "--pack-destination", dir],
    ROOT,
  );
  return install(join(dir, printed.trim().split("\n").at(-1) ?? ""), flags);
}

/** The same from a git URL, which builds from source. The repository holds the working tree as it is now. */
export async function installFromGit(): Promise<string> {
  const repository = tempDir("repository");
  const git = (...args: string[]) =>
    must("git", [`--git-dir=${repository}`, ...args], ROOT, { PATH: SYSTEM_PATH, HOME: repository });
  await git("init", "--quiet", "--bare");
  await git(`--work-tree=${ROOT}`, "add", "--all");
  await git(
    `--work-tree=${ROOT}`,
    "-c",
    "user.name=Test",
    "-c",
    "user.email=test@example.test",
    "commit",
    "-qm",
    "Test",
  );
  return install(`git+${pathToFileURL(repository)}`, []);
}
