// Opens and closes the directories of a walk, within its limit on descriptors.
//
// Where a backend opens relative to the parent, a directory stays open until its last
// subdirectory is. At the limit the oldest is closed, and opened again from above when needed.

import type { Child, ChildRequest, DirHandle, PendingChild } from "../core/backend.ts";
import { caught, type Io } from "../core/backend_calls.ts";
import { DirError, toDirError } from "../core/dir_error.ts";
import { isSame } from "../core/stats.ts";
import { ignore, orNothing, type Steps, wait } from "../core/twins.ts";
import { isMissing } from "../core/vanished.ts";
import { budget, isShortage, waitForOthers } from "./budget.ts";
import { lostPlace } from "./failures.ts";
import type { WalkOptions } from "./options.ts";
import type { Visit } from "./visit.ts";

const DEFAULT_MAX_OPEN = 32, DEFAULT_PROCESS_LIMIT = 1024;
/** The most opens that are begun ahead: enough to keep every helper busy on a slow mount. */
const AHEAD = 64;

const UNLISTED: PendingChild = { take: () => ({ handle: null, batch: null }), cancel: ignore };

export class Descriptors {
  /** Whether the backend opens relative to a parent. */
  readonly isRelative: boolean;
  /** Failures to close, for the walk to report. */
  readonly failures: DirError[] = [];
  readonly #io: Io;
  readonly #options: WalkOptions;
  /** Reads what is left of a directory that is about to be closed. */
  readonly #drain: (visit: Visit) => Steps<void>;
  /**
   * The visits that have a handle, oldest first. Not a Set: V8 chains the tables that a Set
   * outgrows, which carries closed visits into the old generation and makes the heap grow.
   */
  readonly #open: Visit[] = [];
  /** What all walks may hold together. */
  readonly #shared: number;
  /** Opens that are under way. */
  #opening = 0;
  #closing = 0;
  #closed: Promise<unknown> | undefined;
  #most: number;
  #refusals = 0;

  constructor(io: Io, options: WalkOptions, drain: (visit: Visit) => Steps<void>) {
    const { backend } = io;
    this.#io = io;
    this.#options = options;
    this.#drain = drain;
    this.isRelative = backend.capabilities.relativeOpen;
    this.#most = options.maxOpen ?? backend.spareDescriptors?.() ?? DEFAULT_MAX_OPEN;
    this.#shared = (backend.processDescriptors?.() ?? DEFAULT_PROCESS_LIMIT) >> 1;
  }

