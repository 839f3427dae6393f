const FIRST_MS = 200;
const LONGEST_MS = 5000;

/** How long to wait after this many failures in a row. The jitter keeps clients from returning all at once. */
export function backoff(failures: number, random: number = Math.random()): number {
  return Math.min(LONGEST_MS, FIRST_MS * 2 ** failures) * (0.5 + random / 2);
}
