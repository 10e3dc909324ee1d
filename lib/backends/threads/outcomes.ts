// Decodes what a job has left in its slot.

import type { Batch, EntryType, RawStats } from "../../core/backend.ts";
import { fault } from "../../core/dir_error.ts";
import { decodePath } from "../../core/names.ts";
import { LazyStats } from "../../core/stats.ts";
import { FILE_TYPES, typeOfMode } from "../file_types.ts";
import { linuxFault } from "../host_error.ts";
import {
  COUNT,
  DATA,
  ENDED,
  FOUND,
  INODES,
  LENGTH,
  NOT_ASCII,
  POSITION,
  STAT_BYTES,
  STAT_ERRNO,
  STATS,
  STATTED,
  TABLE,
} from "./layout.ts";

/** The shared memory, in the views that the decoders need. Both CPUs are little-endian. */
export interface Views {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  readonly longs: BigUint64Array;
  /** The text from `start` to the NUL at `end`. */
  ascii(start: number, end: number): string;
}

// Apart from the decoder, so that an entry that is kept holds on to the numbers alone.
function inodeAt(inodes: (number | bigint)[]): (index: number) => bigint {
  return (index) => BigInt(inodes[index]!);
}

/** The listing in the slot at a byte offset. */
export function decodeBatch(views: Views, at: number): Batch {
  const { words } = views;
  const head = at >> 2;
  const count = words[head + COUNT]!;
  const found = words[head + FOUND]!;
  const end = at + DATA + words[head + LENGTH]!;
  // One native call makes all the names, and is as quick in a new process as in a warm one.
  const names = count === 0
    ? []
    : ((found & NOT_ASCII) === 0
      ? views.ascii(at + DATA, end)
      : decodePath(views.bytes.subarray(at + DATA, end))).split("/");
  if (names.length !== count) throw fault("EIO", "a directory record is malformed");
  const types = new Array<EntryType>(count);
  const inodes = new Array<number | bigint>(count);
  for (let i = 0, row = at + TABLE >> 2; i < count; i++, row += 3) {
    const low = words[row + 1]!;
    const high = words[row + 2]!;
    types[i] = FILE_TYPES[words[row]!] ?? "unknown";
    inodes[i] = high === 0 && low >= 0 ? low : BigInt(high >>> 0) << 32n | BigInt(low >>> 0);
  }
  const last = (found & ENDED) !== 0;
  return {
    names,
    types,
    ino: (found & INODES) === 0 ? undefined : inodeAt(inodes),
    next: last ? undefined : BigInt.asIntN(64, views.longs[head + POSITION >> 1]!),
    last,
    stats: words[head + STATTED] === 0 ? undefined : decodeStats(views, at),
  } as Batch;
}

/** The stats in the slot at a byte offset. */
export function decodeStats(views: Views, at: number): (RawStats | Error)[] {
  const count = views.words[(at >> 2) + STATTED]!;
  const stats = new Array<RawStats | Error>(count);
  for (let i = 0, place = at + STATS; i < count; i++, place += STAT_BYTES) {
    const errno = views.words[(place >> 2) + STAT_ERRNO]!;
    stats[i] = errno === 0 ? decodeStatx(views, place) : linuxFault(errno);
  }
  return stats;
}

// The bits of `stx_mask`.
const TYPE = 1, MODE = 2, NLINK = 4, UID = 8, GID = 0x10, ATIME = 0x20, MTIME = 0x40, CTIME = 0x80;
const INO = 0x100, SIZE = 0x200, BLOCKS = 0x400, BTIME = 0x800;

function signed(words: Int32Array, word: number): number {
  return (words[word]! >>> 0) + words[word + 1]! * 2 ** 32;
}

function time(words: Int32Array, word: number): number {
  return signed(words, word) * 1000 + words[word + 2]! / 1e6;
}

/** The number that `stat` has for a major and a minor one. */
function device(major: number, minor: number): bigint {
  if ((major | minor) === 0) return 0n;
  const low = (major & 0xfff) << 8 | (minor & 0xfff00) << 12 | minor & 0xff;
  return BigInt((major & ~0xfff | minor >>> 20) >>> 0) << 32n | BigInt(low >>> 0);
}

let lastMajor = 0, lastMinor = 0, lastDevice = 0n;

/** Decodes a `struct statx`, which is the same on every CPU. What its mask lacks is not made up. */
export function decodeStatx({ words, longs }: Views, at: number): RawStats {
  const w = at >> 2;
  const mask = words[w]!;
  const mode = words[w + 7]!;
  if (words[w + 34] !== lastMajor || words[w + 35] !== lastMinor) {
    lastDevice = device(lastMajor = words[w + 34]!, lastMinor = words[w + 35]!);
  }
  const type = mask & TYPE ? typeOfMode(mode) : "unknown";
  const stats = new LazyStats(type, words[w + 18]!, words[w + 30]!, words[w + 26]!);
  stats.dev = lastDevice;
  stats.ino = mask & INO ? longs[(at >> 3) + 4]! : 0n;
  stats.rdev = device(words[w + 32]!, words[w + 33]!);
  stats.mode = mask & MODE ? mode & 0o7777 : NaN;
  stats.nlink = mask & NLINK ? words[w + 4]! >>> 0 : NaN;
  stats.uid = mask & UID ? words[w + 5]! >>> 0 : NaN;
  stats.gid = mask & GID ? words[w + 6]! >>> 0 : NaN;
  stats.size = mask & SIZE ? signed(words, w + 10) : NaN;
  stats.blocks = mask & BLOCKS ? signed(words, w + 12) : NaN;
  stats.atimeMs = mask & ATIME ? time(words, w + 16) : NaN;
  stats.mtimeMs = mask & MTIME ? time(words, w + 28) : NaN;
  stats.ctimeMs = mask & CTIME ? time(words, w + 24) : NaN;
  stats.birthtimeMs = mask & BTIME ? time(words, w + 20) : undefined;
  return stats;
}
