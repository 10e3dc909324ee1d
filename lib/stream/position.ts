import type { Batch } from "../core/backend.ts";
import { type Io, type Opened, rewindHandle } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { DOTS } from "../core/entry.ts";
import type { Steps } from "../core/steps.ts";
import { StatReader } from "./stat_reader.ts";

/** A batch, and where it stands in its stream. */
export interface Chunk {
  readonly batch: Batch;
  /** The position of its first entry. A chunk has one position more than entries: its end. */
  readonly start: number;
  /**
   * What comes next, if that is settled: a chunk, the end, or a failure. A failure stays, because
   * a runtime may have dropped entries with it. A batch that has `next` links to no chunk.
   */
  following?: Chunk | null | DirError;
  kept?: boolean;
  /** Whether it holds the dot entries. */
  readonly isDots?: boolean;
}

const NOTHING: Batch = { names: [], types: [] };

/**
 * The position of a stream, and the buffer behind it. Position 0 is an empty chunk, the dot entries
 * are the next, and the backend's batches follow.
 *
 * `tell` keeps the current chunk, so `seek` comes back to the very entry, whatever happened to the
 * directory since. From there the backend's `next` leads on, or else the links between chunks.
 */
export class Cursor {
  chunk: Chunk = { batch: NOTHING, start: 0 };
  index = 0;
  /** The number of entries on the chunk. `index < limit` means that one is at hand. */
  limit = 0;
  readonly #dir: Opened;
  #midway: boolean;
  #kept: Chunk[] = [];
  #unusedPosition = 1;
  /** The chunk after which the handle stands. */
  #frontier: Chunk | undefined;

  /** Set for `stats: true`. */
  #reader: StatReader | undefined;
  readonly #statsDots: boolean;

  constructor(
    dir: Opened,
    { stats = false, dots = false }: { stats?: boolean | undefined; dots?: boolean | undefined },
  ) {
    this.#dir = dir;
    this.#reader = stats ? new StatReader(dir) : undefined;
    this.#statsDots = stats && dots;
    this.#midway = dir.handle.midway ?? false;
  }

  /** Whether every entry has its stats. */
  get hasStats(): boolean {
    return this.#reader !== undefined && this.chunk.batch.stats !== undefined;
  }

  /** Moves on until an entry is at hand. False at the end. */
  *advance(io: Io, dots: boolean): Steps<boolean> {
    while (this.index >= this.limit || (!dots && this.chunk.isDots)) {
      const { chunk } = this;
      const following = chunk.following === undefined
        ? yield* this.#load(io, chunk)
        : chunk.following;
      if (following === null) return false;
      if (following instanceof DirError) throw following;
      this.#enter(following, 0);
    }
    return true;
  }

  *#load(io: Io, after: Chunk): Steps<Chunk | null | DirError> {
    const hasDots = after.start === 0 && !this.#midway;
    let loaded: Chunk | null = null;
    let dots: Batch = DOTS;
    try {
      const from = after === this.#frontier ? undefined : after.batch.next;
      this.#frontier = undefined;
      if (from !== undefined) this.#reader &&= new StatReader(this.#dir);
      const batch = yield* this.#reader?.read(io, from) ?? io.read(this.#dir, from);
      if (hasDots && this.#statsDots) dots = yield* this.#reader!.dots(io);
      if (batch) {
        loaded = this.#frontier = this.#newChunk(batch);
        if (batch.last) loaded.following = null;
      }
    } catch (error) {
      return after.following = error as DirError;
    }
    // The dots wait for the first real read, so that it fails and sets the access time as in C.
    if (hasDots) {
      loaded = {
        ...this.#newChunk({ ...dots, ...this.#dir.handle.dots }),
        isDots: true,
        following: loaded,
      };
    }
    if (loaded === null || after.batch.next === undefined) after.following = loaded;
    return loaded;
  }

  #newChunk(batch: Batch): Chunk {
    const start = this.#unusedPosition;
    this.#unusedPosition += batch.names.length + 1;
    return { batch, start };
  }

  #enter(chunk: Chunk, index: number): void {
    this.chunk = chunk;
    this.index = index;
    this.limit = chunk.batch.names.length;
  }

  tell(): number {
    if (!this.chunk.kept) this.#kept.push(this.chunk);
    this.chunk.kept = true;
    return this.chunk.start + this.index;
  }

  *seek(io: Io, position: number): Steps<void> {
    const chunk = this.#kept.findLast(({ start, batch }) =>
      position >= start && position <= start + batch.names.length
    );
    if (chunk) return this.#enter(chunk, position - chunk.start);
    if (position === 0) return yield* this.rewind(io);
    throw new DirError("EINVAL", {
      syscall: "seekdir",
      path: this.#dir.path,
      detail: `tell has not given the position ${position} since the last rewind`,
    });
  }

  *rewind(io: Io): Steps<void> {
    this.clear();
    try {
      yield* rewindHandle(io, this.#dir);
    } catch (error) {
      throw this.chunk.following = error as DirError;
    }
  }

  clear(): void {
    this.#enter({ batch: NOTHING, start: 0 }, 0);
    this.#kept = [];
    this.#frontier = undefined;
    this.#midway = false;
    this.#reader &&= new StatReader(this.#dir);
  }
}
