// Keeps the open directories of a walk within its limit on descriptors.
//
// Where a backend opens relative to the parent, a directory stays open until its last subdirectory
// is, and one that was opened by path until all below it is done. At the limit the oldest is closed,
// and way_back.ts finds the way to its subdirectories.

import type { Io } from "../core/backend_calls.ts";
import { type DirError, toDirError } from "../core/dir_error.ts";
import { END_PAGE, UNREAD_PAGE } from "../core/page.ts";
import type { Scanner } from "../core/scan.ts";
import { orNothing, type Steps } from "../core/steps.ts";
import { budget, shareOf, waitForOthers } from "./budget.ts";
import type { Completion } from "./completion.ts";
import type { Directory } from "./directory.ts";

const DEFAULT_MAX_OPEN = 32, DEFAULT_PROCESS_LIMIT = 1024;
/** Shares are worked out in 32 bits. */
const LARGEST_PROCESS_LIMIT = 1 << 30;
/** With room for fewer opens than this, idle directories are closed in favour of reading ahead. */
const ROOM_FOR_A_JOB = 32;

export class Descriptors {
  /** Failures to close, for the walk to report. */
  readonly failures: DirError[] = [];
  readonly #io: Io;
  readonly #completion: Completion;
  readonly #scanner: Scanner;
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
  /** How many async closes are under way, and a promise for their end. */
  #closing = 0;
  #closed: Promise<unknown> | undefined;
  /** What it held and its limit when the system refused another, and how often in a row that was. */
  #heldAtShortage = 0;
  #mostAtShortage = 0;
  #refusals = 0;

  constructor(io: Io, maxOpen: number | undefined, completion: Completion, scanner: Scanner) {
    const { backend } = io;
    this.#io = io;
    this.#completion = completion;
    this.#scanner = scanner;
    this.#opensRelative = backend.capabilities.relativeOpen;
    this.#most = maxOpen ?? backend.spareDescriptors?.() ?? DEFAULT_MAX_OPEN;
    const processLimit = backend.processDescriptors?.() ?? DEFAULT_PROCESS_LIMIT;
    this.#processLimit = Math.min(processLimit, LARGEST_PROCESS_LIMIT);
  }

  /** How many more opens may begin. To make room it may close idle directories, but not `kept`. */
  room(kept: Directory | undefined): number {
    const limit = budget.walks < 2 ? this.#most : this.#share();
    const held = this.#open.length + this.#closing + this.#scanner.descriptors;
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
    if (this.#scanner.longestWay === 0) return false;
    const idle = this.#open.find((dir) =>
      dir.isRelative && dir.pins === 0 && dir.page!.isLast && dir !== kept
    );
    if (idle) this.close(idle);
    return idle !== undefined && this.#closing === 0;
  }

  /** For an open that has not succeeded: lets go of the directory where it started. */
  release(dir: Directory): void {
    const { from } = dir;
    dir.from = undefined;
    if (from !== undefined && --from.pins === 0) this.closeIfSpare(from);
  }

  /** Takes a directory that needs its ancestors no more. It is pinned for the traversal. */
  arrive(dir: Directory): void {
    const { from, parent } = dir;
    dir.pins++;
    if (dir.handle !== null) this.hold(dir);
    if (from !== undefined && --from.pins === 0 && from !== parent) this.closeIfSpare(from);
    if (parent !== undefined && --parent.unopened === 0) this.closeIfSpare(parent);
    if (dir.page === undefined) return;
    budget.progress++;
    this.#refusals = 0;
  }

  hold(dir: Directory): void {
    dir.opensChildren = this.#opensRelative && dir.handle!.openChild !== undefined;
    this.#open.push(dir);
  }

  closeIfSpare(dir: Directory): void {
    if (dir.handle === null || dir.pins > 0 || dir.page !== END_PAGE) return;
    const isNeeded = dir.isRelative ? dir.unopened > 0 : dir.unfinished > 0;
    if (!dir.opensChildren || !isNeeded) this.close(dir);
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
    if (dir.page === UNREAD_PAGE) yield* this.#completion.complete(dir, true);
    if (dir.opensChildren && !dir.isRelative && dir.identity?.stats === undefined) {
      const stats = yield* orNothing(this.#io.statAt(dir, "", true));
      dir.identity = { stats, isLink: false, ancestors: undefined };
    }
    if (dir.handle !== null) this.close(dir);
  }

  /**
   * Lowers the limit after a shortage, and closes half of the directories, even those that wait for
   * the traversal. No open may be under way. False if there is nothing to close.
   */
  *shed(current: Directory): Steps<boolean> {
    const others = this.#open.filter((dir) => dir !== current);
    const wasClosing = this.#closing > 0;
    this.#most = Math.max(1, Math.min(this.#most, this.#open.length + 1) >> 1);
    // The root goes last, because only a path leads back to it.
    const victims = others.reverse().slice(0, Math.max(1, this.#open.length + 1 - this.#most));
    if (victims.length === 0 && current.handle && current.page === END_PAGE) victims.push(current);
    for (const dir of victims) {
      yield* this.#completion.readRest(dir);
      yield* this.#evict(dir);
    }
    yield* this.flush();
    return victims.length > 0 || wasClosing;
  }

  /** Notes that the system has refused a descriptor. */
  noteShortage(): void {
    this.#heldAtShortage = this.#open.length + this.#scanner.descriptors + 1;
    this.#mostAtShortage = this.#most;
  }

  /** Makes do with less after a shortage. True if another try may work. */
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
      if (this.#io.sync || this.#scanner.closesAtOnce(handle)) handle.closeSync!();
      else this.#follow(dir, Promise.resolve(handle.close()));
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

  giveUpClaim(): void {
    budget.claimed -= this.#claimed;
    this.#claimed = 0;
  }

  /** At the end of a walk, closes the directories at which no open is under way. */
  closeUnused(ready: readonly Directory[]): void {
    for (const dir of [...this.#open].reverse()) {
      if (dir.pins === Number(ready.includes(dir)) || !dir.opensChildren) this.close(dir);
    }
  }

  *closeAll(): Steps<void> {
    while (this.#open.length > 0) this.close(this.#open.at(-1)!);
    yield* this.flush();
  }
}
