import type { Batch } from "../core/backend.ts";
import { caught, type Io, type Opened, type Parent } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { concat, type Page } from "../core/page.ts";
import type { Steps } from "../core/steps.ts";
import { PAUSE } from "../stream/source.ts";
import type { PackedStats } from "./packed_stats.ts";

/** A directory of up to so many entries is read to its end before the first is yielded. */
export const READ_WHOLE = 10_000;

/** A complete page of a huge directory in byte order, until it is due. */
export interface SortedPage {
  readonly page: Page;
  readonly stats: PackedStats | undefined;
}

export function unpack({ page, stats }: SortedPage): Page {
  return { ...page, stats: stats?.unpack() };
}

/** The entries of a directory after its current page: some in memory, and then its handle's. */
export class Remainder {
  /** Whether the handle has no more to give. */
  isRead: boolean;
  /** Why the directory could not be read to its end. */
  failure: DirError | undefined;
  /** Whether it is made of sorted pages. */
  isSorted = false;
  /** Each has the last first. */
  #pages: Page[] = [];
  #sortedPages: SortedPage[] = [];

  /** With a failure, the handle is not read again. */
  constructor(failure?: DirError) {
    this.isRead = failure !== undefined;
    this.failure = failure;
  }

  /** For a directory that has been read to its end. */
  static ended(): Remainder {
    const remainder = new Remainder();
    remainder.isRead = true;
    return remainder;
  }

  get isEmpty(): boolean {
    return this.isRead && this.#pages.length + this.#sortedPages.length === 0;
  }

  /** Takes the pages of a directory that has been read to its end and sorted. */
  keepSorted(pages: SortedPage[]): void {
    this.#sortedPages = pages.reverse();
    this.isSorted = true;
  }

  takeSorted(): Page {
    return unpack(this.#sortedPages.pop()!);
  }

  /** Gives the failure once: after the last page, or before the first of those that are sorted. */
  takeFailure(): DirError | undefined {
    if (!this.isEmpty && !this.isSorted) return undefined;
    const { failure } = this;
    this.failure = undefined;
    return failure;
  }

  /** Leaves out all the rest. */
  drop(): void {
    this.#pages = [];
    this.#sortedPages = [];
    this.isRead = true;
  }

  *#readBatch(io: Io, dir: Parent): Steps<Batch | undefined> {
    const batch = yield* caught(io.readBatch(dir as Opened));
    if (batch instanceof DirError) this.failure = batch;
    const isBatch = batch !== null && !(batch instanceof DirError);
    this.isRead = !isBatch || batch.last === true;
    return isBatch ? batch : undefined;
  }

  /** Gives `first` with what follows it, until that has more than `enough` entries or is all. */
  *extend(io: Io, dir: Parent, first: Page, enough: number): Steps<Page> {
    const batches = [first];
    for (let count = first.names.length; count <= enough && !this.isEmpty;) {
      const batch = this.#pages.pop() ?? (yield* this.#readBatch(io, dir));
      if (batch) batches.push(batch);
      count += batch?.names.length ?? 0;
      if (count > READ_WHOLE) yield PAUSE;
    }
    return concat(batches);
  }

  /** Reads all the rest into memory, so that the handle can be closed. */
  *buffer(io: Io, dir: Parent): Steps<void> {
    const batches: Batch[] = [];
    while (!this.isRead) {
      const batch = yield* this.#readBatch(io, dir);
      if (batch) batches.push(batch);
      yield PAUSE;
    }
    this.#pages = batches.reverse().concat(this.#pages);
  }
}
