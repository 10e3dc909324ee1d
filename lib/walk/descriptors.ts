// Keeps the open directories of a walk within its limit on descriptors.
//
// Where a backend opens relative to the parent, a directory stays open until its last subdirectory
// is, and one that was opened by path until all below it is done. Any other is closed as soon as it
// has been read and stat-ed. At the limit the oldest is closed early, and reopen.ts finds the way to
// its subdirectories. A directory that is pinned is in use, and is closed early only after EMFILE.

import type { DirHandle } from "../core/backend.ts";
import type { Io } from "../core/backend_calls.ts";
import { type DirError, toDirError } from "../core/dir_error.ts";
import type { Scanner } from "../core/scan_any.ts";
import { orNothing, type Steps } from "../core/steps.ts";
import type { Waker } from "../core/waker.ts";
import { budget, shareOf, waitForOthers } from "./budget.ts";
import type { Directory } from "./directory.ts";

const DEFAULT_MAX_OPEN = 32, DEFAULT_PROCESS_LIMIT = 1024;
/** Shares are worked out in 32 bits. */
const LARGEST_PROCESS_LIMIT = 1 << 30;
/** With room for fewer opens than this, idle directories are closed in favour of reading ahead. */
const ROOM_FOR_A_JOB = 32;

export class Descriptors {
  /** Failures to close, for the walk to report. */
  readonly closeFailures: DirError[] = [];
  /** How many async closes are under way. */
  closing = 0;
  /** How many are set aside for tasks that may open a file. */
  reserved = 0;
  readonly #io: Io;
  readonly #scanner: Scanner;
  readonly #waker: Waker;
  readonly #opensRelative: boolean;
  /**
   * Those that have a handle, oldest first. Not a Set: V8 chains the tables that a Set outgrows,
   * which carries closed directories into the old generation and makes the heap grow.
   */
  readonly #open: Directory[] = [];
  readonly #processLimit: number;
  #most: number;
  /** This walk's part of `budget.claimed`. */
  #claimed = 0;
  #onClosed: (() => void) | undefined;
  /** What it held and its limit when the system refused another, and how often in a row that was. */
  #heldAtShortage = 0;
  #mostAtShortage = 0;
  #refusals = 0;

  /** `waker` is woken when an async close has ended. */
  constructor(io: Io, maxOpen: number | undefined, scanner: Scanner, waker: Waker) {
    const { backend } = io;
    this.#io = io;
    this.#scanner = scanner;
    this.#waker = waker;
    this.#opensRelative = backend.capabilities.relativeOpen;
    this.#most = maxOpen ?? backend.spareDescriptors?.() ?? DEFAULT_MAX_OPEN;
    const processLimit = backend.processDescriptors?.() ?? DEFAULT_PROCESS_LIMIT;
    this.#processLimit = Math.min(processLimit, LARGEST_PROCESS_LIMIT);
  }

