import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Vitest kills its workers, so their temporary folders are removed from here. */
export default function setup(): () => void {
  const dir = (process.env.DEVPANEL_TEST_TMP = mkdtempSync(join(tmpdir(), "dp-")));
  return () => rmSync(dir, { recursive: true, force: true, maxRetries: 3 });
}
