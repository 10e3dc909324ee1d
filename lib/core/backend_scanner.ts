// A scanner on any backend. It opens each directory by itself: with `openChild`, or else with
// `openAhead`, or else with `open` and `read`.

import type { Child, ChildRequest, PendingChild } from "./backend.ts";
import type { Io } from "./backend_calls.ts";
import { codeOf, DirError, toDirError } from "./dir_error.ts";
import { BatchPage, NO_ENTRIES } from "./page.ts";
import {
  type Backlog,
  type FallbackScanner,
  NO_SCANS,
  type Scan,
  type ScanSettings,
} from "./scanner.ts";
import { ignore, later, run, runSync, type Steps } from "./twins.ts";

/** The most directories that an async walk opens ahead of need, and a sync one at a time. */
const MOST_AHEAD = 64, MOST_AT_A_TIME = 8;
/** Up to so many directories can hang without holding back any that have been read. */
const FEW = 8;

/** A child whose end can be seen without `take`, after which it could not be cancelled. */
interface BegunChild extends PendingChild {
  readonly outcome?: Promise<Child>;
}

/** For our own backends: the `PendingChild` of an async open that is under way. */
export function begunChild(outcome: Promise<Child>): BegunChild {
  outcome.catch(ignore);
  return {
    outcome,
    take: () => outcome,
    cancel: () => outcome.then(({ handle }) => handle?.close()).catch(ignore),
  };
}

/** An async open that has been neither taken nor cancelled. */
interface Opening {
  readonly scan: Scan;
  readonly pending: BegunChild;
}

export class BackendScanner implements FallbackScanner {
  readonly longestWay = 0;
  descriptors = 0;
  readonly #io: Io;
  readonly #settings: ScanSettings;
  /** Our own backends' opens, each of which is taken when it has ended. */
  readonly #watched: Opening[] = [];
  /** Those of other backends, the oldest first, and whether the walk waits for one of them. */
  readonly #queued: Opening[] = [];
  #isTaking = false;
  #ended: Scan[] = [];
  #wake: (() => void) | undefined;
  #isCancelled = false;

  constructor(io: Io, settings: ScanSettings) {
    this.#io = io;
    this.#settings = settings;
  }

  take(backlog: Backlog, room: number): void {
    const wanted = this.#io.sync
      ? Math.min(MOST_AT_A_TIME, backlog.waiting.length + 1 >> 1)
      : MOST_AHEAD;
    const count = Math.min(room, wanted - this.descriptors);
    if (count <= 0) return;
    const scans = backlog.draw(count);
    for (let i = 0; i < scans.length; i++) this.begin(scans[i]!);
  }

  begin(scan: Scan): void {
    const { sync, stats, signal, keepsAll } = this.#settings;
    const { from, way, follows: follow } = scan;
    const name = from ? way : scan.name;
    const path = from ? scan.path : way;
    const request: ChildRequest = { name, path, follow, read: true, sync, stats, keepsAll, signal };
    this.descriptors++;
    this.#open(scan, from || scan.depth > 0 ? request : undefined);
  }

  /** Without a request, it calls `open` and `read`. */
  #open(scan: Scan, request: ChildRequest | undefined): void {
    const io = this.#io;
    try {
      const pending = request &&
        (scan.from ? scan.from.handle!.openChild!(request) : io.backend.openAhead?.(request));
      if (!io.sync) {
        this.#watch({ scan, pending: pending ?? begunChild(run(openAndRead(io, scan))) });
      } else {
        const child = pending ? pending.take() as Child : runSync(openAndRead(io, scan));
        this.#succeed(scan, child);
      }
    } catch (error) {
      this.#fail(scan, error);
    }
  }

  #watch(opening: Opening): void {
    const { outcome } = opening.pending;
    (outcome ? this.#watched : this.#queued).push(opening);
    const take = (): void => {
      if (this.#isCancelled) return;
      this.#watched.splice(this.#watched.indexOf(opening), 1);
      this.#take(opening);
    };
    outcome?.then(take, take);
  }

  async #take({ scan, pending }: Opening): Promise<void> {
    try {
      this.#succeed(scan, await pending.take());
    } catch (error) {
      this.#fail(scan, error);
    }
    if (pending.outcome === undefined) this.#isTaking = false;
    // To wake the walk costs as much as a directory does, so while many are under way it waits for some.
    const underWay = this.#watched.length;
    if (underWay <= FEW || this.#isCancelled || this.#ended.length >= underWay >> 1) this.#wake?.();
  }

  #succeed(scan: Scan, { handle, batch }: Child): void {
    scan.handle = handle;
    scan.page = new BatchPage(batch ?? NO_ENTRIES, !batch || !handle || batch.last === true);
    this.#ended.push(scan);
  }

  #fail(scan: Scan, error: unknown): void {
    const isRaw = !(error instanceof DirError);
    const isAboutPath = codeOf(error) === "EACCES" || codeOf(error) === "ENAMETOOLONG";
    // Only `Io` knows that the caller's relative path may work where the absolute one fails.
    if (isRaw && isAboutPath && !scan.from && scan.way !== scan.path && !this.#isCancelled) {
      return this.#open(scan, undefined);
    }
    scan.failure = isRaw ? toDirError(error, "opendir", scan.path) : error;
    this.#ended.push(scan);
  }

  collect(): readonly Scan[] {
    const ended = this.#ended;
    if (ended.length === 0) return NO_SCANS;
    this.#ended = [];
    this.descriptors -= ended.length;
    return ended;
  }

  wait(): Promise<void> | undefined {
    if (this.#ended.length > 0 || this.descriptors === 0) return undefined;
    // Another backend's child is taken only when it is needed, so that the rest can be cancelled.
    const woken = new Promise<void>((resolve) => this.#wake = resolve);
    if (!this.#isTaking && this.#queued.length > 0) {
      this.#isTaking = true;
      this.#take(this.#queued.shift()!);
    }
    return woken;
  }

  cancel(): Promise<void> | undefined {
    this.#isCancelled = true;
    if (this.descriptors === 0) return undefined;
    if (!this.#io.sync) return run(this.#giveUp());
    runSync(this.#giveUp());
    return undefined;
  }

  *#giveUp(): Steps<void> {
    const untaken = [...this.#watched, ...this.#queued];
    const cancelled = untaken.map(({ pending }) => later(() => pending.cancel()));
    this.descriptors -= untaken.length;
    while (this.descriptors > 0) {
      if (this.#ended.length === 0) yield new Promise<void>((resolve) => this.#wake = resolve);
      for (const { handle, path } of this.collect()) {
        if (handle) yield* this.#io.discard({ handle, path });
      }
    }
    if (cancelled.length > 0) yield Promise.allSettled(cancelled);
  }

  closesAtOnce(): boolean {
    return false;
  }
}

function* openAndRead(io: Io, { path }: Scan): Steps<Child> {
  const handle = yield* io.open(path, true);
  try {
    return { handle, batch: yield* io.read({ path, handle }) };
  } catch (error) {
    yield* io.discard({ path, handle });
    throw error;
  }
}
