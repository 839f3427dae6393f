const TYPES = new Map(
  Object.entries({
    png: "image/png",
    jpg: "image/jpeg",
    jpeg: "image/jpeg",
    gif: "image/gif",
    webp: "image/webp",
    svg: "image/svg+xml",
    pdf: "application/pdf",
    json: "application/json",
    har: "application/json",
    html: "text/html",
    csv: "text/csv",
    md: "text/markdown",
    txt: "text/plain",
    log: "text/plain",
  }),
);

/** By the name's ending. It decides only how a file is previewed. */
export function mediaType(name: string): string {
  return TYPES.get(name.slice(name.lastIndexOf(".") + 1).toLowerCase()) ?? "application/octet-stream";
}
