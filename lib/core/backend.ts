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
}

/** What `stat` knows of an object. Times are in milliseconds since 1970. */
export interface RawStats {
  /** The kind of object. */
  type: EntryType;
  /** The file system that holds it. */
  dev: bigint;
  /** Its number within that file system. */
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
}

/**
 * An open directory. The core never overlaps `read`, `rewind` and `close` on one handle, reads no
 * further after the end or a failure until it rewinds or seeks, and closes once.
 */
export interface DirHandle {
  /** The next batch, or null at the end. `from` is an earlier batch's `next`. */
  read(from?: bigint): Promise<Batch | null>;
  /** The twin of `read`. Required if the backend has `openSync`. */
  readSync?(from?: bigint): Batch | null;
  /** Makes `read` start again, on the directory as it is now. */
  rewind(): Promise<void>;
  /** The twin of `rewind`. Required if the backend has `openSync`. */
  rewindSync?(): void;
  /** Frees everything, even when it fails. Only ENOTSAFE means that the handle is still open. */
  close(): Promise<void>;
  /** The twin of `close`. Required if the backend has `openSync`. */
  closeSync?(): void;
  /** Describes a name in this directory, wherever that has moved. `""` is the directory itself. */
  statAt?(name: string, follow: boolean): Promise<RawStats>;
  /** The twin of `statAt`. */
  statAtSync?(name: string, follow: boolean): RawStats;
  /** The descriptor for `dirfd`. The handle owns it. */
  descriptor?(): number;
  /** Starts to open a subdirectory relative to this handle. Needs `statAt` and its twin. */
  openChild?(request: ChildRequest): PendingChild;
  /** The country and language of the names, where the file system dictates them. */
  readonly locale?: { readonly countryId: string; readonly languageId: string };
  /** True if reading starts past the first entry, so that the core adds no dot entries. */
  readonly midway?: boolean;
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
  /** `dirfd` and `fdopendir` work. Otherwise `fdopendir` gives ENOTSUP, and `dirfd` may. */
  readonly descriptors: boolean;
  /** The walker opens relative to the parent: no limit on depth, and no race with links. */
  readonly relativeOpen: boolean;
}

/**
 * A source of directories. Paths arrive as the caller gave them, as lossless strings, never empty
 * and without NUL. To fail, throw an error whose `code` is an errno name; the core turns it into
 * a `DirError`, and adds its `detail`, if it has one, to the message.
 */
export interface DirBackend {
  /** A short name for reports. */
  readonly name: string;
  /** What it promises. */
  readonly capabilities: Capabilities;
  /** What stands between a path and a name. Default: `"/"`. */
  readonly separator?: "/" | "\\";
  /**
   * Opens a directory, following links. Every reason to refuse must show here, not at the first
   * read. `once` says that the handle will only be read through and closed.
   */
  open(path: string, once: boolean): Promise<DirHandle>;
  /** The twin of `open`. */
  openSync?(path: string, once: boolean): DirHandle;
  /** Describes an object, or with `follow` the target of a link. */
  stat(path: string, follow: boolean): Promise<RawStats>;
  /** The twin of `stat`. */
  statSync?(path: string, follow: boolean): RawStats;
  /** Takes over a descriptor, for `fdopendir`. After a failure it is still the caller's. */
  adoptSync?(descriptor: number): DirHandle;
  /** How many directories a walk may hold open unless the caller says. Default: 32. */
  spareDescriptors?(): number | undefined;
  /** The contents of a regular file. Only `glob` with `gitignore` needs it. */
  readFile?(path: string): Promise<Uint8Array>;
  /** The twin of `readFile`. */
  readFileSync?(path: string): Uint8Array;
}
