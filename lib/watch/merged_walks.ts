// Gives the entries of a glob's sorted walks as one sequence, in the order of `comparePaths`. A walk
// begins only when that order has come to its start, so few are ever open at once.

import { comparePaths } from "../core/path_order.ts";
import type { Steps } from "../core/steps.ts";
import type { Walk } from "../glob/search.ts";
import { runOf } from "../stream/source.ts";
import { sorted } from "../walk/sort.ts";
import { Feed, forEachEntry } from "./feed.ts";
import type { ChangedEntry } from "./options.ts";

interface OpenWalk {
  readonly feed: Feed<ChangedEntry>;
  /** Its next entry, if that is known. */
  head: ChangedEntry | undefined;
}

function byPath(a: { relativePath: string }, b: { relativePath: string }): number {
  return comparePaths(a.relativePath, b.relativePath);
}

/** Of walks that overlap, the first to come to a file yields it. So they run in the glob's order. */
function* inMemory(walks: readonly Walk[], startAfter: string | undefined): Steps<void> {
  const entries: ChangedEntry[] = [];
  const keep = (entry: ChangedEntry): undefined => {
    const isLeft = startAfter === undefined || comparePaths(entry.relativePath, startAfter) > 0;
    if (isLeft) entries.push(entry);
  };
  for (const walk of walks) yield* forEachEntry(walk.run(), keep);
  yield runOf(yield* sorted(entries, byPath));
}

export class MergedWalks {
  readonly #startAfter: string | undefined;
  /** Those that have not begun, the first last. */
  readonly #waiting: Walk[];
  #open: OpenWalk[];

  constructor(walks: readonly Walk[], startAfter: string | undefined) {
    const overlapping = walks.filter(({ overlaps }) => overlaps);
    this.#startAfter = startAfter;
    this.#waiting = walks.filter(({ overlaps }) => !overlaps).sort(byPath).reverse();
    this.#open = [{ feed: new Feed(inMemory(overlapping, startAfter)), head: undefined }];
  }

  get isOver(): boolean {
    return this.#open.length + this.#waiting.length === 0;
  }

  /** The next entry, if that is known with no wait. Otherwise `refill` is due. */
  take(): ChangedEntry | undefined {
    let first: OpenWalk | undefined;
    for (let i = 0; i < this.#open.length; i++) {
      const walk = this.#open[i]!;
      walk.head ??= walk.feed.take();
      if (walk.head === undefined) return undefined;
      if (first === undefined || byPath(walk.head, first.head!) < 0) first = walk;
    }
    const entry = first?.head;
    const next = this.#waiting.at(-1);
    if (entry === undefined || (next && byPath(next, entry) <= 0)) return undefined;
    first!.head = undefined;
    return entry;
  }

  *refill(): Steps<void> {
    const dry = this.#open.find(({ head }) => head === undefined);
    if (dry === undefined) {
      const feed = new Feed<ChangedEntry>(this.#waiting.pop()!.run(this.#startAfter));
      this.#open.push({ feed, head: undefined });
    } else if (!(yield* dry.feed.refill())) this.#open = this.#open.filter((it) => it !== dry);
  }

  *close(): Steps<void> {
    for (const { feed } of this.#open) yield* feed.close();
  }
}
