// The contract between the core and a file system. These comments are its specification.

/** The type of a directory entry. If a backend returns `"unknown"`, the core calls `stat`. */
export type EntryType =
  | "file"
  | "directory"
  | "symlink"
  | "fifo"
  | "socket"
  | "block-device"
  | "char-device"
  | "unknown";

/**
 * Some consecutive entries of a directory, without `.` and `..`. It may be empty. The core keeps
 * batches and never changes one, so the backend must not reuse their arrays.
 */
export interface Batch {
  /** Lossless names, as `decodePath` makes them. */
  readonly names: readonly string[];
  /** The type of each name. A symbolic link is `"symlink"`. */
  readonly types: readonly EntryType[];
  /**
   * The inode of the entry at an index, also after the close. If it is absent, `stat` is called.
   */
  readonly ino?: (index: number) => bigint;
  /** How often the inode of the entry at an index was used before. */
  readonly generation?: (index: number) => number;
  /** The position after this batch, for `read`. Without it, `seek` replays kept batches. */
  readonly next?: bigint;
  /** True if nothing follows, which spares the core a read. */
  readonly last?: boolean;
  /**
   * The results of lstat for the first entries, or for all. Any batch may have them, as where the
   * listing brings them along. The core then asks for no stats of those entries.
   */
  readonly stats?: readonly (RawStats | Error)[] | undefined;
}

/** The result of a backend's `stat`. Times count from 1970. A number that is unknown is NaN. */
export interface RawStats {
  /** The kind of object. */
  type: EntryType;
  /** The file system that holds it. */
  dev: bigint;
  /** Its number within that file system. 0 if that is not known exactly. */
  ino: bigint;
  /** Permission bits. File-type bits above them are ignored. */
  mode: number;
  /** The number of hard links. */
  nlink: number;
  /** The owner. */
  uid: number;
  /** The group. */
  gid: number;
  /** The length in bytes. */
  size: number;
  /** The space taken, in units of 512 bytes. */
  blocks: number;
  /** The last access. */
  atimeMs: number;
  /** The last change of the contents. */
  mtimeMs: number;
  /** The last change of the contents or the attributes. */
  ctimeMs: number;
  /** When it was made. */
  birthtimeMs?: number | undefined;
  /** `atimeMs` in nanoseconds. */
  atimeNs?: bigint | undefined;
  /** `mtimeMs` in nanoseconds. */
  mtimeNs?: bigint | undefined;
  /** `ctimeMs` in nanoseconds. */
  ctimeNs?: bigint | undefined;
  /** The device that a device file stands for. */
  rdev?: bigint | undefined;
  /**
   * For a directory whose `ino` is 0: a string that is unique to it, such as its real path. It is
   * used to detect link loops.
   */
  identity?: string | undefined;
}

/**
 * An open directory. The core never overlaps `read`, `rewind` and `close` on one handle, reads no
 * further after the end or a failure until it rewinds or seeks, and closes once.
 */
