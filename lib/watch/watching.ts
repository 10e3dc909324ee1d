// The work of `watch`. An event of the system is only a hint: it puts a directory in doubt, and a
// round then reads that again, by the glob's own guide. Chores do the same by the clock. What is
// reported always comes from such a reading.
//
// Nothing is read until the caller asks for the next batch. Meanwhile doubts gather, at most one for
// each directory, so a slow caller gets merged batches.

import type { OpenHints } from "../backends/hints/choice.ts";
import { alarm } from "../backends/host/event_loop.ts";
import { type Steps, wait } from "../core/steps.ts";
import { runOf } from "../stream/source.ts";
import type { ErrorHandler } from "../walk/error_handler.ts";
import { Batch } from "./batch.ts";
import { type Chore, type Chores, choresFor } from "./chores.ts";
import type { FailureLog } from "./failure_log.ts";
import { Outcome } from "./outcome.ts";
import type { Request } from "./request.ts";
import { Round } from "./round.ts";
import { LAG_MS } from "./stamps.ts";
import {
  addDoubt,
  ALL_AFRESH,
  type Doubt,
  type Doubts,
  ITSELF,
  WatchedDirectory,
} from "./watched_directory.ts";
import { Watches } from "./watches.ts";

/** How long a hint waits for more. The file that it is about has then settled. */
const GATHER_MS = LAG_MS + 1;
/** The most rounds that go into one batch. They are enough to tell a failure from a race. */
const MOST_ROUNDS = 6;
/** A timer takes no longer time. */
const LONGEST_SLEEP_MS = 2 ** 30;

export interface WatchSettings {
  readonly interval: number | undefined;
  readonly openHints: OpenHints;
  /** The request reports to this, which decides what goes on to the caller's `onError`. */
  readonly log: FailureLog;
  readonly errors: ErrorHandler | undefined;
}

export class Watching {
  readonly #request: Request;
  readonly #settings: WatchSettings;
  readonly #top = new WatchedDirectory(undefined, "", { path: "", relativePath: ".", prefix: "" });
  readonly #watches: Watches;
  readonly #chores: Chores;
  /** The doubts that wait for a round, and when that is due, by `performance.now()`. */
  #doubts: Doubts = new Map();
  #dueAt = Infinity;
  /** The directories that have racy stamps, and when they should be read again, by `Date.now()`. */
  readonly #unsettled = new Map<WatchedDirectory, number>();
  #wake: (() => void) | undefined;
  #isFirstRound = true;

  private constructor(request: Request, settings: WatchSettings) {
    const onDoubt = (directory: WatchedDirectory, doubt: Doubt): void =>
      this.#doubtSoon(directory, doubt, GATHER_MS);
    this.#request = request;
    this.#settings = settings;
    this.#watches = new Watches(request, this.#top, settings.openHints, onDoubt);
    this.#chores = choresFor(request, this.#top, this.#watches.source, settings.interval);
  }

  /** Yields promises, and runs that have one batch or none. It ends only by a failure. */
  static *run(request: Request, settings: WatchSettings): Steps<void> {
    yield* request.expectCwd();
    const watching = new Watching(request, settings);
    try {
      yield* watching.#yieldBatches();
    } finally {
      yield* wait(watching.#watches.source?.close());
    }
  }

  *#yieldBatches(): Steps<void> {
    const pathOf = (relativePath: string): string => this.#request.pathOf(relativePath);
    const first = yield* this.#gather(new Map([[this.#top, ALL_AFRESH]]), this.#chores.rescan);
    yield runOf([first.changes(pathOf)]);
    while (true) {
      const chore = yield* this.#sleepUntilDue();
      const doubts = chore ? yield* this.#begin(chore) : this.#takeDoubts();
      const batch = doubts.size > 0 ? yield* this.#gather(doubts, chore) : undefined;
      const changes = batch?.changes(pathOf) ?? [];
      yield runOf(changes.length > 0 ? [changes] : []);
    }
  }

