// Just enough of POSIX tar that `tar` can list and unpack an export: plain files with short names.
import type { FileHandle } from "node:fs/promises";

const BLOCK = 512;
const FIELD = {
  mode: 100,
  owner: 108,
  group: 116,
  size: 124,
  time: 136,
  checksum: 148,
  type: 156,
  magic: 257,
};

export const END_OF_ARCHIVE = Buffer.alloc(2 * BLOCK);

export interface Member {
  offset: number;
  size: number;
}

const octal = (value: number, digits: number): string => value.toString(8).padStart(digits, "0");
const paddingAfter = (size: number): number => (BLOCK - (size % BLOCK)) % BLOCK;

function checksumOf(header: Buffer): number {
  const blanked = Buffer.from(header).fill(" ", FIELD.checksum, FIELD.type);
  return blanked.reduce((sum, byte) => sum + byte, 0);
}

export async function* member(
  name: string,
  size: number,
  content: AsyncIterable<Uint8Array> | Uint8Array[],
): AsyncIterable<Uint8Array> {
  const header = Buffer.alloc(BLOCK);
  header.write(name);
  header.write(octal(0o600, 7), FIELD.mode);
  header.write(octal(0, 7), FIELD.owner);
  header.write(octal(0, 7), FIELD.group);
  header.write(octal(size, 11), FIELD.size);
  header.write(octal(Math.floor(Date.now() / 1000), 11), FIELD.time);
  header.write("0", FIELD.type);
  header.write("ustar\u000000", FIELD.magic);
  header.write(octal(checksumOf(header), 7), FIELD.checksum);
  yield header;
  yield* content;
  yield Buffer.alloc(paddingAfter(size));
}

/** Where each member lies, in order. Throws unless the archive is whole. */
export async function indexArchive(file: FileHandle): Promise<Map<string, Member>> {
  const members = new Map<string, Member>();
  const header = Buffer.alloc(BLOCK);
  const numberAt = (start: number, end: number): number =>
    Number.parseInt(header.toString("latin1", start, end), 8);
  for (let position = 0; ;) {
    const isWhole = (await file.read(header, 0, BLOCK, position)).bytesRead === BLOCK;
    if (isWhole && header.every((byte) => byte === 0)) return members;
    const size = numberAt(FIELD.size, FIELD.time);
    if (!isWhole || !(size >= 0) || numberAt(FIELD.checksum, FIELD.type) !== checksumOf(header)) {
      const isZipped = header[0] === 0x1f && header[1] === 0x8b;
      if (position > 0) throw new Error(isWhole ? `it is damaged at byte ${position}` : "it is cut short");
      throw new Error(isZipped ? "it is compressed; run gunzip on it first" : "it isn't a devpanel export");
    }
    members.set(header.toString("utf8", 0, FIELD.mode).split("\0", 1).join(""), {
      offset: position + BLOCK,
      size,
    });
    position += BLOCK + size + paddingAfter(size);
  }
}
