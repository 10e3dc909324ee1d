// Keeps the open directories of a walk within its limit on descriptors.
//
// Where a backend opens relative to the parent, a directory stays open until its last subdirectory
// is, and one that was opened by path until all below it is done. At the limit the oldest is
// closed. A scanner then starts from further up; otherwise it is opened again, a step at a time.

import type { DirHandle } from "../core/backend.ts";
import { caught, type Io } from "../core/backend_calls.ts";
import { DirError, toDirError } from "../core/dir_error.ts";
import type { Scanner } from "../core/scanner.ts";
import { isSame } from "../core/stats.ts";
import { orNothing, type Steps, wait } from "../core/twins.ts";
import { isMissing } from "../core/vanished.ts";
import { budget, isShortage, waitForOthers } from "./budget.ts";
import type { Directory } from "./directory.ts";
import { lostPlace } from "./failures.ts";
import type { Settings } from "./options.ts";
import type { Completion } from "./completion.ts";
import { END_PAGE, UNREAD_PAGE } from "../core/page.ts";

const DEFAULT_MAX_OPEN = 32, DEFAULT_PROCESS_LIMIT = 1024;

export class Descriptors {
  /** Whether the backend opens relative to a parent. */
  readonly isRelative: boolean;
  /** Failures to close. */
  readonly failures: DirError[] = [];
  readonly #io: Io;
  readonly #followsLinks: boolean;
  readonly #reader: Completion;
  readonly #scanner: Scanner | undefined;
  /**
   * Those that have a handle, oldest first. Not a Set: V8 chains the tables that a Set outgrows,
   * which carries closed directories into the old generation and makes the heap grow.
   */
  readonly #open: Directory[] = [];
  /** What all walks may hold together. */
  readonly #shared: number;
  #most: number;
  /** What the opens and the closes that are under way may hold. */
  #opening = 0;
  #closing = 0;
  #closed: Promise<unknown> | undefined;
  #refusals = 0;

  constructor(io: Io, settings: Settings, reader: Completion, scanner: Scanner | undefined) {
    const { backend } = io;
    this.#io = io;
    this.#followsLinks = settings.followSymlinks;
    this.#reader = reader;
    this.#scanner = scanner;
    this.isRelative = backend.capabilities.relativeOpen;
    this.#most = settings.maxOpen ?? backend.spareDescriptors?.() ?? DEFAULT_MAX_OPEN;
    this.#shared = (backend.processDescriptors?.() ?? DEFAULT_PROCESS_LIMIT) >> 1;
  }

  private get limit(): number {
    if (budget.walks < 2) return this.#most;
    return Math.min(this.#most, this.#shared / budget.walks | 0 || 1);
  }

  /** Sets where an open starts, and keeps `count` descriptors for it, if that takes no wait. */
  reserve(dir: Directory, isScanned: boolean, count: number): boolean {
    const limit = this.limit;
    const isFull = this.#open.length + this.#opening + this.#closing + count > limit;
    const mayClose = isScanned && this.#open.length > limit >> 1;
    if (isFull && !(mayClose && this.closeIdle(dir.parent))) return false;
    let from = dir.isRelative ? dir.parent : undefined;
    while (isScanned && from?.handle === null && from.isRelative) from = from.parent;
    if (from?.handle === null) return false;
    this.aim(dir, from, count);
    return true;
  }

  private aim(dir: Directory, from: Directory | undefined, count: number): void {
    dir.follows ||= this.#followsLinks;
    dir.reserved = count;
    this.#opening += count;
    dir.limit = this.limit;
    if (from === undefined) {
      dir.way = this.#io.anchor.resolve(dir.path);
      return;
    }
    dir.way = from === dir.parent
      ? dir.name
      : dir.relativePrefix.slice(from.relativePrefix.length, -1);
    dir.start = from.handle;
    dir.from = from;
    from.pins++;
  }

  private closeIdle(kept: Directory | undefined): boolean {
    const idle = this.#open.find((dir) =>
      dir.isRelative && dir.pins === 0 && dir.page!.isLast && dir !== kept
    );
    if (idle) this.close(idle);
    return idle !== undefined;
  }

  /** Undoes `reserve`. */
  release(dir: Directory): void {
    const { from } = dir;
    this.#opening -= dir.reserved;
    dir.reserved = 0;
    dir.start = null;
    dir.from = undefined;
    if (from !== undefined) this.unpin(from);
  }

  /** Takes the outcome of an open. The directory is pinned, for its reader. */
  arrive(dir: Directory, handle: DirHandle | null): void {
    this.release(dir);
    if (dir.parent && --dir.parent.unopened === 0) this.closeIfSpare(dir.parent);
    if (dir.failure === undefined) budget.progress++;
    this.#refusals = 0;
    dir.pins++;
    if (handle !== null) this.hold(dir, handle);
  }

  private hold(dir: Directory, handle: DirHandle): void {
    dir.handle = handle;
    dir.opensChildren = this.isRelative && handle.openChild !== undefined;
    this.#open.push(dir);
  }