  #doubtSoon(directory: WatchedDirectory, doubt: Doubt, ms: number): void {
    addDoubt(this.#doubts, directory, doubt);
    if (this.#dueAt < Infinity) return;
    this.#dueAt = performance.now() + ms;
    this.#wake?.();
  }

  /** Those that wait, and those whose stamps have settled. */
  #takeDoubts(): Doubts {
    const doubts = this.#doubts;
    const now = Date.now();
    for (const [directory, settlesAt] of this.#unsettled) {
      if (settlesAt > now) continue;
      addDoubt(doubts, directory, ITSELF);
      this.#unsettled.delete(directory);
    }
    this.#doubts = new Map();
    this.#dueAt = Infinity;
    return doubts;
  }

  /** The doubts that a chore should read now. */
  *#begin(chore: Chore): Steps<Doubts> {
    const doubts = yield* chore.doubts();
    if (chore !== this.#chores.check) return doubts;
    for (const [directory, doubt] of doubts) this.#doubtSoon(directory, doubt, 0);
    return new Map();
  }

  #msUntilSettled(): number {
    let first = Infinity;
    for (const settlesAt of this.#unsettled.values()) first = Math.min(first, settlesAt);
    return first - Date.now();
  }

  /** Gives the chore that is due, or nothing if it is the turn of the doubts that wait. */
  *#sleepUntilDue(): Steps<Chore | undefined> {
    while (true) {
      const now = performance.now();
      // Where everything is polled, the next rescan sees what has settled.
      const settledAt = this.#watches.source ? now + this.#msUntilSettled() : Infinity;
      let dueAt = Math.min(this.#dueAt, settledAt);
      let next: Chore | undefined;
      for (const chore of this.#chores.all) {
        if (!chore.isNeeded || chore.dueAt >= dueAt) continue;
        dueAt = chore.dueAt;
        next = chore;
      }
      if (dueAt <= now) return next;
      yield* this.#sleep(dueAt - now);
    }
  }

  /** It ends early at the first hint, and throws at an abort. */
  *#sleep(ms: number): Steps<void> {
    const signal = this.#request.io.signal!;
    signal.throwIfAborted();
    let wake = (): void => {};
    const woken = new Promise<void>((resolve) => wake = resolve);
    const cancel = alarm(Math.min(Math.ceil(ms), LONGEST_SLEEP_MS), wake, true);
    signal.addEventListener("abort", wake);
    this.#wake = wake;
    yield woken;
    this.#wake = undefined;
    signal.removeEventListener("abort", wake);
    cancel();
    signal.throwIfAborted();
  }

  /** Runs a round, and those that must follow it at once. */
  *#gather(doubts: Doubts, chore: Chore | undefined): Steps<Batch> {
    const batch = new Batch();
    const began = performance.now();
    let outcome = yield* this.#read(doubts, batch);
    chore?.plan(performance.now() - began, outcome.names);
    for (let rounds = 1; rounds < MOST_ROUNDS; rounds++) {
      // A file that is racy would be reported once more when it has settled.
      const waits = rounds === 1 && settlesSoon(outcome);
      if (!waits && outcome.doubts.size === 0) break;
      // The two clocks may be a millisecond apart.
      const end = performance.now() + (waits ? GATHER_MS + 1 : 0);
      while (performance.now() < end) yield* this.#sleep(end - performance.now());
      outcome = yield* this.#read(this.#takeDoubts(), batch);
    }
    return batch;
  }

  *#read(doubts: Doubts, batch: Batch): Steps<Outcome> {
    const { log, errors } = this.#settings;
    const round = new Round(this.#request, this.#watches, log, doubts);
    this.#watches.isReading = true;
    const outcome = new Outcome(yield* round.run(this.#top, this.#isFirstRound), batch);
    this.#watches.isReading = false;
    this.#isFirstRound = false;
    for (const [directory, doubt] of outcome.doubts) this.#doubtSoon(directory, doubt, GATHER_MS);
    for (const [directory, at] of outcome.unsettled) this.#unsettled.set(directory, at);
    for (const directory of outcome.touched) {
      for (const chore of this.#chores.all) chore.note(directory);
      if (directory.isDropped) this.#unsettled.delete(directory);
    }
    for (const { error, gap } of outcome.news) {
      if (errors) errors.call(error);
      else if (gap !== undefined) throw error;
    }
    if (errors) yield* errors.settle(this.#request.io.signal);
    return outcome;
  }
}

function settlesSoon({ unsettled }: Outcome): boolean {
  const soon = Date.now() + LAG_MS + 1;
  return [...unsettled.values()].some((settlesAt) => settlesAt <= soon);
}