  private get limit(): number {
    return budget.walks < 2
      ? this.#most
      : Math.min(this.#most, this.#shared / budget.walks | 0 || 1);
  }

  /** How many opens may be under way. A parent that stays open needs room as well. */
  get mostAhead(): number {
    return Math.min(AHEAD, this.isRelative ? this.limit + 1 >> 1 : this.limit);
  }

  /** Whether `start` can be called with nothing closed or opened again first. */
  canStart(visit: Visit): boolean {
    return this.#open.length + this.#opening + this.#closing < this.limit &&
      (!visit.isRelative || visit.parent!.handle !== null);
  }

  /** Gets ready for `start`. No open may be under way, for it might use what this closes. */
  *prepare(visit: Visit): Steps<void> {
    const above = (visit: Visit): Visit | undefined => visit.isRelative ? visit.parent : undefined;
    const closed: Visit[] = [];
    for (let up = above(visit); up && !up.handle; up = above(up)) closed.push(up);
    for (const each of closed.reverse()) {
      yield* this.#makeRoom(1, above(each));
      this.hold(each, yield* this.#reopen(each));
      if (each.isRelative) this.closeIfSpare(each.parent!);
    }
    yield* this.#makeRoom(1, above(visit));
  }

  *#reopen(visit: Visit): Steps<DirHandle> {
    const { path } = visit;
    if (visit.isRelative) {
      try {
        return (yield* wait(
          visit.parent!.handle!.openChild!(this.request(visit, path, false)).take(),
        )).handle!;
      } catch (error) {
        throw toDirError(error, "opendir", path);
      }
    }
    const handle = yield* caught(this.#io.open(path, true));
    if (handle instanceof DirError) throw isMissing(handle) ? lostPlace(path) : handle;
    try {
      if (isSame(visit.stats, yield* this.#io.statAt({ path, handle }, "", true)) !== false) {
        return handle;
      }
      throw lostPlace(path);
    } catch (error) {
      yield* this.#io.discard({ path, handle });
      throw error;
    }
  }

  /** Whether more is open than the limit allows, as after a step down at a limit of 1. */
  get isOver(): boolean {
    return this.#opening === 0 && this.#open.length > this.limit;
  }

  trim(kept: Visit): Steps<void> {
    return this.#makeRoom(0, kept);
  }

  *#makeRoom(wanted: number, kept: Visit | undefined): Steps<void> {
    while (this.#open.length + wanted > this.limit) {
      // The root goes last, because only a path leads back to it.
      let victim: Visit | undefined;
      for (const visit of this.#open) {
        if (visit === kept) continue;
        victim = visit;
        if (visit.parent) break;
      }
      if (!victim) break;
      yield* this.#drain(victim);
      if (this.isRelative && !victim.isRelative) {
        victim.stats ??= yield* orNothing(this.#io.statAt(victim, "", true));
      }
      this.close(victim);
    }
    yield* this.flush();
  }

  private request({ entry, route }: Visit, path: string, read: boolean): ChildRequest {
    const { followSymlinks = false, stats } = this.#options;
    return {
      name: entry.name,
      path,
      follow: followSymlinks || route?.isSpelled === true,
      read,
      sync: this.#io.sync,
      stats: stats ? route ? "some" : "all" : undefined,
      signal: this.#io.signal,
    };
  }

  /** Begins to open a directory and read its first batch. */
  start(visit: Visit): void {
    const { backend, anchor } = this.#io;
    const { path, parent } = visit;
    visit.limit = this.limit;
    visit.pending = visit.route?.lists === false
      ? UNLISTED
      : visit.isRelative
      ? parent!.handle!.openChild!(this.request(visit, path, true))
      : (parent && backend.openAhead?.(this.request(visit, anchor.resolve(path), true))) ??
        this.#openByPath(path);
    this.#opening++;
  }

  /** Opens in the core's own way, which knows what to do where an absolute path fails. */
  startAgain(visit: Visit): void {
    visit.pending = this.#openByPath(visit.path);
    this.#opening++;
  }

  /** Stands for an open that could not even begin. */
  startFailed(visit: Visit, error: DirError): void {
    const take = (): never => {
      throw error;
    };
    visit.pending = { take, cancel: ignore };
    this.#opening++;
  }

  #openByPath(path: string): PendingChild {
    const io = this.#io;
    const take = io.start(openAndRead(io, path));
    const close = async (): Promise<void> => {
      const { handle } = await take();
      await handle!.close();
    };
    // A sync open has not begun before it is taken.
    return { take, cancel: () => io.sync ? undefined : close().catch(ignore) };
  }

  /** Ends what `start` began. Undefined stands for a failure. */
  arrive(visit: Visit, child: Child | undefined): void {
    visit.pending = undefined;
    this.#opening--;
    if (!child) return;
    budget.progress++;
    this.#refusals = 0;
    if (child.handle) this.hold(visit, child.handle);
  }

  private hold(visit: Visit, handle: DirHandle): void {
    visit.handle = handle;
    this.#open.push(visit);
  }

  /** Makes do with less if a failure says that descriptors ran out. True if another try may work. */
  *backOff(visit: Visit, error: unknown): Steps<boolean> {
    if (!isShortage(error)) return false;
    const limit = visit.limit || this.limit;
    const held = Math.min(limit, this.#open.length + this.#opening + 1);
    this.#most = Math.min(this.#most, Math.max(1, held >> 1));
    visit.limit = 0;
    if (limit > 1 || this.#opening > 0) return true;
    // Walks that wait with a descriptor in hand could all be waiting for each other.
    if (budget.walks > 1) yield* this.#makeRoom(2, undefined);
    return yield* waitForOthers(this.#io.sync, ++this.#refusals);
  }

  /** Closes a directory if it is open for no reason. */
  closeIfSpare(visit: Visit): void {
    if (visit.handle === null || visit.reading) return;
    if (!this.isRelative || (visit.parent && visit.unopened === 0 && !visit.hasMore)) {
      this.close(visit);
    }
  }

  /** An async close goes on beside the walk. */
  private close(visit: Visit): void {
    const handle = visit.handle!;
    visit.handle = null;
    this.#open.splice(this.#open.lastIndexOf(visit), 1);
    try {
      if (this.#io.sync) return handle.closeSync!();
      const closing = Promise.resolve(handle.close())
        .catch((error) => void this.failures.push(toDirError(error, "closedir", visit.path)))
        .then(() => --this.#closing);
      this.#closed = this.#closing++ === 0 ? closing : this.#closed!.then(() => closing);
    } catch (error) {
      this.failures.push(toDirError(error, "closedir", visit.path));
    }
  }

  /** Waits for the closes that are under way. */
  *flush(): Steps<void> {
    if (this.#closing > 0) yield this.#closed;
  }

  /** Gives up the opens that are under way, which may use their parents, and then closes all. */
  *closeAll(underWay: Visit[]): Steps<void> {
    // The last first, since a thread is least likely to have begun that.
    const cancelled = underWay.reverse().map((visit) => visit.pending?.cancel());
    for (const waiting of cancelled) yield* wait(waiting);
    for (const { path, handle } of this.#open) yield* this.#io.discard({ path, handle: handle! });
    yield* this.flush();
  }
}

function* openAndRead(io: Io, path: string): Steps<Child> {
  const dir = { path, handle: yield* io.open(path, true) };
  try {
    return { handle: dir.handle, batch: yield* io.read(dir) };
  } catch (error) {
    yield* io.discard(dir);
    throw error;
  }
}
