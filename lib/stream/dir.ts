import type { RawStats } from "../core/backend.ts";
import type { Io } from "../core/backend_calls.ts";
import { type DirEntry, Entry, type Origin, originOf, type WithStats } from "../core/entry.ts";
import { abortable, withTimeout } from "../backends/host/event_loop.ts";
import { type PathLike, pathText } from "../core/path.ts";
import { prefixOf } from "../core/path_syntax.ts";
import { toStats } from "../core/stats.ts";
import { run, runSync, type Steps, wait } from "../core/steps.ts";
import { ioFor, type OpenOptions } from "./options.ts";
import { Stream } from "./stream.ts";

// Not a static block of `Dir`, which would keep a bundler from dropping the class.
const streams = new WeakMap<object, Stream>();

/** The stream behind a value, if that is a `Dir`. */
export function streamOf(value: unknown): Stream | undefined {
  return streams.get(value as object);
}

/** Makes the `Dir` for a stream. */
export function dirOf(stream: Stream): Dir {
  return Reflect.construct(Dir, [stream, false]);
}

/**
 * An open directory stream. Async calls may overlap and are served in order. After the close,
 * every call fails with EBADF. One that is dropped unclosed is closed when it is collected.
 *
 * ```ts
 * import { Dir } from "@dirstream/dirstream";
 *
 * await using dir = await Dir.open(".");
 * const first = await dir.read();
 * await dir.rewind();
 * for await (const entry of dir) console.log(entry.name, entry.name === first?.name);
 * ```
 */
export class Dir<E extends DirEntry = DirEntry> implements Iterable<E>, AsyncIterable<E> {
  /** The path as it was given, as a lossless string. */
  readonly path: string;
  readonly #stream: Stream;
  readonly #dots: boolean;
  readonly #prefix: string;
  readonly #origin: Origin;

  private constructor(stream: Stream, dots: boolean) {
    if (!(stream instanceof Stream)) throw new TypeError("Use Dir.open, Dir.openSync or opendir");
    const { anchor, path } = stream;
    this.path = path;
    this.#stream = stream;
    streams.set(this, stream);
    this.#dots = dots;
    this.#origin = originOf(anchor, path);
    this.#prefix = prefixOf(path, anchor.backend);
    stream.belongTo(this);
  }

  static *#open(io: Io, path: PathLike, options: OpenOptions): Steps<Dir> {
    const { signal, dots = false } = options;
    const text = pathText(path, io.backend);
    signal?.throwIfAborted();
    io.begin(text, "opendir");
    const opened = { path: text, handle: yield* io.open(text, false) };
    if (signal?.aborted) yield* io.discard(opened);
    signal?.throwIfAborted();
    return new Dir(new Stream(io.anchor, opened, options), dots);
  }

  /** Opens a directory, following links, for entries that have `stats`. */
  static open(
    path: PathLike,
    options: OpenOptions & { stats: true },
  ): Promise<Dir<DirEntry & WithStats>>;
  /** Opens a directory, following links. */
  static open(path: PathLike, options?: OpenOptions): Promise<Dir>;
  static async open(path: PathLike, options: OpenOptions = {}): Promise<Dir> {
    const opening = run(Dir.#open(ioFor(options, false), path, { ...options }));
    // An abort can still land between the open and its delivery; the stream then closes itself.
    return await abortable(opening, options.signal, () => opening);
  }

  /** The synchronous form of `open`. */
  static openSync(
    path: PathLike,
    options: OpenOptions & { stats: true },
  ): Dir<DirEntry & WithStats>;
  /** The synchronous form of `open`. */
  static openSync(path: PathLike, options?: OpenOptions): Dir;
  static openSync(path: PathLike, options: OpenOptions = {}): Dir {
    return runSync(Dir.#open(ioFor(options, true), path, options));
  }

  /** The next entry, or null at the end. A failure repeats until the stream is rewound. */
  read(): Promise<E | null> {
    if (this.#ready()) return Promise.resolve(this.#take());
    return this.#stream.call("readdir", (io) => this.#read(io));
  }

  /** The synchronous form of `read`. */
  readSync(): E | null {
    if (this.#ready() && this.#stream.handle.readSync) return this.#take();
    return this.#stream.callSync("readdir", (io) => this.#read(io));
  }

  #ready(): boolean {
    return this.#stream.ready && (this.#dots || !this.#stream.cursor.chunk.isDots);
  }

  *#read(io: Io): Steps<E | null> {
    return (yield* this.#stream.cursor.advance(io, this.#dots)) ? this.#take() : null;
  }

  #take(): E {
    const { cursor } = this.#stream;
    const { names, types, ino, stats } = cursor.chunk.batch;
    const index = cursor.index++;
    const name = names[index]!;
    const path = this.#prefix + name;
    const entry = new Entry(this.#origin, ino, index, name, path, types[index]!);
    if (cursor.hasStats) entry.stats = toStats(stats![index] as RawStats);
    return entry as DirEntry as E;
  }

  /**
   * Goes back to the first entry, of the directory as it is now. Earlier results of `tell` become
   * invalid.
   */
  rewind(): Promise<void> {
    return this.#stream.call("rewinddir", (io) => this.#stream.cursor.rewind(io));
  }

  /** The synchronous form of `rewind`. */
  rewindSync(): void {
    this.#stream.callSync("rewinddir", (io) => this.#stream.cursor.rewind(io));
  }

  /** The position, for `seek` on this stream. */
  tell(): Promise<number> {
    return this.#stream.call("telldir", () => wait(this.#stream.cursor.tell()));
  }

  /** The synchronous form of `tell`. */
  tellSync(): number {
    this.#stream.checkIdle("telldir");
    return this.#stream.cursor.tell();
  }

  /** Goes to a position that `tell` gave. Another position fails with EINVAL. */
  seek(position: number): Promise<void> {
    return this.#stream.call("seekdir", (io) => this.#seek(io, position));
  }

  /** The synchronous form of `seek`. */
  seekSync(position: number): void {
    this.#stream.callSync("seekdir", (io) => this.#seek(io, position));
  }

  #seek(io: Io, position: number): Steps<void> {
    if (!Number.isInteger(position)) throw new TypeError("A position must be a whole number");
    return this.#stream.cursor.seek(io, position);
  }

  /** Closes the stream, after the calls that are pending. */
  close(): Promise<void> {
    return this.#stream.close();
  }

  /** The synchronous form of `close`. */
  closeSync(): void {
    this.#stream.closeSync();
  }

  /** Reads on from the current position. The stream stays open. */
  [Symbol.iterator](): IterableIterator<E> {
    return {
      next: () => resultOf(this.readSync()),
      [Symbol.iterator](): IterableIterator<E> {
        return this;
      },
    };
  }

  /** Reads on from the current position. The stream stays open. */
  [Symbol.asyncIterator](): AsyncIterableIterator<E> {
    return {
      next: () => this.read().then(resultOf),
      [Symbol.asyncIterator](): AsyncIterableIterator<E> {
        return this;
      },
    };
  }

  /** Closes the stream unless it is closed. */
  [Symbol.dispose](): void {
    if (!this.#stream.closed) this.closeSync();
  }

  /**
   * Closes the stream unless it is closed. If a call hangs, the close finishes later, in the
   * background.
   */
  async [Symbol.asyncDispose](): Promise<void> {
    const { closed, isBusy } = this.#stream;
    if (!closed) await (isBusy ? withTimeout(this.close()) : this.close());
  }
}

function resultOf<E>(entry: E | null): IteratorResult<E> {
  return entry ? { value: entry, done: false } : { value: undefined, done: true };
}
