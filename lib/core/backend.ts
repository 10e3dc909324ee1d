// The contract between the core and a file system. These comments are its specification.

/** What a directory entry is. `"unknown"` from a backend makes the core ask `stat`. */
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
  /** The inode of the entry at an index, also after the close. Without it, `stat` is asked. */
  readonly ino?: (index: number) => bigint;
  /** How often the inode of the entry at an index was used before. */
  readonly generation?: (index: number) => number;
  /** The position after this batch, for `read`. Without it, `seek` replays kept batches. */
  readonly next?: bigint;
  /** True if nothing follows, which spares the core a read. */
  readonly last?: boolean;
  /** What lstat said of the first so many entries, if a `ChildRequest` asked for it. */
  readonly stats?: readonly (RawStats | Error)[] | undefined;
}

/** What `stat` knows of an object. Times count from 1970. A number that is unknown is NaN. */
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
  /** For a directory whose `ino` is 0: a text that no other has, by which loops are found. */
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
  /** `statAt` for many names, with a result or a failure for each. Without it, one at a time. */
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
  /** The inodes of `.`, at index 0, and of `..`. Without it, `stat` is asked. */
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
  /** Whether the walker will stat `"all"` entries, which `Batch.stats` can spare it, or `"some"`. */
  readonly stats?: "all" | "some" | undefined;
  /** Whether the caller keeps every entry and runs no code meanwhile, so that size is no matter. */
  readonly keepsAll?: boolean | undefined;
  /** Tells that nobody waits for the outcome any more. */
  readonly signal?: AbortSignal | undefined;
}

/** A subdirectory on its way. The walker calls one of the two methods, once. */
export interface PendingChild {
  /** Waits for it. */
  take(): Child | Promise<Child>;
  /** Gives it up and frees what it holds. Never fails. */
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

/** What a backend promises. The conformance suite runs a weaker check for each false. */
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
 * A `signal` tells that nobody waits for a call any more, and may go unheeded.
 */
export interface DirBackend {
  /** A short name for reports. */
  readonly name: string;
  /** What it promises. */
  readonly capabilities: Capabilities;
  /** What stands between a path and a name. Default: `"/"`. */
  readonly separator?: "/" | "\\";
  /** Whether NFC and NFD spell one name, as on macOS. Patterns and rules then match either. */
  readonly ignoresNormalization?: boolean;
  /**
   * Opens a directory, following links. Every reason to refuse must show here, not at the first
   * read. `once` says that the handle will only be read through and closed.
   */
  open(path: string, once: boolean, signal?: AbortSignal): Promise<DirHandle>;
  /** The synchronous form of `open`. */
  openSync?(path: string, once: boolean): DirHandle;
  /** Describes an object, or with `follow` the target of a link. */
  stat(path: string, follow: boolean, signal?: AbortSignal): Promise<RawStats>;
  /** The synchronous form of `stat`. */
  statSync?(path: string, follow: boolean): RawStats;
  /** Takes over a descriptor, for `fdopendir`. After a failure it is still the caller's. */
  adoptSync?(descriptor: number): DirHandle;
  /** How many directories a walk may hold open unless the caller says. Default: 32. */
  spareDescriptors?(): number | undefined;
  /** How many descriptors the process may have. Walks share half of them. Default: 1,024. */
  processDescriptors?(): number | undefined;
  /**
   * Where relative paths start now, if that can change. The core asks when a listing begins, and
   * from then on puts the answer before the listing's paths. It must not wait for a disk.
   */
  relativeBase?(): string | undefined;
  /** Whether that path may lead elsewhere. The core then compares it with `.` before it uses it. */
  isBaseInDoubt?(base: string): boolean;
  /** `DirHandle.openChild` by the request's path. Without it, or a result, `open` and `read` do. */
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
  /** The contents of a regular file, for a glob's rule files. Without it, `openFile` serves. */
  readFile?(path: string): Promise<Uint8Array>;
  /** The synchronous form of `readFile`. */
  readFileSync?(path: string): Uint8Array;
}
