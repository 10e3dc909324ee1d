// Makes the scans of one walk, on any backend.
//
// Each goes one of four ways, which is chosen before it begins: to the backend's bulk scanner, to
// the parent's `openChild`, to the backend's `openAhead`, or to `open` and `read`. An async walk has
// many under way at once, and collects them in the order in which they end.

import type { Child, ChildRequest, DirHandle, PendingChild, RawStats } from "./backend.ts";
import { caught, type Io } from "./backend_calls.ts";
import { DirError, toDirError } from "./dir_error.ts";
import { diskOf, THIS_COPY } from "./disk_backend.ts";
import { NO_ENTRIES } from "./page.ts";
import { type Backlog, type BulkScanner, NO_SCANS, type Scan, type ScanSettings } from "./scan.ts";
import { isStillSame } from "./stats.ts";
import { ignore, run, runSync, type Steps } from "./steps.ts";
import { isMissing, movedError } from "./vanished.ts";
import { Waker } from "./waker.ts";

/** The most directories that an async walk opens one by one at once, and a sync one in a row. */
const MOST_AHEAD = 64, MOST_IN_A_ROW = 8;
/** With no more scans under way than this, each that ends wakes the walk. */
const FEW = 8;

/** For our own backends: the `PendingChild` of an async open that is under way. */
export function begunChild(outcome: Promise<Child>): PendingChild {
  outcome.catch(ignore);
  return {
    take: () => outcome,
    cancel: () => outcome.then(({ handle }) => handle?.close()).catch(ignore),
  };
}

/** Opens by path, and fails if that no longer leads to the directory that `expected` describes. */
export function* openSame(io: Io, path: string, expected: RawStats | undefined): Steps<DirHandle> {
  const handle = yield* caught(io.open(path, true));
  if (handle instanceof DirError) throw isMissing(handle) ? movedError(path) : handle;
  try {
    const stats = yield* io.statAt({ path, handle }, "", true);
    if (isStillSame(expected, stats, io.backend) === false) throw movedError(path);
    return handle;
  } catch (error) {
    yield* io.discard({ path, handle });
    throw error;
  }
}

function* openAndRead(io: Io, { path, expected }: Scan): Steps<Child> {
  const handle = yield* expected ? openSame(io, path, expected) : io.open(path, true);
  try {
    return { handle, batch: yield* io.readBatch({ path, handle }) };
  } catch (error) {
    yield* io.discard({ path, handle });
    throw error;
  }
}

export class Scanner implements Backlog {
  readonly bulk: BulkScanner | undefined;
  waiting: Backlog["waiting"] = [];
  /** How many descriptors the scans may hold that it has made one by one, and not given back. */
  held = 0;
  readonly #io: Io;
  readonly #settings: ScanSettings;
  readonly #backlog: Backlog;
  /** Whether the backend is one of our own for a disk. */
  readonly #isOwn: boolean;
  readonly #begin: (scan: Scan) => void;
  #waker: Waker;
  /** The scans that it makes one by one: how many are under way, and those that have ended. */
  #underWay = 0;
  #ended: Scan[] = [];
  /** One for each of another backend's children, since that may leave listeners on the signal. */
  readonly #controllers = new Set<AbortController>();
  /** The room that the bulk scanner has left for the scans that it does not accept. */
  #room = 0;
  #bulkWait: Promise<void> | undefined;

  /** In an async walk, `waker` is woken when scans have ended. */
  constructor(io: Io, settings: ScanSettings, backlog: Backlog, waker: Waker) {
    const disk = diskOf(io.backend);
    this.#io = io;
    this.#settings = settings;
    this.#backlog = backlog;
    this.#begin = io.sync ? this.beginSync : this.#beginAsync;
    this.#waker = waker;
    this.#isOwn = disk !== undefined;
    this.bulk = disk?.createBulkScanner(settings, THIS_COPY);
  }

