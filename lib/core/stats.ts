import type { RawStats } from "./backend.ts";

/** What `stat()` tells of an entry. `mode` holds the permission bits alone. */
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
}

/** Whether two descriptions are of one object. */
export function isSame(a: RawStats | undefined, b: RawStats): boolean {
  return a !== undefined && a.ino === b.ino && a.dev === b.dev;
}

export function toStats(raw: RawStats): Stats {
  return {
    ...raw,
    mode: raw.mode & 0o7777,
    isFile: raw.type === "file",
    isDirectory: raw.type === "directory",
    isSymlink: raw.type === "symlink",
    atime: new Date(raw.atimeMs),
    mtime: new Date(raw.mtimeMs),
    ctime: new Date(raw.ctimeMs),
  };
}
