// Makes the calls of the native backend, on any thread.

import {
  CAPACITY,
  COUNT,
  DT_DIR,
  DT_DOT,
  DT_LNK,
  DT_UNKNOWN,
  END,
  ENDED,
  ERRNO,
  FD,
  FOLLOW_ENTRIES,
  FOUND,
  KEEP_OPEN,
  type Kernel,
  LENGTH_AT,
  LIST,
  MODE,
  MOST_STATS,
  NAME_AT,
  NO_LINKS,
  OP,
  OPEN,
  OPENED,
  OPTIONS,
  PATH,
  POSITION,
  READ,
  SCAN,
  SEEK,
  START,
  STAT,
  STAT_BYTES,
  STATTED,
  TYPE_AT,
  WITH_STATS,
} from "../pool/layout.ts";
import { isWorthSharing } from "../pool/serve.ts";
import {
  AT_EMPTY_PATH,
  AT_NO_AUTOMOUNT,
  AT_SYMLINK_NOFOLLOW,
  EIO,
  ELOOP,
  ENOENT,
  ENOTDIR,
  RECORD_MAX,
  RESOLVE_NO_SYMLINKS,
  STATX_WANTED,
} from "./abi.ts";
import { bindLibc, type Libc, type NativeSetup } from "./libc.ts";

const SHORTEST_RECORD = 24, DOT = 46;
/** A bit for each `d_type` that has a name. */
const KNOWN_TYPES = 0x1556;
/** The bits of those that the walker may open. */
const LEADING_ON = 1 << DT_DIR | 1 << DT_UNKNOWN;

/** Counts the records of a row, notes their types, and marks the dots. False if they are malformed. */
export function checkRecords(bytes: Uint8Array, words: Int32Array, row: number): boolean {
  const end = words[row + END]!;
  let count = 0, found = 0;
  for (let at = words[row + START]!; at < end;) {
    const size = words[at + LENGTH_AT >> 2]! & 0xffff;
    const first = bytes[at + NAME_AT];
    if (size < SHORTEST_RECORD || (size & 7) !== 0 || at + size > end || first === 0) return false;
    const afterDots = first !== DOT
      ? 1
      : bytes[at + NAME_AT + (bytes[at + NAME_AT + 1] === DOT ? 2 : 1)];
    let type = bytes[at + TYPE_AT]!;
    if (afterDots === 0) bytes[at + TYPE_AT] = DT_DOT;
    else {
      if (type > DT_DOT || (KNOWN_TYPES & 1 << type) === 0) type = bytes[at + TYPE_AT] = DT_UNKNOWN;
      found |= 1 << type;
      count++;
    }
    at += size;
  }
  words[row + COUNT] = count;
  words[row + FOUND] = found;
  return true;
}