  unpin(dir: Directory): void {
    if (--dir.pins === 0) this.closeIfSpare(dir);
  }

  closeIfSpare(dir: Directory): void {
    if (dir.handle === null || dir.pins > 0 || !dir.page!.isLast) return;
    const isNeeded = dir.isRelative
      ? dir.unopened > 0 || dir.page !== END_PAGE
      : dir.unfinished > 0;
    if (!dir.opensChildren || !isNeeded) this.close(dir);
  }

  /** `reserve` at any cost, while nothing is under way. Gives the failure, if there is one. */
  *clearWay(dir: Directory): Steps<DirError | undefined> {
    const above = (it: Directory): Directory | undefined => it.isRelative ? it.parent : undefined;
    const closed: Directory[] = [];
    for (let up = above(dir); up && !up.handle; up = above(up)) closed.push(up);
    for (const each of closed.reverse()) {
      yield* this.#makeRoom(1, above(each));
      dir.limit = this.limit;
      const handle = yield* caught(each.isRelative ? this.#openAgain(each) : this.openSame(each));
      if (handle instanceof DirError) return handle;
      this.hold(each, handle);
      if (each.isRelative) this.closeIfSpare(each.parent!);
    }
    yield* this.#makeRoom(1, above(dir));
    // The path may have been opened again by a backend's fallback, which has no relative opens.
    const from = above(dir);
    this.aim(dir, from?.opensChildren ? from : undefined, 1);
    return undefined;
  }

  *#openAgain({ name, path, parent, follows: follow }: Directory): Steps<DirHandle> {
    const { sync, signal } = this.#io;
    if (!parent!.opensChildren) return yield* this.#io.open(path, true);
    try {
      const pending = parent!.handle!.openChild!({ name, path, follow, read: false, sync, signal });
      return (yield* wait(pending.take())).handle!;
    } catch (error) {
      throw toDirError(error, "opendir", path);
    }
  }

  /** Opens by path, and fails if that no longer leads to the same directory. */
  *openSame({ path, stats }: Directory): Steps<DirHandle> {
    const io = this.#io;
    const handle = yield* caught(io.open(path, true));
    if (handle instanceof DirError) throw isMissing(handle) ? lostPlace(path) : handle;
    try {
      if (isSame(stats, yield* io.statAt({ path, handle }, "", true)) !== false) return handle;
      throw lostPlace(path);
    } catch (error) {
      yield* io.discard({ path, handle });
      throw error;
    }
  }

  /** Closes what is over the limit, as after a step down at a limit of 1. */
  trim(): Steps<void> {
    return this.#makeRoom(0, undefined);
  }

  *#makeRoom(wanted: number, kept: Directory | undefined): Steps<void> {
    while (this.#open.length + wanted > this.limit) {
      const others = this.#open.filter((dir) => dir !== kept && dir.pins === 0);
      // The root goes last, because only a path leads back to it.
      const victim = others.find((dir) => dir.parent !== undefined) ?? others[0];
      if (!victim) break;
      if (victim.page === UNREAD_PAGE) yield* this.#reader.complete(victim, true);
      if (victim.opensChildren && !victim.isRelative) {
        victim.stats ??= yield* orNothing(this.#io.statAt(victim, "", true));
      }
      if (victim.handle) this.close(victim);
    }
    yield* this.flush();
  }

  /** Makes do with less if a failure says that descriptors ran out. True if another try may work. */
  *backOff({ limit }: Directory, error: DirError): Steps<boolean> {
    if (!isShortage(error)) return false;
    const held = Math.min(limit, this.#open.length + this.#opening + 1);
    this.#most = Math.min(this.#most, Math.max(1, held >> 1));
    if (limit > 1 || this.#opening > 0) return true;
    // Walks that wait with a descriptor in hand could all be waiting for each other.
    if (budget.walks > 1) yield* this.#makeRoom(2, undefined);
    return yield* waitForOthers(this.#io.sync, ++this.#refusals);
  }

  /** An async close goes on beside the walk. */
  private close(dir: Directory): void {
    const handle = dir.handle!;
    dir.handle = null;
    this.#open.splice(this.#open.lastIndexOf(dir), 1);
    try {
      if (this.#io.sync) handle.closeSync!();
      else if (!this.#scanner?.close(handle)) this.#follow(dir, Promise.resolve(handle.close()));
    } catch (error) {
      this.failures.push(toDirError(error, "closedir", dir.path));
    }
  }

  #follow({ path }: Directory, close: Promise<void>): void {
    const closing = close.catch((error) => this.failures.push(toDirError(error, "closedir", path)))
      .then(() => --this.#closing);
    this.#closed = this.#closing++ === 0 ? closing : this.#closed!.then(() => closing);
  }

  /** Waits for the closes that are under way. */
  *flush(): Steps<void> {
    if (this.#closing > 0) yield this.#closed;
  }

  *closeAll(): Steps<void> {
    while (this.#open.length > 0) this.close(this.#open.at(-1)!);
    yield* this.flush();
  }
}
