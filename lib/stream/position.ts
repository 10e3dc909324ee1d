import type { Batch } from "../core/backend.ts";
import type { Io, Opened } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { DOTS } from "../core/entry.ts";
import type { Steps } from "../core/twins.ts";
import { StatReader } from "./stat_reader.ts";

/** A batch, and where it stands in its stream. */
export interface Page {
  readonly batch: Batch;
  /** The position of its first entry. A page has one position more than entries: its end. */
  readonly start: number;
  /**
   * What comes next, if that is settled: a page, the end, or a failure. A failure stays, because
   * a runtime may have dropped entries with it. A batch that has `next` links to no page.
   */
  following?: Page | null | DirError;
  kept?: boolean;
  /** Whether it holds the dot entries. */
  readonly isDots?: boolean;
}

const NOTHING: Batch = { names: [], types: [] };

/**
 * The position of a stream, and the buffer behind it. Position 0 is an empty page, the dot entries
 * are the next, and the backend's batches follow.
 *
 * `tell` keeps the current page, so `seek` comes back to the very entry, whatever happened to the
 * directory since. From there the backend's `next` leads on, or else the links between pages.
 */
export class Cursor {
  page: Page = { batch: NOTHING, start: 0 };
  index = 0;
  /** The number of entries on the page. `index < limit` means that one is at hand. */
  limit = 0;
  readonly #dir: Opened;
  #midway: boolean;
  #kept: Page[] = [];
  #unusedPosition = 1;
  /** The page after which the handle stands. */
  #frontier: Page | undefined;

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
    return this.#reader !== undefined && this.page.batch.stats !== undefined;
  }

  /** Moves on until an entry is at hand. False at the end. */
  *advance(io: Io, dots: boolean): Steps<boolean> {
    while (this.index >= this.limit || (!dots && this.page.isDots)) {
      const { page } = this;
      const following = page.following === undefined ? yield* this.#load(io, page) : page.following;
      if (following === null) return false;
      if (following instanceof DirError) throw following;
      this.#enter(following, 0);
    }
    return true;
  }

  *#load(io: Io, after: Page): Steps<Page | null | DirError> {
    const hasDots = after.start === 0 && !this.#midway;
    let loaded: Page | null = null;
    let dots: Batch = DOTS;
    try {
      const from = after === this.#frontier ? undefined : after.batch.next;
      this.#frontier = undefined;
      if (from !== undefined) this.#reader &&= new StatReader(this.#dir);
      const batch = yield* this.#reader?.read(io, from) ?? io.read(this.#dir, from);
      if (hasDots && this.#statsDots) dots = yield* this.#reader!.dots(io);
      if (batch) {
        loaded = this.#frontier = this.#newPage(batch);
        if (batch.last) loaded.following = null;
      }
    } catch (error) {
      return after.following = error as DirError;
    }
    // The dots wait for the first real read, so that it fails and sets the access time as in C.
    if (hasDots) {
      loaded = {
        ...this.#newPage({ ...dots, ...this.#dir.handle.dots }),
        isDots: true,
        following: loaded,
      };
    }
    if (loaded === null || after.batch.next === undefined) after.following = loaded;
    return loaded;
  }

  #newPage(batch: Batch): Page {
    const start = this.#unusedPosition;
    this.#unusedPosition += batch.names.length + 1;
    return { batch, start };
  }

  #enter(page: Page, index: number): void {
    this.page = page;
    this.index = index;
    this.limit = page.batch.names.length;
  }

  tell(): number {
    if (!this.page.kept) this.#kept.push(this.page);
    this.page.kept = true;
    return this.page.start + this.index;
  }

  *seek(io: Io, position: number): Steps<void> {
    const page = this.#kept.findLast(({ start, batch }) =>
      position >= start && position <= start + batch.names.length
    );
    if (page) return this.#enter(page, position - page.start);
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
      yield* io.rewind(this.#dir);
    } catch (error) {
      throw this.page.following = error as DirError;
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
