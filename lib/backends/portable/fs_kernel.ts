// Does the node backend's scans and stats on any thread, with node:fs's sync calls. It takes only
// the plain cases, and declines the rest: the owner then makes the call in the usual way, which is
// also how it learns of any failure. Linux only.

import type * as Fs from "node:fs";
import {
  COUNT,
  DATA,
  DATA_BYTES,
  ENDED,
  ERRNO,
  FOLLOW,
  FOUND,
  type Kernel,
  LENGTH,
  MOST_NAMES,
  MOST_STATS,
  NOT_ASCII,
  OP,
  OPENED,
  OPTIONS,
  PATH,
  RECORDS,
  SCAN,
  type Setup,
  STAT_BYTES,
  STAT_ERRNO,
  STATS,
  STATTED,
  TABLE,
  WITH_STATS,
} from "../threads/layout.ts";
import { isWorthSharing } from "../threads/serve.ts";
import { holdsAtMost, isLocal, isSized } from "./directory_size.ts";

/** EAGAIN, for a job or a stat. */
export const DECLINED = 11;
// deno-lint-ignore no-control-regex
export const HIGH = /[^\x00-\x7f]/;

/** The `d_type` of an entry. */
export function typeNumber(entry: Fs.Dirent<string | import("node:buffer").Buffer>): number {
  if (entry.isFile()) return 8;
  if (entry.isDirectory()) return 4;
  if (entry.isSymbolicLink()) return 10;
  if (entry.isFIFO()) return 1;
  if (entry.isSocket()) return 12;
  return entry.isBlockDevice() ? 6 : entry.isCharacterDevice() ? 2 : 0;
}

const BIGINT = { bigint: true } as const;
const LISTING = { withFileTypes: true, encoding: "latin1" } as const;

