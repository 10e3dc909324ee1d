import type { EntryType, RawStats } from "./backend.ts";

export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

/**
 * What `stat()` tells of an entry. `mode` holds the permission bits alone. An optional field is
 * undefined where the file system or the runtime does not give it.
 */
export interface Stats extends Readonly<RawStats> {
  /** Whether it is a regular file. */
  readonly isFile: boolean;
  /** Whether it is a directory. */
  readonly isDirectory: boolean;
  /** Whether it is a symbolic link. */
  readonly isSymlink: boolean;
  /** `atimeMs` as a date. */
  readonly atime: Date;
  /** `mtimeMs` as a date. */
  readonly mtime: Date;
  /** `ctimeMs` as a date. */
  readonly ctime: Date;
  /** `birthtimeMs` as a date. */
  readonly birthtime?: Date | undefined;
}

/** Whether two descriptions are of one object. Undefined if they do not tell. */
export function isSame(a: RawStats | undefined, b: RawStats): boolean | undefined {
  if (a === undefined) return undefined;
  if (a.dev !== b.dev || a.ino !== b.ino || a.type !== b.type) return false;
  if (a.ino !== 0n) return true;
  return a.identity === undefined ? undefined : a.identity === b.identity;
}

/** Stats as plain data. */
export function toStats(raw: RawStats): Stats {
  const { atimeNs, mtimeNs, ctimeNs, birthtimeMs, rdev } = raw;
  return {
    ...raw,
    atimeNs,
    mtimeNs,
    ctimeNs,
    birthtimeMs,
    rdev,
    mode: raw.mode & 0o7777,
    isFile: raw.type === "file",
    isDirectory: raw.type === "directory",
    isSymlink: raw.type === "symlink",
    atime: new Date(raw.atimeMs),
    mtime: new Date(raw.mtimeMs),
    ctime: new Date(raw.ctimeMs),
    birthtime: birthtimeMs === undefined ? undefined : new Date(birthtimeMs),
  };
}

function nanoseconds(ms: number, nsec: number): bigint | undefined {
  if (Number.isNaN(ms)) return undefined;
  return BigInt(Math.round(ms / 1e3 - nsec / 1e9)) * 1_000_000_000n + BigInt(nsec);
}

/**
 * Stats whose dates and nanosecond times are made when they are read, since those would cost as
 * much as the system call. Whoever makes one sets every field.
 */
export class LazyStats implements Stats {
  declare type: EntryType;
  declare isFile: boolean;
  declare isDirectory: boolean;
  declare isSymlink: boolean;
  declare dev: bigint;
  declare ino: bigint;
  declare rdev: bigint;
  declare mode: number;
  declare nlink: number;
  declare uid: number;
  declare gid: number;
  declare size: number;
  declare blocks: number;
  declare atimeMs: number;
  declare mtimeMs: number;
  declare ctimeMs: number;
  declare birthtimeMs: number | undefined;
  // The nanoseconds within the second, which a number of milliseconds is too coarse to hold.
  readonly #atime: number;
  readonly #mtime: number;
  readonly #ctime: number;

  constructor(type: EntryType, atimeNsec: number, mtimeNsec: number, ctimeNsec: number) {
    this.#atime = atimeNsec;
    this.#mtime = mtimeNsec;
    this.#ctime = ctimeNsec;
    this.type = type;
    this.isFile = type === "file";
    this.isDirectory = type === "directory";
    this.isSymlink = type === "symlink";
  }

  get atimeNs(): bigint | undefined {
    return nanoseconds(this.atimeMs, this.#atime);
  }

  get mtimeNs(): bigint | undefined {
    return nanoseconds(this.mtimeMs, this.#mtime);
  }

  get ctimeNs(): bigint | undefined {
    return nanoseconds(this.ctimeMs, this.#ctime);
  }

  get atime(): Date {
    return new Date(this.atimeMs);
  }

  get mtime(): Date {
    return new Date(this.mtimeMs);
  }

  get ctime(): Date {
    return new Date(this.ctimeMs);
  }

  get birthtime(): Date | undefined {
    return this.birthtimeMs === undefined ? undefined : new Date(this.birthtimeMs);
  }

  [INSPECT](): Stats {
    return toStats(this);
  }
}

/** What an entry carries as `stats`. */
export function entryStats(raw: RawStats): Stats {
  return raw instanceof LazyStats ? raw : toStats(raw);
}
