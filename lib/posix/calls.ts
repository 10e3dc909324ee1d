// The manuals' calls. They are synchronous, return what C returns, and set `errno`.

import { Anchor } from "../core/anchor.ts";
import { expectType } from "../core/arguments.ts";
import type { DirBackend, DirHandle } from "../core/backend.ts";
import { DirError, fault, toDirError } from "../core/dir_error.ts";
import type { ErrorCode } from "../core/error_codes.ts";
import type { PathLike } from "../core/path.ts";
import { Dir, dirOf, streamOf } from "../stream/dir.ts";
import { backendOf, type BackendOptions } from "../stream/options.ts";
import { Stream } from "../stream/stream.ts";
import { type Dirent, EntrySlot, type Layout, SharedEntries } from "./dirent.ts";
import { attempt, errno } from "./errno.ts";

function expectStream(dir: unknown, syscall: string, code: ErrorCode = "EBADF"): Stream {
  const stream = streamOf(dir);
  if (stream) return stream;
  throw new DirError(code, { syscall, path: "", detail: "the argument is not a stream" });
}

function entriesOf(stream: Stream): SharedEntries {
  return (stream.entries ??= new SharedEntries(stream)) as SharedEntries;
}

/** Brings the next entry to hand. Gives the stream, null at the end, undefined on failure. */
function advance(dir: unknown): Stream | null | undefined {
  return attempt(undefined, () => {
    const stream = expectStream(dir, "readdir");
    return stream.callSync("readdir", (io) => stream.cursor.advance(io, true)) ? stream : null;
  });
}

/**
 * Opens a directory stream. On failure returns null and sets `errno`.
 *
 * ```ts
 * import { closedir, opendir, perror, readdir } from "@dirstream/dirstream";
 *
 * const dir = opendir(".");
 * if (dir === null) perror("opendir");
 * else {
 *   for (let entry; (entry = readdir(dir)) !== null;) console.log(entry.d_name);
 *   closedir(dir);
 * }
 * ```
 */
export function opendir(path: PathLike, options: BackendOptions = {}): Dir | null {
  const backend = backendOf(options);
  return attempt(null, () => Dir.openSync(path, { backend }));
}

/** The options of {@linkcode fdopendir}. */
export interface FdopendirOptions extends BackendOptions {
  /**
   * The path that errors name, and that the paths of entries start with.
   * @default {"/dev/fd/N"}
   */
  path?: string | undefined;
}

/** Opens a stream on a descriptor, which it then owns. On failure returns null and sets `errno`. */
export function fdopendir(descriptor: number, options: FdopendirOptions = {}): Dir | null {
  const { backend, path, adopt } = adoption(descriptor, options);
  return attempt(null, () => dirOf(new Stream(new Anchor(backend), { path, handle: adopt() })));
}

/** Checks the arguments of `fdopendir`. `adopt` takes the descriptor over. */
export function adoption(
  descriptor: number,
  options: FdopendirOptions,
): { backend: DirBackend; path: string; adopt(): DirHandle } {
  const backend = backendOf(options);
  if (!Number.isInteger(descriptor)) throw new TypeError("A descriptor must be a whole number");
  expectType("path", options.path, "string");
  const { path = `/dev/fd/${descriptor}` } = options;
  const adopt = (): DirHandle => {
    try {
      if (descriptor < 0 || descriptor > 0x7fffffff) throw fault("EBADF");
      if (!backend.adoptSync) throw fault("ENOTSUP", "the backend has no descriptors");
      return backend.adoptSync(descriptor);
    } catch (error) {
      throw toDirError(error, "fdopendir", path);
    }
  };
  return { backend, path, adopt };
}

/**
 * The next entry, `.` and `..` first. It is one object per stream, which the next call
 * overwrites. Null at the end, with `errno` unchanged, and on failure, with `errno` set.
 */
export function readdir(dir: Dir | null): Dirent | null {
  let stream: Stream | null | undefined = streamOf(dir);
  if (!stream?.ready) stream = advance(dir);
  if (!stream) return null;
  const { cursor } = stream;
  return entriesOf(stream).show(cursor.chunk.batch, cursor.index++);
}

/**
 * Reads the next entry into `entry`, which may start as `{}`, and points `result.value` at it, or
 * at null at the end. Returns 0, or on failure the errno, which it also sets.
 */
export function readdir_r(
  dir: Dir | null,
  entry: Partial<Dirent>,
  result: { value: Dirent | null },
): ErrorCode | 0 {
  return readInto(dir, entry, result);
}

function isThreadsafe({ handle, path }: Stream): boolean {
  return attempt(false, () => {
    try {
      return handle.checkThreads!(), true;
    } catch (error) {
      throw toDirError(error, "readdir_r", path);
    }
  });
}

/** `readdir_r` for any layout. The default is the one that `readdir` has on the stream. */
export function readInto(
  dir: unknown,
  entry: object,
  result: { value: unknown },
  layout?: Layout,
): ErrorCode | 0 {
  if (Object(entry) !== entry || Object(result) !== result) {
    throw new TypeError("entry and result must be objects, such as {} and { value: null }");
  }
  result.value = null;
  let stream: Stream | null | undefined = streamOf(dir);
  if (stream?.handle.checkThreads && !stream.released && !isThreadsafe(stream)) return errno.value;
  if (!stream?.ready) stream = advance(dir);
  if (!stream) return stream === null ? 0 : errno.value;
  const shared = entriesOf(stream);
  const { cursor } = stream;
  if (shared.holds(entry)) shared.show(cursor.chunk.batch, cursor.index);
  else {
    const slot = new EntrySlot(stream);
    slot.batch = cursor.chunk.batch;
    slot.index = cursor.index;
    (layout ?? shared.layout).fill(entry, slot);
  }
  cursor.index++;
  result.value = entry;
  return 0;
}

/** Goes back to the first entry. A failure sets `errno`, and shows again at the next `readdir`. */
export function rewinddir(dir: Dir | null): void {
  attempt(undefined, () => expectStream(dir, "rewinddir") && dir!.rewindSync());
}

/** Returns the position, for `seekdir`. On failure returns -1 and sets `errno`. */
export function telldir(dir: Dir | null): number {
  return attempt(-1, () => expectStream(dir, "telldir") && dir!.tellSync());
}

/** Goes to a position from `telldir`. For any other, it only sets `errno` to EINVAL. */
export function seekdir(dir: Dir | null, position: number): void {
  attempt(undefined, () => expectStream(dir, "seekdir") && dir!.seekSync(position));
}

/** Returns a stream's descriptor, which `closedir` closes, or -1 with `errno` set. */
export function dirfd(dir: Dir | null): number {
  return attempt(-1, () => {
    const { handle, path, released } = expectStream(dir, "dirfd", "EINVAL");
    try {
      if (released) throw fault("EINVAL", "the stream is closed");
      if (!handle.descriptor) throw fault("ENOTSUP", "the backend has no descriptors");
      return handle.descriptor();
    } catch (error) {
      throw toDirError(error, "dirfd", path);
    }
  });
}

/**
 * Closes a stream and blanks its entry. Returns 0, or -1 with `errno`: EBADF if it is closed
 * already, EFAULT if it never was a stream.
 */
export function closedir(dir: Dir | null): 0 | -1 {
  return attempt(-1 as const, () => {
    expectStream(dir, "closedir", "EFAULT").closeSync();
    return 0 as const;
  });
}
