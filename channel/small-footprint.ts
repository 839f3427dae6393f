import { setFlagsFromString } from "node:v8";

/**
 * The server mostly waits, so optimizing compilers and a growing young heap would cost about 15 MB
 * for nothing. Call this before loading the server, because loading alone grows the heap.
 */
export function keepFootprintSmall(): void {
  for (const flag of ["--no-turbofan", "--no-maglev", "--semi-space-growth-factor=1"])
    setFlagsFromString(flag);
}