export interface DirHandle {
  /** The next batch, or null at the end. `from` is an earlier batch's `next`. */
  read(from?: bigint, signal?: AbortSignal): Promise<Batch | null>;
  /** The synchronous form of `read`. Required if the backend has `openSync`. */
  readSync?(from?: bigint): Batch | null;
  /** Makes `read` start again, on the directory as it is now. */
  rewind(): Promise<void>;
  /** The synchronous form of `rewind`. Required if the backend has `openSync`. */
  rewindSync?(): void;
  /** Frees everything, even when it fails. Only ENOTSAFE means that the handle is still open. */
  close(): Promise<void>;
  /** The synchronous form of `close`. Required if the backend has `openSync`. */
  closeSync?(): void;
  /** Describes a name in this directory, wherever that has moved. `""` is the directory itself. */
  statAt?(name: string, follow: boolean, signal?: AbortSignal): Promise<RawStats>;
  /** The synchronous form of `statAt`. */
  statAtSync?(name: string, follow: boolean): RawStats;
  /**
   * `statAt` for many names, with a result or a failure for each. If it is absent, each name gets
   * its own call.
   */
  statMany?(
    names: readonly string[],
    follow: boolean,
    signal?: AbortSignal,
  ): Promise<(RawStats | Error)[]>;
  /** The synchronous form of `statMany`. */
  statManySync?(names: readonly string[], follow: boolean): (RawStats | Error)[];
  /** The descriptor for `dirfd`. The handle owns it. */
  descriptor?(): number;
  /** Starts to open a subdirectory relative to this handle. Needs `statAt` and its synchronous form. */
  openChild?(request: ChildRequest): PendingChild;
  /** Runs at each `readdir_r`, and throws where that is not safe in a job with threads. */
  checkThreads?(): void;
  /** The country and language of the names, where the file system dictates them. */
  readonly locale?: { readonly countryId: string; readonly languageId: string };
  /** True if reading starts past the first entry, so that the core adds no dot entries. */
  readonly midway?: boolean;
  /** The inodes of `.`, at index 0, and of `..`. If it is absent, `stat` is called. */
  readonly dots?: Pick<Batch, "ino" | "generation">;
}

/** A subdirectory that the walker wants. */
export interface ChildRequest {
  /** Its name in the parent. */
  readonly name: string;
  /** Its whole path, which may be too long for the system. */
  readonly path: string;
  /** Whether links count as directories. If not, opening one fails with ENOTDIR. */
  readonly follow: boolean;
  /** Whether to read the first batch too. */
  readonly read: boolean;
  /** Whether the walk is synchronous. If so, the `PendingChild` must return no promise. */
  readonly sync: boolean;
  /**
   * Whether the walker will stat `"all"` entries or `"some"`. For `"all"`, the backend can save
   * calls by filling `Batch.stats`.
   */
  readonly stats?: "all" | "some" | undefined;
  /**
   * Whether the caller keeps every entry and runs no code meanwhile. If so, the backend may read a
   * directory whole, however large.
   */
  readonly keepsAll?: boolean | undefined;
  /** Is aborted when the result is no longer needed. An async walk always gives one. */
  readonly signal?: AbortSignal | undefined;
}

/**
 * A subdirectory that is being opened. Its caller calls one of the two methods, once. The walker
 * calls `take` at once, and closes a handle that arrives after the walk has ended.
 */
export interface PendingChild {
  /** Waits for it. */
  take(): Child | Promise<Child>;
  /** Abandons the open, and frees what it holds. Never fails. */
  cancel(): void | Promise<void>;
}

/** An opened subdirectory. */
export interface Child {
  /** Null if `batch` is the whole listing and holds nothing that the walker could open or stat. */
  readonly handle: DirHandle | null;
  /** The first batch. Null if the directory is empty or no read was asked for. */
  readonly batch: Batch | null;
}

/** An open regular file. The core never overlaps calls on it, and closes it once. */
export interface FileHandle {
  /** The next bytes, which are the caller's to keep, or null at the end. */
  read(): Promise<Uint8Array | null>;
  /** The synchronous form of `read`. Required if the backend has `openFileSync`. */
  readSync?(): Uint8Array | null;
  /** Frees everything, even when it fails. */
  close(): Promise<void>;
  /** The synchronous form of `close`. Required if the backend has `openFileSync`. */
  closeSync?(): void;
}

/**
 * The features of a backend. For each one that is false, the conformance suite runs a weaker check.
 */
