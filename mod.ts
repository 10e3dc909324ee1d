/**
 * Directory streams that behave the same on Deno, Bun and Node: everyday iterators, a tree walker,
 * and C's `opendir` family. Importing this does no I/O and asks for no permission.
 *
 * ```ts
 * import { listDir, walk } from "@dirstream/dirstream";
 *
 * for await (const entry of listDir(".")) console.log(entry.name, entry.type);
 * for await (const entry of walk(".", { maxDepth: 2 })) console.log(entry.path);
 * ```
 *
 * @module
 */

export type { Capabilities, DirBackend, EntryType } from "./lib/core/backend.ts";
export { defaultBackend } from "./lib/backends/default.ts";
export { Dir } from "./lib/stream/dir.ts";
export type { DirEntry, WalkEntry, WithStats } from "./lib/core/entry.ts";
export { DirError, type DirErrorOptions } from "./lib/core/dir_error.ts";
export { type ErrorCode, strerror } from "./lib/core/error_codes.ts";
export type { AsyncListing, Listing, PathForm } from "./lib/stream/listing.ts";
export { listDir, listDirSync } from "./lib/stream/list_dir.ts";
export { compareNames, decodePath, encodePath, printable } from "./lib/core/names.ts";
export type { BackendOptions, OpenOptions } from "./lib/stream/options.ts";
export type { PathLike } from "./lib/core/path.ts";
export { comparePaths } from "./lib/core/path_order.ts";
export {
  closedir,
  dirfd,
  fdopendir,
  type FdopendirOptions,
  opendir,
  readdir,
  readdir_r,
  rewinddir,
  seekdir,
  telldir,
} from "./lib/posix/calls.ts";
export {
  type Dirent,
  DT_BLK,
  DT_CHR,
  DT_DIR,
  DT_FIFO,
  DT_LNK,
  DT_REG,
  DT_SOCK,
  DT_UNKNOWN,
} from "./lib/posix/dirent.ts";
export { errno, lastError, perror } from "./lib/posix/errno.ts";
export { alphasort, scandir } from "./lib/posix/scandir.ts";
export {
  lstat,
  S_ISBLK,
  S_ISCHR,
  S_ISDIR,
  S_ISFIFO,
  S_ISLNK,
  S_ISREG,
  S_ISSOCK,
  type Stat,
  stat,
} from "./lib/posix/stat.ts";
export type { Stats } from "./lib/core/stats.ts";
export type { WalkOptions } from "./lib/walk/options.ts";
export { walk, walkSync } from "./lib/walk/walk.ts";
