// Decodes a `struct statx`, which is the same on every CPU. What its mask lacks is not made up.

import { BLANK_STATS, sealStats, type Stats } from "../../core/stats.ts";
import { typeOfMode } from "../host/file_types.ts";

// The bits of `stx_mask`.
const TYPE = 1, MODE = 2, NLINK = 4, UID = 8, GID = 0x10, ATIME = 0x20, MTIME = 0x40, CTIME = 0x80;
const INO = 0x100, SIZE = 0x200, BLOCKS = 0x400, BTIME = 0x800;

function signed(words: Int32Array, word: number): number {
  return (words[word]! >>> 0) + words[word + 1]! * 2 ** 32;
}

function milliseconds(words: Int32Array, word: number): number {
  return signed(words, word) * 1000 + words[word + 2]! / 1e6;
}

/** Works the number out in place, because each step with bigints would allocate. */
function nanoseconds(words: Int32Array, longs: BigUint64Array, word: number): bigint {
  const seconds = signed(words, word);
  const rest = words[word + 2]!;
  if (seconds < 0 || seconds > 2 ** 33) {
    return BigInt.asIntN(64, longs[word >> 1]!) * 1_000_000_000n + BigInt(rest);
  }
  const low = Math.imul(words[word]!, 1e9) + rest >>> 0;
  words[word] = low;
  words[word + 1] = Math.round((seconds * 1e9 + rest - low) / 2 ** 32);
  return longs[word >> 1]!;
}

/** The number that `stat` has for a major and a minor one. */
function device(major: number, minor: number): bigint {
  if ((major | minor) === 0) return 0n;
  const low = (major & 0xfff) << 8 | (minor & 0xfff00) << 12 | minor & 0xff;
  return BigInt((major & ~0xfff | minor >>> 20) >>> 0) << 32n | BigInt(low >>> 0);
}

let lastMajor = 0, lastMinor = 0, lastDevice = 0n;

/** For the one at a byte offset, which it spoils. Both CPUs are little-endian. */
export function decodeStatx(words: Int32Array, longs: BigUint64Array, at: number): Stats {
  const w = at >> 2;
  const mask = words[w]!;
  const mode = words[w + 7]!;
  if (words[w + 34] !== lastMajor || words[w + 35] !== lastMinor) {
    lastMajor = words[w + 34]!;
    lastMinor = words[w + 35]!;
    lastDevice = device(lastMajor, lastMinor);
  }
  const type = mask & TYPE ? typeOfMode(mode) : "unknown";
  const atimeMs = mask & ATIME ? milliseconds(words, w + 16) : NaN;
  const mtimeMs = mask & MTIME ? milliseconds(words, w + 28) : NaN;
  const ctimeMs = mask & CTIME ? milliseconds(words, w + 24) : NaN;
  const birthtimeMs = mask & BTIME ? milliseconds(words, w + 20) : undefined;
  return sealStats({
    ...BLANK_STATS,
    type,
    isFile: type === "file",
    isDirectory: type === "directory",
    isSymlink: type === "symlink",
    dev: lastDevice,
    ino: mask & INO ? longs[(at >> 3) + 4]! : 0n,
    rdev: device(words[w + 32]!, words[w + 33]!),
    mode: mask & MODE ? mode & 0o7777 : NaN,
    nlink: mask & NLINK ? words[w + 4]! >>> 0 : NaN,
    uid: mask & UID ? words[w + 5]! >>> 0 : NaN,
    gid: mask & GID ? words[w + 6]! >>> 0 : NaN,
    size: mask & SIZE ? signed(words, w + 10) : NaN,
    blocks: mask & BLOCKS ? signed(words, w + 12) : NaN,
    atimeMs,
    mtimeMs,
    ctimeMs,
    birthtimeMs,
    atimeNs: mask & ATIME ? nanoseconds(words, longs, w + 16) : undefined,
    mtimeNs: mask & MTIME ? nanoseconds(words, longs, w + 28) : undefined,
    ctimeNs: mask & CTIME ? nanoseconds(words, longs, w + 24) : undefined,
    atime: new Date(atimeMs),
    mtime: new Date(mtimeMs),
    ctime: new Date(ctimeMs),
    birthtime: birthtimeMs === undefined ? undefined : new Date(birthtimeMs),
  });
}