export interface Capabilities {
  /** The synchronous calls work. Otherwise they give ENOTSUP. */
  readonly sync: boolean;
  /** Names that are not valid UTF-8 are listed and can be opened. */
  readonly losslessNames: boolean;
  /** Memory does not grow with the size of a directory. */
  readonly constantMemory: boolean;
  /** Opening reads nothing, so it leaves the access time alone. */
  readonly lazyRead: boolean;
  /** A rewind finds the directory even after it was renamed. Otherwise that gives ESTALE. */
  readonly rewindAfterRename: boolean;
  /**
   * An open stream stays on a directory that is renamed. Otherwise it shows whatever is at its
   * path, as in a store of keys with a prefix. Default: true.
   */
  readonly followsRename?: boolean;
  /** `dirfd` and `fdopendir` work. Otherwise `fdopendir` gives ENOTSUP, and `dirfd` may. */
  readonly descriptors: boolean;
  /** The walker opens relative to the parent: no limit on depth, and no race with links. */
  readonly relativeOpen: boolean;
}

/**
 * A source of directories. Paths arrive as the caller gave them, after any `relativeBase`, as
 * lossless strings, never empty and without NUL. To fail, throw an error whose `code` is an errno
 * name; the core turns it into a `DirError`, and adds its `detail`, if it has one, to the message.
 * An aborted `signal` means that the result is no longer needed; the backend may ignore it.
 */
export interface DirBackend {
  /** A short name for reports. */
  readonly name: string;
  /** What it promises. */
  readonly capabilities: Capabilities;
  /** The path separator. Default: `"/"`. */
  readonly separator?: "/" | "\\";
  /**
   * Whether the NFC and NFD forms of a name are the same file, as on macOS. Patterns and rules then
   * match either.
   */
  readonly ignoresNormalization?: boolean;
  /**
   * Opens a directory, following links. If it cannot be opened, this call must fail, and not the
   * first read. `once` is true if the handle will only be read to its end and closed.
   */
  open(path: string, once: boolean, signal?: AbortSignal): Promise<DirHandle>;
  /** The synchronous form of `open`. */
  openSync?(path: string, once: boolean): DirHandle;
  /** Returns the stats of a path, as lstat does, or with `follow` as stat does. */
  stat(path: string, follow: boolean, signal?: AbortSignal): Promise<RawStats>;
  /** The synchronous form of `stat`. */
  statSync?(path: string, follow: boolean): RawStats;
  /** Takes over a descriptor, for `fdopendir`. After a failure it is still the caller's. */
  adoptSync?(descriptor: number): DirHandle;
  /** The default of `maxOpen`: how many directories a walk may hold open. Without it, 32. */
  spareDescriptors?(): number | undefined;
  /** How many descriptors the process may have. Walks share half of them. Default: 1,024. */
  processDescriptors?(): number | undefined;
  /**
   * Returns the working directory, if that can change. It is called when a listing begins, and the
   * result is put before each of that listing's paths. It must not block.
   */
  relativeBase?(): string | undefined;
  /**
   * Whether the result of `relativeBase` might not be the working directory. If so, it is compared
   * with `.` before it is used.
   */
  isBaseInDoubt?(base: string): boolean;
  /**
   * Like `DirHandle.openChild`, but by the request's path. If it is absent or returns undefined,
   * the walker calls `open` and `read`.
   */
  openAhead?(request: ChildRequest): PendingChild | undefined;
  /**
   * Opens a regular file. Anything else must fail at once: a directory with EISDIR, a link that
   * is not followed with ELOOP, and the rest with EINVAL.
   */
  openFile?(path: string, follow: boolean): Promise<FileHandle>;
  /** The synchronous form of `openFile`. */
  openFileSync?(path: string, follow: boolean): FileHandle;
  /** The target of a symbolic link, as a lossless string. Anything else fails with EINVAL. */
  readLink?(path: string): Promise<string>;
  /** The synchronous form of `readLink`. */
  readLinkSync?(path: string): string;
  /**
   * The contents of a regular file, for a glob's rule files. If it is absent, `openFile` is used.
   */
  readFile?(path: string): Promise<Uint8Array>;
  /** The synchronous form of `readFile`. */
  readFileSync?(path: string): Uint8Array;
}
