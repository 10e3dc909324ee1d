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

/** An async open that has not ended. */
interface Opening {
  readonly scan: Scan;
  readonly pending: BegunChild;
  isTaken: boolean;
}

export class BackendScanner implements FallbackScanner {
  readonly longestWay = 0;
  descriptors = 0;
  readonly #io: Io;
  readonly #settings: ScanSettings;
  /** The oldest first. */
  readonly #openings: Opening[] = [];
  #ended: Scan[] = [];
  #wake: (() => void) | undefined;
  #isCancelled = false;

  constructor(io: Io, settings: ScanSettings) {
    this.#io = io;
    this.#settings = settings;
  }

  take(backlog: Backlog, room: number): void {
    const wanted = this.#io.sync ? Math.min(MOST_AT_A_TIME, backlog.size + 1 >> 1) : MOST_AHEAD;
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
    try {
      let pending: PendingChild | undefined;
      if (from) pending = from.handle!.openChild!(request);
      else if (scan.depth > 0) pending = this.#io.backend.openAhead?.(request);
      this.#await(scan, pending ?? this.#open(scan));
    } catch (error) {
      this.#fail(scan, error);
    }
  }

  #open({ path }: Scan): PendingChild {
    const steps = openAndRead(this.#io, path);
    return this.#io.sync ? { take: () => runSync(steps), cancel: ignore } : begunChild(run(steps));
  }

  #await(scan: Scan, pending: BegunChild): void {
    if (this.#io.sync) return this.#succeed(scan, pending.take() as Child);
    const opening: Opening = { scan, pending, isTaken: false };
    const take = (): void => this.#take(opening);
    this.#openings.push(opening);
    pending.outcome?.then(take, take);
  }

  #take(opening: Opening): void {
    if (this.#isCancelled) return;
    const { scan, pending } = opening;
    opening.isTaken = true;
    const end = (child: Child | undefined, error?: unknown): void => {
      this.#openings.splice(this.#openings.indexOf(opening), 1);
      try {
        if (child === undefined) throw error;
        this.#succeed(scan, child);
      } catch (failure) {
        this.#fail(scan, failure);
      }
    };
    try {
      Promise.resolve(pending.take()).then(end, (error) => end(undefined, error));
    } catch (error) {
      end(undefined, error);
    }
  }

  #succeed(scan: Scan, { handle, batch }: Child): void {
    scan.handle = handle;
    scan.page = new BatchPage(batch ?? NO_ENTRIES, !batch || !handle || batch.last === true);
    this.#ended.push(scan);
    this.#wake?.();
  }

  #fail(scan: Scan, error: unknown): void {
    const isRaw = !(error instanceof DirError);
    const isAboutPath = codeOf(error) === "EACCES" || codeOf(error) === "ENAMETOOLONG";
    // Only `Io` knows that the caller's relative path may work where the absolute one fails.
    if (isRaw && isAboutPath && !scan.from && scan.way !== scan.path && !this.#isCancelled) {
      try {
        return this.#await(scan, this.#open(scan));
      } catch (again) {
        return this.#fail(scan, again);
      }
    }
    scan.failure = isRaw ? toDirError(error, "opendir", scan.path) : error;
    this.#ended.push(scan);
    this.#wake?.();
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
    const oldest = this.#openings.find(({ pending }) => pending.outcome === undefined);
    const woken = new Promise<void>((resolve) => this.#wake = resolve);
    if (oldest && !oldest.isTaken) this.#take(oldest);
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
    const untaken = this.#openings.filter(({ isTaken }) => !isTaken);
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

function* openAndRead(io: Io, path: string): Steps<Child> {
  const handle = yield* io.open(path, true);
  try {
    return { handle, batch: yield* io.read({ path, handle }) };
  } catch (error) {
    yield* io.discard({ path, handle });
    throw error;
  }
}