export function bindKernel(setup: NativeSetup): Kernel & { readonly libc: Libc } {
  const libc = bindLibc(setup);
  const { abi, call } = libc;
  const bytes = new Uint8Array(setup.memory);
  const words = new Int32Array(setup.memory);

  const isRemoved = (fd: number, scratch: number): boolean => {
    bytes[scratch] = 0;
    const result = call(abi.statx, fd, scratch, AT_EMPTY_PATH, STATX_WANTED, scratch + 8);
    return result === -ENOENT || (result === 0 && words[(scratch + 8 >> 2) + 4] === 0);
  };

  /** Stops at the first failure, which the owner then meets for itself. */
  const statEntries = (row: number, fd: number): void => {
    const end = words[row + END]!;
    const count = words[row + COUNT]!;
    const flags = AT_NO_AUTOMOUNT | AT_SYMLINK_NOFOLLOW;
    const start = performance.now();
    let done = 0;
    for (let at = words[row + START]!; at < end; at += words[at + LENGTH_AT >> 2]! & 0xffff) {
      if (bytes[at + TYPE_AT] === DT_DOT) continue;
      if (done === MOST_STATS || isWorthSharing(start, done, count)) break;
      if (call(abi.statx, fd, at + NAME_AT, flags, STATX_WANTED, end + done * STAT_BYTES) < 0) {
        break;
      }
      done++;
    }
    words[row + STATTED] = done;
  };

  /** Reads records until the room is full or the directory ends. Gives 0 or the negated errno. */
  const list = (row: number, fd: number): number => {
    const start = words[row + START]!;
    const limit = start + words[row + CAPACITY]!;
    let end = start;
    let result: number;
    do {
      result = call(abi.getdents64, fd, end, limit - end, 0, 0);
      if (result > 0) end += result;
    } while (result > 0 && limit - end >= RECORD_MAX);
    // ENOENT is the end of a removed directory, but CIFS also gives it midway through a live one.
    if (result === -ENOENT && isRemoved(fd, end)) result = 0;
    words[row + END] = end;
    if (!checkRecords(bytes, words, row)) {
      words[row + END] = start;
      return -EIO;
    }
    if (result === 0) words[row + FOUND]! |= ENDED;
    if ((words[row + OPTIONS]! & WITH_STATS) !== 0) statEntries(row, fd);
    return result;
  };

  /** A link on the way gives ENOTDIR, as one at the end does for `openat`. */
  const openWithoutLinks = (row: number): number => {
    const scratch = words[row + START]!;
    words.set([words[row + MODE]!, 0, 0, 0, RESOLVE_NO_SYMLINKS, 0], scratch >> 2);
    const result = libc.callOnTwo(abi.openat2, words[row + FD]!, words[row + PATH]!, scratch, 24);
    return result === -ELOOP ? -ENOTDIR : result;
  };

  /** Whether a scan has left nothing that the walker could read, open or have to stat. */
  const isLeaf = (row: number): boolean => {
    const options = words[row + OPTIONS]!;
    const links = (options & FOLLOW_ENTRIES) !== 0 ? 1 << DT_LNK : 0;
    if ((words[row + FOUND]! & (ENDED | LEADING_ON | links)) !== ENDED) return false;
    if ((options & WITH_STATS) !== 0) return words[row + STATTED] === words[row + COUNT];
    return (options & KEEP_OPEN) === 0;
  };

  const scan = (row: number): number => {
    const fd = (words[row + OPTIONS]! & NO_LINKS) === 0
      ? call(abi.openat, words[row + FD]!, words[row + PATH]!, words[row + MODE]!, 0, 0)
      : openWithoutLinks(row);
    if (fd < 0) return fd;
    words[row + OPENED] = fd;
    if (words[row + OP] === OPEN) return 0;
    const result = list(row, fd);
    if (result === 0 && isLeaf(row)) {
      words[row + OPENED] = -1;
      libc.plain(abi.close, fd);
    }
    return result;
  };

  const other = (row: number): number => {
    const op = words[row + OP]!;
    const fd = words[row + FD]!;
    const path = words[row + PATH]!;
    const start = words[row + START]!;
    if (op === STAT) {
      words[row + STATTED] = 1;
      return call(abi.statx, fd, path, words[row + MODE]!, STATX_WANTED, start);
    }
    if (op === LIST) {
      if ((words[row + OPTIONS]! & SEEK) === 0) return list(row, fd);
      const position = libc.seek(
        fd,
        new BigInt64Array(setup.memory, row + POSITION << 2, 1)[0]!,
        0,
      );
      return position < 0n ? Number(position) : list(row, fd);
    }
    const length = op === READ
      ? call(abi.read, fd, start, words[row + CAPACITY]!, 0, 0)
      : libc.callOnTwo(abi.readlinkat, fd, path, start, words[row + CAPACITY]!);
    words[row + END] = start + Math.max(length, 0);
    return length;
  };

  const run = (row: number): void => {
    const op = words[row + OP];
    const result = op === SCAN || op === OPEN ? scan(row) : other(row);
    if (result < 0) words[row + ERRNO] = -result;
  };

  const hotCode = [run, scan, list, isLeaf, checkRecords, call, libc.plain];
  return { libc, run, hotCode, id: libc.plain(abi.gettid, 0) };
}
