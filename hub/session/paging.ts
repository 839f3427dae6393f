const PAGE_CHARS = 4 * 1024 * 1024;

/** Takes rows until the page is full by count or by size, so that large rows can't exhaust memory. */
export function pageOf<T extends { seq: number }>(
  rows: Iterable<T>,
  limit: number,
  sizeOf: (row: T) => number,
): { taken: T[]; next: number | null } {
  const taken: T[] = [];
  let size = 0;
  for (const row of rows) {
    if (taken.length === limit || size > PAGE_CHARS) return { taken, next: taken.at(-1)?.seq ?? null };
    taken.push(row);
    size += sizeOf(row);
  }
  return { taken, next: null };
}
