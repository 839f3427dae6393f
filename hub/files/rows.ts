const ROW_BYTES = 1024 * 1024;

/** Regroups a stream into whole rows and a last short one. Each row is overwritten by the next. */
export async function* rowsOf(stream: ReadableStream): AsyncIterable<Uint8Array> {
  const reader = stream.getReader({ mode: "byob" });
  let buffer = new Uint8Array(ROW_BYTES);
  for (;;) {
    const { value } = await reader.readAtLeast(ROW_BYTES, buffer);
    if (!value?.length) return;
    yield value;
    buffer = new Uint8Array(value.buffer);
  }
}
