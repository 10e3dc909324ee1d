import type { RawStats } from "../core/backend.ts";
import type { Io, Opened } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { DOTS } from "../core/entry.ts";
import { NO_ENTRIES, type Page, select } from "../core/page.ts";
import type { Steps } from "../core/steps.ts";
import { isMissing, MissedEntries } from "../core/vanished.ts";

/** A batch in which every entry has its stats. */
export interface StatBatch extends Page {
  readonly stats: readonly RawStats[];
}

/** Reads one pass over a directory for `stats: true`. */
export class StatReader {
  readonly #dir: Opened;
  readonly #missed = new MissedEntries();
  /** A failure that came amid some entries, which go first. */
  #failure: DirError | undefined;

  constructor(dir: Opened) {
    this.#dir = dir;
  }

  *dots(io: Io): Steps<StatBatch> {
    const dir = this.#dir;
    return {
      ...DOTS,
      stats: [yield* io.statAt(dir, "", true), yield* io.statAt(dir, "..", false)],
    };
  }

  *read(io: Io, from?: bigint): Steps<StatBatch | null> {
    if (this.#failure) throw this.#failure;
    const batch = yield* io.read(this.#dir, from);
    const { names } = batch ?? NO_ENTRIES;
    const found = batch ? yield* io.lstatAll(this.#dir, batch, [...names.keys()]) : [];
    const kept: number[] = [];
    for (const [index, result] of found.entries()) {
      if (!(result instanceof DirError)) kept.push(index);
      else if (!isMissing(result)) this.#failure ??= result;
      else this.#missed.add(this.#dir.path, names[index]!, result);
    }
    const isOver = batch === null || batch.last === true;
    if (isOver || this.#missed.isFull) {
      this.#failure ??= (yield* this.#missed.confirm(io))[0];
    }
    if (batch === null && !this.#failure) return null;
    const stats = kept.map((index) => found[index] as RawStats);
    const types = stats.map(({ type }) => type);
    return { ...select(batch ?? NO_ENTRIES, kept), types, stats, last: isOver && !this.#failure };
  }
}
