import type { Batch, EntryType, RawStats } from "./backend.ts";

/**
 * Some entries of a directory, to be taken one at a time. It is a `Batch` that need not make
 * arrays of its names and types.
 */
export interface Page {
  /** Moves on to the next entry, and gives its name. */
  next(): string | undefined;
  /** Of that entry: its type, what `ino` takes for it, and its stats if all have theirs. */
  readonly type: EntryType;
  readonly key: number;
  readonly stats: RawStats | undefined;
  readonly ino: Batch["ino"];
  /** Whether nothing follows. */
  readonly isLast: boolean;
  /** Whether every entry has its stats. */
  readonly hasStats: boolean;
  has(type: "unknown" | "symlink"): boolean;
  /** False only if no name has a text, which is one of ASCII that the expression finds. */
  mayHold(text: RegExp): boolean;
  /** All its entries. */
  toBatch(): Batch;
}

export class BatchPage implements Page {
  key = -1;
  readonly ino: Batch["ino"];
  readonly isLast: boolean;
  readonly #batch: Batch;

  constructor(batch: Batch) {
    this.ino = batch.ino;
    this.isLast = batch.last === true;
    this.#batch = batch;
  }

  next(): string | undefined {
    const { names } = this.#batch;
    return this.key + 1 < names.length ? names[++this.key] : undefined;
  }

  get type(): EntryType {
    return this.#batch.types[this.key]!;
  }

  get stats(): RawStats | undefined {
    return this.#batch.stats?.[this.key] as RawStats | undefined;
  }

  get hasStats(): boolean {
    const { names, stats = [] } = this.#batch;
    return stats.length >= names.length && stats.every((it) => "ino" in it);
  }

  has(type: EntryType): boolean {
    return this.#batch.types.includes(type);
  }

  mayHold(text: RegExp): boolean {
    return this.#batch.names.some((name) => text.test(name));
  }

  toBatch(): Batch {
    return this.#batch;
  }
}

export const NO_ENTRIES: Batch = { names: [], types: [], last: true };
export const NO_PAGE: Page = /* @__PURE__ */ new BatchPage(NO_ENTRIES);
