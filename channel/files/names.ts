import { extname } from "node:path";

/** The file that holds an item's whole text. */
export const DETAILS_NAME = "item.md";

/** Windows devices, and the files that Claude Code would load as its own instructions. */
const SPECIAL =
  /^(?:(?:con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³])(?:\.|$)|(?:claude|claude\.local|agents)\.md$)/i;

/** 56 characters of up to four bytes, an extension and a counter stay under the usual 255 bytes. */
const STEM_CHARS = 56;

function split(name: string): [stem: string, extension: string] {
  const extension = /^\.[A-Za-z0-9]{1,12}$/.exec(extname(name))?.[0] ?? "";
  return [name.slice(0, name.length - extension.length), extension];
}

/** A name that is one harmless path segment on every system. */
export function safeName(name: string): string {
  const last = name.split(/[/\\]/).findLast(Boolean) ?? "";
  const plain = last.normalize().replace(/[^\p{L}\p{M}\p{N}._+@-]+/gu, "_");
  const [stem, extension] = split(plain.replace(/^[.-]/, "_"));
  const safe = (([...stem].slice(0, STEM_CHARS).join("") || "file") + extension).replace(/\.$/, "_");
  return SPECIAL.test(safe) ? `_${safe}` : safe;
}

/** Safe names for an item's files, distinct even where the file system ignores case. */
export function distinctNames(names: string[]): string[] {
  const taken = new Set([DETAILS_NAME]);
  return names.map((name) => {
    const [stem, extension] = split(safeName(name));
    let candidate = stem + extension;
    for (let n = 2; taken.has(candidate.toLowerCase()); n++) candidate = `${stem}-${n}${extension}`;
    taken.add(candidate.toLowerCase());
    return candidate;
  });
}
