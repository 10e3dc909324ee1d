// C's `stat` and `lstat`, which the manuals' examples use beside the directory calls.

import type { EntryType } from "../core/backend.ts";
import { type PathLike, pathText } from "../core/path.ts";
import { runSync } from "../core/steps.ts";
import { type BackendOptions, ioFor } from "../stream/options.ts";
import { attempt } from "./errno.ts";

/** C's `struct stat`. Times are in whole seconds since 1970. */
export interface Stat {
  /** The file system that holds the object. */
  st_dev: bigint;
  /** The file ID. */
  st_ino: bigint;
  /** The type, for the `S_IS` tests, and the permission bits. */
  st_mode: number;
  /** The number of hard links. */
  st_nlink: number;
  /** The owner. */
  st_uid: number;
  /** The group. */
  st_gid: number;
  /** The device that a device file stands for, or 0. */
  st_rdev: bigint;
  /** The length in bytes. */
  st_size: number;
  /** The space taken, in units of 512 bytes. */
  st_blocks: number;
  /** The last access. */
  st_atime: number;
  /** The last change of the contents. */
  st_mtime: number;
  /** The last change of the contents or the attributes. */
  st_ctime: number;
}

const FORMAT = 0o170000;
const FORMATS: Record<EntryType, number> = {
  "unknown": 0,
  "fifo": 0o010000,
  "char-device": 0o020000,
  "directory": 0o040000,
  "block-device": 0o060000,
  "file": 0o100000,
  "symlink": 0o120000,
  "socket": 0o140000,
};

function describe(
  path: PathLike,
  buffer: Partial<Stat>,
  options: BackendOptions,
  follow: boolean,
): 0 | -1 {
  const io = ioFor(options, true);
  const text = pathText(path, io.backend);
  if (Object(buffer) !== buffer) throw new TypeError("buffer must be an object, such as {}");
  return attempt(-1 as const, () => {
    io.begin(text, follow ? "stat" : "lstat");
    const stats = runSync(io.stat(text, follow));
    Object.assign(
      buffer,
      {
        st_dev: stats.dev,
        st_ino: stats.ino,
        st_mode: FORMATS[stats.type] | stats.mode & 0o7777,
        st_nlink: stats.nlink,
        st_uid: stats.uid,
        st_gid: stats.gid,
        st_rdev: stats.rdev ?? 0n,
        st_size: stats.size,
        st_blocks: stats.blocks,
        st_atime: Math.floor(stats.atimeMs / 1000),
        st_mtime: Math.floor(stats.mtimeMs / 1000),
        st_ctime: Math.floor(stats.ctimeMs / 1000),
      } satisfies Stat,
    );
    return 0 as const;
  });
}

/**
 * Fills `buffer`, which may start as `{}`, with a path's stats. Returns 0, or -1 with
 * `errno`.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { S_ISDIR, type Stat, stat } from "@dirstream/dirstream";
 *
 * const info = {} as Stat;
 * assert.ok(stat(".", info) === 0 && S_ISDIR(info.st_mode));
 * ```
 */
export function stat(path: PathLike, buffer: Partial<Stat>, options: BackendOptions = {}): 0 | -1 {
  return describe(path, buffer, options, true);
}

/** As {@linkcode stat}, but a link at the end of the path is itself described. */
export function lstat(path: PathLike, buffer: Partial<Stat>, options: BackendOptions = {}): 0 | -1 {
  return describe(path, buffer, options, false);
}

/** Whether an `st_mode` is that of a regular file. */
export function S_ISREG(mode: number): boolean {
  return (mode & FORMAT) === FORMATS["file"];
}

/** Whether an `st_mode` is that of a directory. */
export function S_ISDIR(mode: number): boolean {
  return (mode & FORMAT) === FORMATS["directory"];
}

/** Whether an `st_mode` is that of a symbolic link. */
export function S_ISLNK(mode: number): boolean {
  return (mode & FORMAT) === FORMATS["symlink"];
}

/** Whether an `st_mode` is that of a named pipe. */
export function S_ISFIFO(mode: number): boolean {
  return (mode & FORMAT) === FORMATS["fifo"];
}

/** Whether an `st_mode` is that of a socket. */
export function S_ISSOCK(mode: number): boolean {
  return (mode & FORMAT) === FORMATS["socket"];
}

/** Whether an `st_mode` is that of a block device. */
export function S_ISBLK(mode: number): boolean {
  return (mode & FORMAT) === FORMATS["block-device"];
}

/** Whether an `st_mode` is that of a character device. */
export function S_ISCHR(mode: number): boolean {
  return (mode & FORMAT) === FORMATS["char-device"];
}
