// Decodes what getdents64 and statx write.

import type { Batch, EntryType, RawStats } from "../../core/backend.ts";
import { fault } from "../../core/dir_error.ts";
import { decodePath } from "../../core/names.ts";
import { FILE_TYPES, typeOfMode } from "../file_types.ts";

// A record: the inode (8 bytes), the position after it (8), its own length (2), the type (1), the
// name and a NUL, and padding up to a multiple of 8. Both CPUs are little-endian.
const NEXT = 8;
const NAME = 19;
const SHORTEST = 24;
const DOT = 46;
const HIGH_BITS = 0x80808080 | 0;

/** Memory that holds records, in the views that the decoder needs. */
export interface RecordMemory {
  bytes: Uint8Array;
  words: Int32Array;
  /** The bytes from `start` to `end`, a character each. */
  latin1(start: number, end: number): string;
}

/** Decodes the records in `length` bytes from `start`, which is a multiple of 8. */
export function decodeRecords(
  memory: RecordMemory,
  start: number,
  length: number,
  last: boolean,
): Batch {
  const { bytes, words } = memory;
  // One string is both the source of the ASCII names and the copy that outlives the buffer.
  const text = memory.latin1(start, start + length);
  const names: string[] = [];
  const types: EntryType[] = [];
  let final = 0;
  for (let offset = 0, size = 0; offset < length; offset += size) {
    const at = start + offset;
    const head = words[(at >> 2) + 4]!;
    size = head & 0xffff;
    if (size < SHORTEST || (size & 7) !== 0 || offset + size > length) throw malformed(offset);
    final = offset;

    // The NUL is among the last 8 bytes, and the kernel leaves what follows it unzeroed.
    const limit = at + size;
    let seen = head & 0xff000000;
    let end = size === SHORTEST ? at + NAME : limit - 8;
    for (let word = (at >> 2) + 5; word < end >> 2; word++) seen |= words[word]!;
    for (let byte; end < limit && (byte = bytes[end]!) !== 0; end++) seen |= byte;
    const nameLength = end - at - NAME;
    if (end === limit || nameLength === 0) throw malformed(offset);
    if (nameLength <= 2 && bytes[at + NAME] === DOT && bytes[end - 1] === DOT) continue;

    names.push(
      (seen & HIGH_BITS) === 0
        ? text.substring(offset + NAME, offset + NAME + nameLength)
        : decodePath(bytes.subarray(at + NAME, end)),
    );
    types.push(FILE_TYPES[head >> 16 & 0xff] ?? "unknown");
  }
  const ino = inodesIn(text);
  // Nothing follows the last batch, so it needs no position.
  return last
    ? { names, types, ino, last }
    : { names, types, ino, next: BigInt.asIntN(64, longAt(text, final + NEXT)) };
}

function malformed(offset: number): Error {
  return fault("EIO", `the directory record at byte ${offset} of a batch is malformed`);
}

// Apart from the decoder, so that an entry that is kept holds on to the text alone.
function inodesIn(text: string): (index: number) => bigint {
  let offsets: number[] | undefined;
  return (index) => longAt(text, (offsets ??= offsetsIn(text))[index]!);
}

function offsetsIn(text: string): number[] {
  const offsets: number[] = [];
  for (let at = 0; at < text.length; at += shortAt(text, at + 16)) {
    const isDot = shortAt(text, at + 16) === SHORTEST &&
      (text.startsWith(".\0", at + NAME) || text.startsWith("..\0", at + NAME));
    if (!isDot) offsets.push(at);
  }
  return offsets;
}

function shortAt(text: string, at: number): number {
  return text.charCodeAt(at) | text.charCodeAt(at + 1) << 8;
}

function longAt(text: string, at: number): bigint {
  const low = BigInt(shortAt(text, at) + shortAt(text, at + 2) * 0x10000);
  const high = shortAt(text, at + 4) + shortAt(text, at + 6) * 0x10000;
  return high === 0 ? low : BigInt(high) << 32n | low;
}

/** Decodes a `struct statx`, which is the same on every CPU. */
export function decodeStatx(view: DataView, at: number): RawStats {
  const u32 = (offset: number): number => view.getUint32(at + offset, true);
  const i64 = (offset: number): number =>
    u32(offset) + view.getInt32(at + offset + 4, true) * 2 ** 32;
  const time = (offset: number): number => i64(offset) * 1000 + u32(offset + 8) / 1e6;
  const mode = view.getUint16(at + 28, true);
  const major = BigInt(u32(136));
  const minor = BigInt(u32(140));
  return {
    type: typeOfMode(mode),
    // The same number as st_dev.
    dev: (major & ~0xfffn) << 32n | (major & 0xfffn) << 8n | (minor & ~0xffn) << 12n |
      minor & 0xffn,
    ino: view.getBigUint64(at + 32, true),
    mode,
    nlink: u32(16),
    uid: u32(20),
    gid: u32(24),
    size: i64(40),
    blocks: i64(48),
    atimeMs: time(64),
    mtimeMs: time(112),
    ctimeMs: time(96),
  };
}