export function bindFsKernel(
  { memory }: Setup,
): Kernel & { ascii(start: number, end: number): string } {
  const { getBuiltinModule } =
    (globalThis as unknown as { process: typeof import("node:process") }).process;
  const fs = getBuiltinModule("node:fs");
  const buffer = getBuiltinModule("node:buffer").Buffer.from(memory);
  const words = new Int32Array(memory);
  const longs = new BigInt64Array(memory);
  let device = NaN, fileSystem = 0;

  /** As a `struct statx_timestamp`. */
  function putTime(word: number, ns: bigint): void {
    const rest = ns % 1_000_000_000n;
    longs[word >> 1] = ns / 1_000_000_000n - (rest < 0n ? 1n : 0n);
    words[word + 2] = Number(rest) + (rest < 0n ? 1e9 : 0);
  }

  /** As a major and a minor number. */
  function putDevice(word: number, number: bigint): void {
    longs[word >> 1] = number;
    const low = words[word]!, high = words[word + 1]!;
    words[word] = low >> 8 & 0xfff | high & ~0xfff;
    words[word + 1] = low & 0xff | low >>> 12 & 0xfff00 | high << 20;
  }

  /** As a `struct statx`. */
  function putStats(w: number, stats: Fs.BigIntStats): void {
    words[w] = stats.birthtimeNs === 0n ? 0x7ff : 0xfff;
    words[w + 4] = Number(stats.nlink);
    words[w + 5] = Number(stats.uid);
    words[w + 6] = Number(stats.gid);
    words[w + 7] = Number(stats.mode);
    longs[(w >> 1) + 4] = stats.ino;
    longs[(w >> 1) + 5] = stats.size;
    longs[(w >> 1) + 6] = stats.blocks;
    putTime(w + 16, stats.atimeNs);
    putTime(w + 20, stats.birthtimeNs);
    putTime(w + 24, stats.ctimeNs);
    putTime(w + 28, stats.mtimeNs);
    putDevice(w + 32, stats.rdev);
    putDevice(w + 34, stats.dev);
    words[w + STAT_ERRNO] = 0;
  }

  /** Stops at the first name that it cannot describe. */
  function statNames(at: number, prefix: string, names: string[], follow: boolean): number {
    const start = performance.now();
    let done = 0;
    try {
      for (; done < names.length && done < MOST_STATS; done++) {
        if (isWorthSharing(start, done, names.length) || HIGH.test(names[done]!)) break;
        const stats = (follow ? fs.statSync : fs.lstatSync)(prefix + names[done], BIGINT);
        putStats(at + STATS + done * STAT_BYTES >> 2, stats);
      }
    } catch { /* see above */ }
    return words[(at >> 2) + STATTED] = done;
  }

  /** Stops once there are more than a slot holds. node_reader.ts says why a batch may be of one. */
  function readBounded(path: string): Fs.Dirent[] {
    const bufferSize = isLocal(fileSystem) ? 256 : 1;
    const dir = fs.opendirSync(path, { encoding: "latin1", bufferSize });
    const entries: Fs.Dirent[] = [];
    try {
      for (let next; entries.length <= MOST_NAMES && (next = dir.readSync());) entries.push(next);
    } finally {
      dir.closeSync();
    }
    return entries;
  }

  function scan(at: number, path: string, options: number): boolean {
    const stats = options & FOLLOW ? fs.statSync(path) : fs.lstatSync(path);
    if (!stats.isDirectory()) return false;
    if (stats.dev !== device) [fileSystem, device] = [fs.statfsSync(path).type, stats.dev];
    const isSmall = holdsAtMost(2 * DATA_BYTES, fileSystem, stats);
    if (!isSmall && isSized(fileSystem, stats)) return false;
    const entries = isSmall ? fs.readdirSync(path, LISTING) : readBounded(path);
    if (entries.length > MOST_NAMES) return false;
    const names = new Array<string>(entries.length);
    for (let i = 0, row = at + TABLE >> 2; i < entries.length; i++, row += 3) {
      names[i] = entries[i]!.name;
      words[row] = typeNumber(entries[i]!);
    }
    const text = names.join("/");
    const isAscii = !HIGH.test(text);
    // Node finds a missing type by a path that is wrong for such a name.
    const isDoubtful = !isAscii && entries.some((entry) => entry.constructor !== fs.Dirent);
    if (text.length >= DATA_BYTES || isDoubtful) return false;
    words[(at >> 2) + LENGTH] = buffer.write(text, at + DATA, "latin1");
    words[(at >> 2) + COUNT] = names.length;
    words[(at >> 2) + FOUND] = RECORDS | ENDED | (isAscii ? 0 : NOT_ASCII);
    if (options & WITH_STATS) statNames(at, `${path}/`, names, false);
    return true;
  }

  function statMany(at: number, prefix: string, options: number): boolean {
    const names = new Array<string>(words[(at >> 2) + COUNT]!);
    for (let i = 0, start = at + DATA; i < names.length; start += names[i++]!.length + 1) {
      names[i] = buffer.toString("latin1", start, endOf(start));
    }
    const done = statNames(at, prefix, names, (options & FOLLOW) !== 0);
    if (done > 0) return true;
    words[(at + STATS >> 2) + STAT_ERRNO] = DECLINED;
    return (words[(at >> 2) + STATTED] = 1) > 0;
  }

  function endOf(start: number): number {
    while (buffer[start] !== 0) start++;
    return start;
  }

  function run(at: number): number {
    const head = at >> 2;
    words[head + OPENED] = -1;
    words[head + LENGTH] = words[head + STATTED] = words[head + FOUND] = 0;
    let isDone = false;
    try {
      const path = buffer.toString("utf8", at + PATH, endOf(at + PATH));
      isDone = (words[head + OP] === SCAN ? scan : statMany)(at, path, words[head + OPTIONS]!);
    } catch { /* declined */ }
    words[head + ERRNO] = isDone ? 0 : DECLINED;
    return 4 + words[head + STATTED]!;
  }

  return {
    run,
    id: Number(fs.readlinkSync("/proc/thread-self").split("/").pop()),
    ascii: (start, end) => buffer.toString("latin1", start, end),
  };
}
