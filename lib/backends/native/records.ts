// Turns what getdents64 wrote into names and a table. This runs on the thread that made the call.

import {
  BRANCHES,
  COUNT,
  DATA,
  FOUND,
  INODES,
  LENGTH,
  LINKS,
  NOT_ASCII,
  POSITION,
  RECORDS,
  TABLE,
} from "../threads/layout.ts";

// A record: the inode (8 bytes), the position after it (8), its own length (2), the type (1), the
// name and a NUL, and padding up to a multiple of 8.
const NAME = 19, SHORTEST = 24;
const DOT = 46, DT_UNKNOWN = 0, DT_DIR = 4, DT_LNK = 10;
export const SLASH = 47;

/**
 * Packs `length` bytes of records in the slot at `at`, in place: a name only ever moves back.
 * `separator` goes between the names. False if the records are malformed.
 */
export function packRecords(
  bytes: Uint8Array,
  words: Int32Array,
  at: number,
  length: number,
  separator: number,
): boolean {
  const head = at >> 2;
  const end = at + DATA + length;
  let out = at + DATA, row = at + TABLE >> 2, count = 0, seen = 0, kinds = 0;
  for (let record = out; record < end;) {
    const word = record >> 2;
    const size = words[word + 4]! & 0xffff;
    const type = words[word + 4]! >> 16 & 0xff;
    const limit = record + size;
    if (size < SHORTEST || (size & 7) !== 0 || limit > end) return false;
    words[row] = type;
    words[row + 1] = words[word]!;
    words[row + 2] = words[word + 1]!;
    words[head + POSITION] = words[word + 2]!;
    words[head + POSITION + 1] = words[word + 3]!;

    // The kernel leaves padding unzeroed, so the first NUL ends the name.
    const start = out;
    let from = record + NAME;
    for (let byte; from < limit && (byte = bytes[from]!) !== 0; from++) seen |= bytes[out++] = byte;
    if (from === limit || out === start) return false;
    record = limit;
    if (out - start <= 2 && bytes[start] === DOT && bytes[out - 1] === DOT) out = start;
    else {
      bytes[out++] = separator;
      kinds |= 1 << type;
      row += 3;
      count++;
    }
  }
  if (count > 0) bytes[--out] = 0;
  words[head + LENGTH] = out - at - DATA;
  words[head + COUNT] = count;
  words[head + FOUND]! |= RECORDS | INODES | (seen > 0x7f ? NOT_ASCII : 0) |
    (kinds & (1 << DT_DIR | 1 << DT_UNKNOWN) ? BRANCHES : 0) | (kinds & 1 << DT_LNK ? LINKS : 0);
  return true;
}

/** Puts slashes between names that were packed with NULs, so that they could be stat-ed. */
export function joinNames(bytes: Uint8Array, words: Int32Array, at: number): void {
  const end = at + DATA + words[(at >> 2) + LENGTH]!;
  for (let i = at + DATA; i < end; i++) if (bytes[i] === 0) bytes[i] = SLASH;
}
