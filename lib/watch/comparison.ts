// The work of `changesSince`: merges a sorted glob with the states of the last scan, as both stream.

import { comparePaths } from "../core/path_order.ts";
import type { Steps } from "../core/steps.ts";
import { Search } from "../glob/search.ts";
import { runOf } from "../stream/source.ts";
import { Gaps } from "./gaps.ts";
import { MergedWalks } from "./merged_walks.ts";
import type { ChangedEntry, EntryState, ScanResult } from "./options.ts";
import type { PreviousStates } from "./previous_states.ts";
import type { Request } from "./request.ts";
import { differInType, isRacy, Stamper } from "./stamps.ts";

/** The most results that are made before the caller gets the first of them. */
const MOST_AHEAD = 128;

export class Comparison {
  readonly #request: Request;
  readonly #previous: PreviousStates;
  readonly #gaps = new Gaps();
  #results: ScanResult[] = [];
  /** The next entry, and whether it has still to pass `filter`. */
  #entry: ChangedEntry | undefined;
  #isUnfiltered = false;

  constructor(request: Request, previous: PreviousStates) {
    this.#request = request;
    this.#previous = previous;
  }

  /** Yields runs of results, and in an async call promises. */
  *run(): Steps<void> {
    const { io, query, settings, comparesCtime } = this.#request;
    const previous = this.#previous;
    const stamper = new Stamper(io.backend, comparesCtime);
    const onGap = (relativePath: string): void => this.#gaps.add(relativePath);
    let walks: MergedWalks | undefined;
    try {
      yield* this.#request.expectCwd();
      const search = new Search(io, query, { ...settings, looksAhead: true, onGap });
      walks = new MergedWalks(yield* search.walks(), settings.startAfter);
      while (this.#entry || !walks.isOver || !previous.isOver) {
        const work = this.#compareSome(walks, stamper);
        yield runOf(this.#results);
        this.#results = [];
        if (work) yield* work;
      }
    } finally {
      if (walks) yield* walks.close();
      yield* previous.close();
    }
  }

  /** Makes the results that take no wait and no callback. Gives the steps that must come next. */
  #compareSome(walks: MergedWalks, stamper: Stamper): Steps<void> | undefined {
    const previous = this.#previous;
    while (this.#results.length < MOST_AHEAD) {
      const old = previous.head;
      if (old === undefined && !previous.isOver) return previous.refill();
      if (this.#entry === undefined && !walks.isOver) {
        this.#entry = walks.take();
        if (this.#entry === undefined) return walks.refill();
        this.#isUnfiltered = this.#request.filter !== undefined;
      }
      const entry = this.#entry;
      if (entry === undefined && old === undefined) break;
      if (this.#isUnfiltered) return this.#filter(entry!);
      const order = orderOf(old, entry);
      if (order <= 0) previous.advance();
      if (order >= 0) this.#entry = undefined;
      if (order < 0) this.#addAbsent(old!);
      else this.#addPresent(order === 0 ? old : undefined, entry!, stamper);
      this.#gaps.forgetBefore(order < 0 ? old!.path : entry!.relativePath);
    }
    return undefined;
  }

  *#filter(entry: ChangedEntry): Steps<void> {
    this.#isUnfiltered = false;
    if (!(yield* this.#request.passes(entry))) this.#entry = undefined;
  }

  #addAbsent(state: EntryState): void {
    const relativePath = state.path;
    const path = this.#request.pathOf(relativePath);
    this.#results.push(
      this.#gaps.covers(relativePath)
        ? { kind: "unknown", path, relativePath, state }
        : { kind: "remove", path, relativePath },
    );
  }

  #addPresent(old: EntryState | undefined, entry: ChangedEntry, stamper: Stamper): void {
    const { path, relativePath } = entry;
    const stamp = stamper.stampOf(entry.type, entry.stats);
    let kind: "add" | "change" | "same" = "change";
    if (old === undefined) kind = "add";
    else if (old.stamp === stamp && !isRacy(stamp)) kind = "same";
    else if (differInType(old.stamp, stamp)) {
      // A link whose target cannot be stat-ed only seems to have changed its type.
      if (entry.isSymlink && this.#gaps.covers(relativePath)) return this.#addAbsent(old);
      this.#results.push({ kind: "remove", path, relativePath });
      kind = "add";
    }
    this.#results.push({ kind, path, relativePath, entry, state: { path: relativePath, stamp } });
  }
}

/** Which comes first. One of the two may have ended. */
function orderOf(old: EntryState | undefined, entry: ChangedEntry | undefined): number {
  if (old === undefined) return 1;
  if (entry === undefined) return -1;
  return old.path === entry.relativePath ? 0 : comparePaths(old.path, entry.relativePath);
}
