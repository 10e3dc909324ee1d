import type { DirBackend } from "../lib/core/backend.ts";
import type { ErrorCode } from "../lib/core/error_codes.ts";

/** A value, or a promise of one. */
export type Awaitable<T> = T | Promise<T>;

/**
 * An empty directory on a backend, and the means to change it. Paths include `root`. A
 * row that needs an optional member which is absent leaves that part out, and says so.
 */
export interface Fixture {
  /** The backend under test. */
  backend: DirBackend;
  /** The path of the directory. */
  root: string;
  /** Makes a directory. */
  mkdir(path: string): Awaitable<void>;
  /** Makes an empty file. */
  touch(path: string): Awaitable<void>;
  /** Removes an object and all below it. */
  remove(path: string): Awaitable<void>;
  /** Moves an object. */
  rename(from: string, to: string): Awaitable<void>;
  /** Makes a symbolic link. */
  symlink?(target: string, path: string): Awaitable<void>;
  /** Makes a hard link. */
  link?(existing: string, path: string): Awaitable<void>;
  /** Makes a named pipe. */
  mkfifo?(path: string): Awaitable<void>;
  /** Makes a socket or a device file. */
  mknod?(path: string, type: "socket" | "block-device" | "char-device"): Awaitable<void>;
  /** Makes a file with contents. If one is there, it rewrites that, or throws. */
  write?(path: string, bytes: Uint8Array): Awaitable<void>;
  /** Sets the permission bits. It is used only together with `unprivileged`. */
  chmod?(path: string, mode: number): Awaitable<void>;
  /** Runs `body` as a user who is subject to permission checks, and so not as root. */
  unprivileged?(body: () => Promise<void>): Promise<void>;
  /** Sets an access time. Leave it out if reading never sets one. */
  setAccessTime?(path: string, ms: number): Awaitable<void>;
  /** Counts the descriptors that are open on a directory or a file. For a file it may give 0. */
  countDescriptors?(path: string): number;
  /** Whether a child process would get a descriptor that is open on a directory. */
  isInherited?(path: string): boolean;
  /** Runs `body` with only a few descriptors to spare. */
  withFewDescriptors?(body: () => Promise<void>): Promise<void>;
  /** Opens a descriptor on a directory, for `fdopendir`. */
  openDescriptor?(path: string): number;
  /**
   * Makes the next read of a directory or a file fail in the storage that the backend calls. For a
   * file it may do nothing, or throw.
   */
  failRead?(path: string, code: ErrorCode): void;
  /** An alternative to `failRead`: runs `body` on each directory that opens but cannot be read. */
  withUnreadable?(body: (path: string, code: ErrorCode) => Promise<void>): Promise<void>;
  /** The most bytes in a name, or Infinity for no limit. The rows need 32. Default: 255. */
  nameMax?: number;
  /** Whether the disk treats NFC and NFD as one name, as APFS does. Default: false. */
  ignoresNormalization?: boolean;
  /** Whether the disk refuses a name that is not UTF-8, as APFS does. Default: false. */
  holdsOnlyUnicode?: boolean;
  /**
   * Whether `write` and `symlink` take names that are not UTF-8, also as a link's target. Default:
   * false, and only `mkdir` and `touch` get such names.
   */
  takesAnyName?: boolean;
  /** Removes the directory. */
  dispose?(): Awaitable<void>;
}
