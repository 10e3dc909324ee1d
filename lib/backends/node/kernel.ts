// Makes the node backend's scans and stats on a helper thread, with node:fs's sync calls, and gives the
// outcome in the kernel's form. A helper cannot hand over an open directory, so a scan brings a whole
// listing, an errno, or the finding that the directory needs a handle to be read. Linux only.

import type * as Fs from "node:fs";
import { NOT_ASCII } from "../../core/names.ts";
import {
  COUNT,
  END,
  ENDED,
  ERRNO,
  FOLLOW,
  FOUND,
  KEEPS_ALL,
  type Kernel,
  LENGTH_AT,
  MOST_STATS,
  NAME_AT,
  OP,
  OPTIONS,
  PATH,
  SCAN,
  SCAN_BYTES,
  type Setup,
  START,
  STAT_BYTES,
  STATTED,
  WITH_STATS,
} from "../pool/layout.ts";
import { isWorthSharing } from "../pool/serve.ts";
import { isSized } from "../portable/directory_size.ts";
import { readMethod } from "./read_policy.ts";
import { typeNumber } from "./type_number.ts";

const EINTR = 4, EIO = 5, ENOTDIR = 20;
/** No more records than this fit. */
export const MOST_NAMES = SCAN_BYTES / 24 | 0;

const BIGINT = { bigint: true } as const;
const LISTING = { withFileTypes: true, encoding: "latin1" } as const;

export function bindFsKernel({ memory }: Setup): Kernel {
  const { getBuiltinModule } =
    (globalThis as unknown as { process: typeof import("node:process") }).process;
  const fs = getBuiltinModule("node:fs");
  const { Buffer } = getBuiltinModule("node:buffer");
  const buffer = Buffer.from(memory);
  const words = new Int32Array(memory);
  const longs = new BigInt64Array(memory);
  let device = NaN, fileSystem = 0;

  /** As a `struct statx_timestamp`. */
  const putTime = (word: number, ns: bigint): void => {
    const rest = ns % 1_000_000_000n;
    longs[word >> 1] = ns / 1_000_000_000n - (rest < 0n ? 1n : 0n);
    words[word + 2] = Number(rest) + (rest < 0n ? 1e9 : 0);
  };

  /** As a major and a minor number. */
  const putDevice = (word: number, number: bigint): void => {
    longs[word >> 1] = number;
    const low = words[word]!, high = words[word + 1]!;
    words[word] = low >> 8 & 0xfff | high & ~0xfff;
    words[word + 1] = low & 0xff | low >>> 12 & 0xfff00 | high << 20;
  };

  /** As a `struct statx`. */
  const putStats = (w: number, stats: Fs.BigIntStats): void => {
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
  };

  /** Stops at the first name that it cannot describe. */
  const statEntries = (row: number, prefix: string, entries: Fs.Dirent[]): void => {
    const start = performance.now();
    let done = 0;
    try {
      for (; done < entries.length && done < MOST_STATS; done++) {
        const { name } = entries[done]!;
        if (isWorthSharing(start, done, entries.length) || NOT_ASCII.test(name)) break;
        putStats(words[row + END]! + done * STAT_BYTES >> 2, fs.lstatSync(prefix + name, BIGINT));
      }
    } catch { /* see above */ }
    words[row + STATTED] = done;
  };

  /** Stops once there are more than fit. Gives nothing if a read fails: a pass can go on from it. */
  const readBounded = (path: Fs.PathLike, bufferSize: number): Fs.Dirent[] | undefined => {
    const dir = fs.opendirSync(path, { encoding: "latin1", bufferSize });
    const entries: Fs.Dirent[] = [];
    try {
      for (let next; entries.length <= MOST_NAMES && (next = dir.readSync());) entries.push(next);
      return entries;
    } catch {
      return undefined;
    } finally {
      dir.closeSync();
    }
  };

  const putRecords = (row: number, entries: Fs.Dirent[]): boolean => {
    const limit = words[row + START]! + SCAN_BYTES;
    let at = words[row + START]!, found = ENDED;
    for (const entry of entries) {
      const { name } = entry;
      const size = name.length + 27 & ~7;
      const type = typeNumber(entry);
      // Node finds a missing type by a path that is wrong for such a name.
      if (at + size > limit || (entry.constructor !== fs.Dirent && NOT_ASCII.test(name))) {
        return false;
      }
      words[at + LENGTH_AT >> 2] = size | type << 16;
      for (let i = 0; i < name.length; i++) buffer[at + NAME_AT + i] = name.charCodeAt(i);
      buffer[at + NAME_AT + name.length] = 0;
      found |= 1 << type;
      at += size;
    }
    words[row + END] = at;
    words[row + COUNT] = entries.length;
    words[row + FOUND] = found;
    return true;
  };

  const scan = (row: number, path: Fs.PathLike, options: number): void => {
    let entries: Fs.Dirent[] | undefined;
    let stats: Fs.Stats | undefined;
    try {
      if ((options & KEEPS_ALL) === 0) {
        stats = options & FOLLOW ? fs.statSync(path) : fs.lstatSync(path);
        if (!stats.isDirectory()) {
          words[row + ERRNO] = ENOTDIR;
          return;
        }
        if (stats.dev !== device) [fileSystem, device] = [fs.statfsSync(path).type, stats.dev];
      }
      const method = stats ? readMethod(fileSystem, stats, 2 * SCAN_BYTES) : "whole";
      if (method === "whole") entries = fs.readdirSync(path, LISTING);
      else if (!isSized(fileSystem, stats!)) {
        entries = readBounded(path, method === "batches" ? 256 : 1);
      }
    } catch (error) {
      const { errno = 0, syscall } = error as { errno?: number; syscall?: string };
      // After the directory's own stat, a failed one is Node's search for the type of an entry.
      const isOfDirectory = syscall === "scandir" || syscall === "opendir" ||
        (stats === undefined && (options & KEEPS_ALL) === 0);
      if (isOfDirectory && errno !== -EINTR) words[row + ERRNO] = -errno;
    }
    if (entries === undefined || !putRecords(row, entries)) return;
    if (options & WITH_STATS && typeof path === "string") statEntries(row, `${path}/`, entries);
  };

  const stat = (row: number, path: Fs.PathLike, options: number): void => {
    try {
      const stats = (options & FOLLOW ? fs.statSync : fs.lstatSync)(path, BIGINT);
      putStats(words[row + END]! >> 2, stats);
      words[row + STATTED] = 1;
    } catch (error) {
      words[row + ERRNO] = -((error as { errno?: number }).errno ?? -EIO);
    }
  };

  const run = (row: number): void => {
    const start = words[row + PATH]!;
    const end = buffer.indexOf(0, start);
    const text = buffer.toString("utf8", start, end);
    const path = text.includes("\ufffd") ? Buffer.from(buffer.subarray(start, end)) : text;
    (words[row + OP] === SCAN ? scan : stat)(row, path, words[row + OPTIONS]!);
  };

  return { run, id: Number(fs.readlinkSync("/proc/thread-self").split("/").pop()) };
}