  /** Begins as many scans as are worth it now, and as `room` more descriptors allow. */
  take(room: number): void {
    const backlog = this.#backlog;
    this.waiting = backlog.waiting;
    this.#room = room;
    if (this.bulk) room = this.bulk.take(this, room);
    const wanted = this.#io.sync
      ? Math.min(MOST_IN_A_ROW, backlog.waiting.length + 1 >> 1)
      : MOST_AHEAD;
    const count = Math.min(room, wanted - this.#underWay - this.#ended.length);
    const scans = count > 0 ? backlog.draw(count) : NO_SCANS;
    for (let i = 0; i < scans.length; i++) this.#begin(scans[i]!);
  }

  /** For the bulk scanner. Those that it does not accept are begun here. */
  draw(most: number): Scan[] {
    const scans = this.#backlog.draw(most);
    let kept = 0;
    for (let i = 0; i < scans.length; i++) {
      const scan = scans[i]!;
      if (!scan.needsOpen && this.bulk!.accepts(scan)) scans[kept++] = scan;
      else if (this.#room-- > 0) this.#begin(scan);
      else this.#ended.push(scan);
    }
    scans.length = kept;
    return scans;
  }

  private beginSync(scan: Scan): void {
    this.held++;
    try {
      const pending = this.request(scan, this.#io.signal);
      this.succeed(scan, pending ? pending.take() as Child : runSync(openAndRead(this.#io, scan)));
    } catch (error) {
      this.#fail(scan, error);
    }
  }

  /** A child is taken at once: a backend need not catch the failure of one that it has begun. */
  async #beginAsync(scan: Scan): Promise<void> {
    const controller = this.#isOwn ? undefined : this.#addController();
    this.held++;
    this.#underWay++;
    try {
      const pending = this.request(scan, controller?.signal ?? this.#io.signal);
      this.succeed(scan, await (pending ? pending.take() : run(openAndRead(this.#io, scan))));
    } catch (error) {
      this.#fail(scan, error);
    }
    const left = --this.#underWay;
    if (controller) this.#removeController(controller);
    // On a disk, to wake the walk costs as much as a directory does, so it is woken for several.
    if (!this.#isOwn || left <= FEW || this.#ended.length >= left >> 1) this.#waker.wake();
  }

  /** Undefined if the scan is to call `open` and `read`. */
  private request(scan: Scan, signal: AbortSignal | undefined): PendingChild | undefined {
    if (scan.needsOpen) return undefined;
    const { sync, stats, keepsAll } = this.#settings;
    const { base, pathToOpen, follows: follow } = scan;
    const name = base ? pathToOpen : scan.name;
    const path = base ? scan.path : pathToOpen;
    const request: ChildRequest = { name, path, follow, read: true, sync, stats, keepsAll, signal };
    return base ? base.openChild!(request) : this.#io.backend.openAhead?.(request);
  }

  private succeed(scan: Scan, { handle, batch }: Child): void {
    scan.handle = handle;
    scan.batch = batch ?? NO_ENTRIES;
    this.#ended.push(scan);
  }

  #fail(scan: Scan, error: unknown): void {
    scan.failure = error instanceof DirError ? error : toDirError(error, "opendir", scan.path);
    this.#ended.push(scan);
  }

  #addController(): AbortController {
    const controller = new AbortController();
    if (this.#controllers.size === 0) this.#io.signal?.addEventListener("abort", this.#abortAll);
    this.#controllers.add(controller);
    return controller;
  }

  #removeController(controller: AbortController): void {
    this.#controllers.delete(controller);
    if (this.#controllers.size === 0) this.#io.signal?.removeEventListener("abort", this.#abortAll);
  }

  readonly #abortAll = (): void => {
    for (const controller of this.#controllers) controller.abort(this.#io.signal?.reason);
  };

  /** Gives back some scans that have ended, if there are any. */
  collect(): readonly Scan[] {
    const ended = this.#ended;
    if (ended.length === 0) return this.bulk?.collect() ?? NO_SCANS;
    this.#ended = [];
    this.held = this.#underWay;
    // The bulk scanner decides by the amount of work when a helper is worth its start.
    this.bulk?.noteWork(ended.length);
    return ended;
  }

  /**
   * In a sync walk, waits until scans may have ended. In an async one, sees to it that the waker is
   * woken then.
   */
  expectScans(): void {
    if (this.#ended.length > 0 && this.#underWay <= FEW) return this.#waker.wake();
    if (!this.bulk || this.bulk.descriptors === 0) return;
    const waiting = this.bulk.wait();
    if (!waiting) this.#waker.wake();
    else if (waiting !== this.#bulkWait) waiting.then(this.#waker.wake);
    this.#bulkWait = waiting;
  }

  /** Gives up the scans that it has not given back, and frees what they hold. */
  *cancel(): Steps<void> {
    const cancelled = this.bulk?.cancel();
    this.#waker = new Waker();
    this.#abortAll();
    while (this.#underWay + this.#ended.length > 0) {
      if (this.#ended.length === 0) yield this.#waker.sleep() ?? Promise.resolve();
      for (const { handle, path } of this.#ended.splice(0)) {
        if (handle) yield* this.#io.discard({ handle, path });
      }
    }
    if (cancelled) yield cancelled;
  }
}
