import { execFileSync, spawnSync } from "node:child_process";
import { rmSync, statfsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startHub } from "../harness/hub.ts";
import { runCli, tempDir } from "../harness/processes.ts";

const disk = tempDir("disk");
// Mounting a small disk takes root on Linux.
const canMount = spawnSync("mount", ["-t", "tmpfs", "-o", "size=8m", "devpanel-test", disk]).status === 0;

test.runIf(canMount)(
  "a hub whose disk is full or read-only says so, keeps what it had, and recovers",
  async () => {
    onTestFinished(() => void spawnSync("umount", ["--lazy", disk]));
    const hub = await startHub({ env: { DEVPANEL_HOME: join(disk, "home") } });
    onTestFinished(() => hub.stop());
    const session = await hub.session();
    await session.push({ id: "before", kind: "message", text: "kept" });
    const item = { id: "during", kind: "message", text: "x".repeat(60_000) } as const;
    const refusal = { temporary: true, message: expect.stringMatching(/disk/) };

    await expect(session.upload("big", new Blob([Buffer.alloc(20e6)]))).rejects.toMatchObject(refusal);
    const { bavail, bsize } = statfsSync(disk);
    writeFileSync(join(disk, "filler"), Buffer.alloc(bavail * bsize));
    await expect(session.push(item)).rejects.toMatchObject(refusal);

    execFileSync("mount", ["-o", "remount,size=64m", disk]);
    rmSync(join(disk, "filler"));
    await session.push(item);
    expect((await session.upload("big", new Blob([Buffer.alloc(20e6)]))).size).toBe(20e6);

    await hub.stop();
    execFileSync("mount", ["-o", "remount,ro", disk]);
    const refused = await runCli(["up", "--port", "0", "--no-terminal"], { env: hub.env });
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringMatching(/^.*read-only.*\n$/i) });
    execFileSync("mount", ["-o", "remount,rw", disk]);
    await hub.restart();
    expect((await session.items()).map(({ id }) => id)).toEqual(["before", "during"]);
  },
);