  /** How many more opens may begin. To make room it may close idle directories, but not `kept`. */
  room(kept: Directory | undefined): number {
    const limit = budget.walks < 2 ? this.#most : this.#share();
    const scanning = this.#scanner.held + (this.#scanner.bulk?.descriptors ?? 0);
    const held = this.#open.length + this.closing + this.reserved + scanning;
    // A walk that is alone may have any limit, and must still leave later walks their share.
    const claim = Math.max(Math.min(limit, this.#processLimit >> 2), held);
    budget.claimed += claim - this.#claimed;
    this.#claimed = claim;
    let room = limit - held;
    while (room < ROOM_FOR_A_JOB && this.#open.length > limit >> 1 && this.closeIdle(kept)) room++;
    return room;
  }

  #share(): number {
    return Math.min(this.#most, shareOf(this.#processLimit, this.#claimed));
  }

  private closeIdle(kept: Directory | undefined): boolean {
    // Its subdirectories must stay within the reach of one call.
    if (!this.#scanner.bulk?.longestPath) return false;
    const idle = this.#open.find((dir) =>
      dir.isRelative && dir.pins === 0 && dir.remainder?.isEmpty !== false && dir !== kept
    );
    if (idle) this.close(idle);
    return idle !== undefined && this.closing === 0;
  }

  pin(dir: Directory): void {
    dir.pins++;
  }

  unpin(dir: Directory): void {
    if (--dir.pins === 0 && dir.handle) this.closeIfSpare(dir);
  }

  /**
   * Takes a directory that needs its ancestors no more, with its handle if it has one, and pins it.
   * `base` is the pinned directory from which it was opened.
   */
  arrive(dir: Directory, handle: DirHandle | null, base: Directory | undefined): void {
    const { parent } = dir;
    dir.pins++;
    if (handle) this.hold(dir, handle);
    if (base && --base.pins === 0 && base !== parent) this.closeIfSpare(base);
    if (parent && --parent.unopened === 0) this.closeIfSpare(parent);
    if (dir.refusal) return;
    budget.progress++;
    this.#refusals = 0;
  }

  hold(dir: Directory, handle: DirHandle): void {
    dir.handle = handle;
    dir.opensChildren = this.#opensRelative && handle.openChild !== undefined;
    this.#open.push(dir);
  }

  /** Closes a directory that has been listed, unless subdirectories are still to be opened by it. */
  closeIfSpare(dir: Directory): void {
    if (!dir.handle || dir.pins > 0 || dir.state !== "listed") return;
    const isNeeded = dir.isRelative ? dir.unopened > 0 : dir.unfinished > 0;
    if (!dir.opensChildren || !isNeeded) this.close(dir);
  }

  /** Closes a directory whose page is in memory, if no read, stat or open will use its handle. */
  closeIfRead(dir: Directory): void {
    const { handle, remainder, state } = dir;
    if (!handle || dir.opensChildren || remainder?.isEmpty === false) return;
    if (state === "ready" || !(handle.statAt || handle.statMany)) this.close(dir);
  }

  /** Closes directories, but not `kept`, until so many more may be opened. */
  *makeRoom(wanted: number, kept: Directory | undefined): Steps<void> {
    const limit = budget.walks < 2 ? this.#most : this.#share();
    while (this.#open.length + wanted > limit) {
      const others = this.#open.filter((dir) => dir !== kept && dir.pins === 0);
      // The root goes last, because only a path leads back to it.
      const victim = others.find((dir) => dir.parent !== undefined) ?? others[0];
      if (!victim) break;
      yield* this.#evict(victim);
    }
    yield* this.flush();
  }

  /** Closes a directory that the walk is not done with, and keeps what it will need of it. */
  *#evict(dir: Directory): Steps<void> {
    if (dir.remainder) yield* dir.remainder.buffer(this.#io, dir);
    if (dir.opensChildren && !dir.isRelative && !dir.lineage?.stats) {
      const stats = yield* orNothing(this.#io.statAt(dir, "", true));
      dir.lineage = { stats, isLink: false };
    }
    this.close(dir);
  }

  /**
   * For a task that the system has refused a descriptor: halves the limit, and closes the newest
   * directories, pinned or not. Nothing may be using one. False if there is nothing to close.
   */
  *shed(): Steps<boolean> {
    const open = this.#open;
    const hasAny = open.length + this.closing > 0;
    this.#most = Math.max(1, Math.min(this.#most, open.length + 1) >> 1);
    for (const dir of open.slice(Math.min(this.#most, open.length) - 1).reverse()) {
      yield* this.#evict(dir);
    }
    yield* this.flush();
    return hasAny;
  }

  /** Notes that the system has refused a scan its descriptor. */
  noteShortage(): void {
    const scanning = this.#scanner.held + (this.#scanner.bulk?.descriptors ?? 0);
    this.#heldAtShortage = this.#open.length + this.closing + scanning + 1;
    this.#mostAtShortage = this.#most;
  }

  /** Makes do with less after that. True if another try may work. */
  *backOff(): Steps<boolean> {
    this.#most = Math.max(1, Math.min(this.#most, this.#heldAtShortage) >> 1);
    if (this.#mostAtShortage > 1) return true;
    // Walks that wait with a descriptor in hand could all be waiting for each other.
    if (budget.walks > 1) yield* this.makeRoom(2, undefined);
    return yield* waitForOthers(this.#io.sync, ++this.#refusals);
  }

  /** An async close goes on beside the walk. */
  private close(dir: Directory): void {
    const handle = dir.handle!;
    dir.handle = null;
    this.#open.splice(this.#open.lastIndexOf(dir), 1);
    try {
      if (this.#io.sync || this.#scanner.bulk?.closesAtOnce(handle)) handle.closeSync!();
      else this.#awaitClose(dir.path, handle.close());
    } catch (error) {
      this.closeFailures.push(toDirError(error, "closedir", dir.path));
    }
  }

  async #awaitClose(path: string, close: Promise<void>): Promise<void> {
    this.closing++;
    try {
      await close;
    } catch (error) {
      this.closeFailures.push(toDirError(error, "closedir", path));
    }
    if (--this.closing === 0) this.#onClosed?.();
    this.#waker.wake();
  }

  /** Waits for the closes that are under way. */
  *flush(): Steps<void> {
    if (this.closing > 0) yield new Promise<void>((resolve) => this.#onClosed = resolve);
  }

  giveUpClaim(): void {
    budget.claimed -= this.#claimed;
    this.#claimed = 0;
  }

  /** At the end of a walk, closes the directories that no scan or task may be using. */
  closeUnused(): void {
    for (const dir of [...this.#open].reverse()) {
      const ownPins = Number(dir.state === "ready");
      if (dir.pins === ownPins) this.close(dir);
    }
  }

  *closeAll(): Steps<void> {
    while (this.#open.length > 0) this.close(this.#open.at(-1)!);
    yield* this.flush();
  }
}
