// Does the jobs of the native backend, on any thread.

import {
  BRANCHES,
  CAPACITY,
  COUNT,
  DATA,
  ENDED,
  ERRNO,
  FD,
  FLAGS,
  FOLLOW,
  FOUND,
  KEEP_OPEN,
  type Kernel,
  LEAVE_RAW,
  LENGTH,
  LINKS,
  LIST,
  MOST_STATS,
  OP,
  OPEN,
  OPENED,
  OPTIONS,
  PATH,
  POSITION,
  RAW,
  READ,
  SCAN,
  SEEK,
  type Setup,
  STAT,
  STAT_BYTES,
  STAT_ERRNO,
  STAT_MANY,
  STATS,
  STATTED,
  WITH_STATS,
} from "../threads/layout.ts";
import { isWorthSharing } from "../threads/serve.ts";
import {
  AT_EMPTY_PATH,
  AT_NO_AUTOMOUNT,
  AT_SYMLINK_NOFOLLOW,
  EIO,
  ENOENT,
  RECORD_MAX,
  STATX_WANTED,
} from "./abi.ts";
import { bindLibc, type Libc } from "./libc.ts";
import { joinNames, packRecords, SLASH } from "./records.ts";

export function clearOutcome(words: Int32Array, head: number): void {
  words[head + OPENED] = -1;
  words[head + ERRNO] =
    words[head + LENGTH] =
    words[head + STATTED] =
    words[head + FOUND] =
      0;
}

/** The flags of statx for the names of a job. A listing's are never followed. */
export function statFlags(words: Int32Array, head: number): number {
  const follows = words[head + OP] === STAT_MANY && (words[head + OPTIONS]! & FOLLOW) !== 0;
  return AT_NO_AUTOMOUNT | (follows ? 0 : AT_SYMLINK_NOFOLLOW);
}

/** Whether a scan has left nothing that the walker could read, open or have to stat. */
export function isLeaf(words: Int32Array, head: number): boolean {
  const options = words[head + OPTIONS]!;
  const found = words[head + FOUND]!;
  if ((found & ENDED) === 0 || (options & KEEP_OPEN) !== 0) return false;
  if ((options & WITH_STATS) !== 0 && words[head + STATTED] !== words[head + COUNT]) return false;
  return (found & (options & FOLLOW ? BRANCHES | LINKS : BRANCHES)) === 0;
}

export function bindKernel(setup: Setup): Kernel & { readonly libc: Libc } {
  const libc = bindLibc(setup);
  const { abi, call } = libc;
  const bytes = new Uint8Array(setup.memory);
  const words = new Int32Array(setup.memory);
  const longs = new BigInt64Array(setup.memory);

  function isRemoved(at: number, fd: number): boolean {
    bytes[at + PATH] = 0;
    const result = call(abi.statx, fd, at + PATH, AT_EMPTY_PATH, STATX_WANTED, at + STATS);
    return result === -ENOENT || (result === 0 && words[(at + STATS >> 2) + 4] === 0);
  }

  function statNames(at: number, fd: number): void {
    const head = at >> 2;
    const count = words[head + COUNT]!;
    const flags = statFlags(words, head);
    const start = performance.now();
    let done = 0;
    for (let name = at + DATA; done < count && done < MOST_STATS; done++) {
      if (isWorthSharing(start, done, count)) break;
      const place = at + STATS + done * STAT_BYTES;
      words[(place >> 2) + STAT_ERRNO] = -call(abi.statx, fd, name, flags, STATX_WANTED, place);
      while (bytes[name++] !== 0);
    }
    words[head + STATTED] = done;
  }

  /** Reads records until the slot is full or the directory ends. Gives 0 or the negated errno. */
  function list(at: number, fd: number): number {
    const head = at >> 2;
    const capacity = words[head + CAPACITY]!;
    const options = words[head + OPTIONS]!;
    const hasStats = (options & WITH_STATS) !== 0;
    let length = 0;
    let result: number;
    do {
      result = call(abi.getdents64, fd, at + DATA + length, capacity - length, 0, 0);
      if (result > 0) length += result;
    } while (result > 0 && capacity - length >= RECORD_MAX);
    // ENOENT is the end of a removed directory, but CIFS also gives it midway through a live one.
    if (result === -ENOENT && isRemoved(at, fd)) result = 0;
    words[head + COUNT] = 0;
    if (length > 0 && (options & LEAVE_RAW) !== 0) {
      words[head + LENGTH] = length;
      words[head + FOUND] = RAW;
    } else if (length > 0 && !packRecords(bytes, words, at, length, hasStats ? 0 : SLASH)) {
      return -EIO;
    }
    if (result === 0) words[head + FOUND]! |= ENDED;
    if (hasStats) {
      statNames(at, fd);
      joinNames(bytes, words, at);
    }
    return result;
  }

  function other(op: number, at: number, fd: number): number {
    const head = at >> 2;
    const flags = words[head + FLAGS]!;
    const capacity = words[head + CAPACITY]!;
    if (op === STAT) return call(abi.statx, fd, at + PATH, flags, STATX_WANTED, at + STATS);
    if (op === STAT_MANY) return statNames(at, fd), 0;
    if (op === LIST) {
      const seeks = (words[head + OPTIONS]! & SEEK) !== 0;
      const position = seeks ? libc.seek(fd, longs[head + POSITION >> 1]!, 0) : 0n;
      return position < 0n ? Number(position) : list(at, fd);
    }
    const length = op === READ
      ? call(abi.read, fd, at + DATA, capacity, 0, 0)
      : libc.readLink(fd, at + PATH, at + DATA, capacity);
    words[head + LENGTH] = Math.max(length, 0);
    return length;
  }

  function run(at: number): number {
    const head = at >> 2;
    const op = words[head + OP]!;
    let fd = words[head + FD]!;
    let result: number;
    clearOutcome(words, head);
    if (op !== SCAN && op !== OPEN) result = other(op, at, fd);
    else if ((result = fd = call(abi.openat, fd, at + PATH, words[head + FLAGS]!, 0, 0)) >= 0) {
      words[head + OPENED] = fd;
      if (op === SCAN && (result = list(at, fd)) === 0 && isLeaf(words, head)) {
        words[head + OPENED] = -1;
        libc.plain(abi.close, fd);
      }
    }
    if (result < 0) words[head + ERRNO] = -result;
    return (op === SCAN ? 3 : 1) + words[head + STATTED]!;
  }

  function pack(at: number): void {
    const head = at >> 2;
    if (!packRecords(bytes, words, at, words[head + LENGTH]!, SLASH)) words[head + ERRNO] = EIO;
  }

  const hotCode = [run, list, call, libc.plain, packRecords, clearOutcome, isLeaf];
  return { libc, run, pack, hotCode, id: libc.plain(abi.gettid, 0) };
}
