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
} from "./scan.ts";
import { ignore, run, runSync, type Steps } from "./steps.ts";

/** The most directories that an async walk opens ahead of need, and a sync one at a time. */
const MOST_AHEAD = 64, MOST_AT_A_TIME = 8;
/** Up to so many directories can hang without holding back any that have been read. */
const FEW = 8;

/** For our own backends: the `PendingChild` of an async open that is under way. */
export function begunChild(outcome: Promise<Child>): PendingChild {
  outcome.catch(ignore);
  return {
    take: () => outcome,
    cancel: () => outcome.then(({ handle }) => handle?.close()).catch(ignore),
  };
}

export class BackendScanner implements FallbackScanner {
  readonly longestWay = 0;
  descriptors = 0;
  readonly #io: Io;
  readonly #settings: ScanSettings;
  /** One for each async open that is under way. A backend may leave its listeners on the signal. */
  readonly #opening: AbortController[] = [];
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
    this.descriptors++;
    this.#open(scan, scan.from !== undefined || scan.depth > 0);
  }

  /** Unless it is opened `asChild`, this calls `open` and `read`. */
  #open(scan: Scan, asChild: boolean): void {
    if (!this.#io.sync) {
      this.#openLater(scan, asChild);
      return;
    }
    try {
      const pending = asChild ? this.#request(scan, this.#io.signal) : undefined;
      this.#succeed(scan, pending ? pending.take() as Child : runSync(openAndRead(this.#io, scan)));
    } catch (error) {
      this.#fail(scan, error);
    }
  }

  #request(scan: Scan, signal: AbortSignal | undefined): PendingChild | undefined {
    const { sync, stats, keepsAll } = this.#settings;
    const { from, way, follows: follow } = scan;
    const name = from ? way : scan.name;
    const path = from ? scan.path : way;
    const request: ChildRequest = { name, path, follow, read: true, sync, stats, keepsAll, signal };
    return from ? from.handle!.openChild!(request) : this.#io.backend.openAhead?.(request);
  }

  /** A child is taken at once: a backend need not catch the failure of one that it has begun. */
  async #openLater(scan: Scan, asChild: boolean): Promise<void> {
    const opening = this.#opening;
    const controller = new AbortController();
    if (opening.push(controller) === 1) this.#io.signal?.addEventListener("abort", this.#abortAll);
    try {
      const pending = asChild ? this.#request(scan, controller.signal) : undefined;
      this.#succeed(scan, await (pending ? pending.take() : run(openAndRead(this.#io, scan))));
    } catch (error) {
      this.#fail(scan, error);
    }
    opening.splice(opening.indexOf(controller), 1);
    const underWay = opening.length;
    if (underWay === 0) this.#io.signal?.removeEventListener("abort", this.#abortAll);
    // To wake the walk costs as much as a directory does, so while many are under way it waits for some.
    if (underWay <= FEW || this.#isCancelled || this.#ended.length >= underWay >> 1) this.#wake?.();
  }

  readonly #abortAll = (): void => {
    for (const controller of this.#opening) controller.abort(this.#io.signal?.reason);
  };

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
      return this.#open(scan, false);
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
    return new Promise<void>((resolve) => this.#wake = resolve);
  }

  cancel(): Promise<void> | undefined {
    this.#isCancelled = true;
    if (this.descriptors === 0) return undefined;
    if (!this.#io.sync) return run(this.#giveUp());
    runSync(this.#giveUp());
    return undefined;
  }

  *#giveUp(): Steps<void> {
    this.#abortAll();
    while (this.descriptors > 0) {
      if (this.#ended.length === 0) yield new Promise<void>((resolve) => this.#wake = resolve);
      for (const { handle, path } of this.collect()) {
        if (handle) yield* this.#io.discard({ handle, path });
      }
    }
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
