// The directories that a walk has found and not yet gone through. The traversal adds them here, and
// takes them back with a complete page. Only this file writes a directory's `state`:
//
//   waiting ─▶ scanning ─▶ reading ─▶ completing ─▶ ready ─▶ listed
//                            ▲            └▶ parked ◀┘ │
//                            └─────── paused ◀─────────┘
//
// Most directories skip `reading` and `completing`. An async walk has many in each state at once, and
// a sync one reads and completes one when nothing is ready. Those that wait form a stack, so the walk
// goes deep before it goes wide, and its memory stays level however wide the tree is.

import { withTimeout } from "../backends/host/event_loop.ts";
import type { Io, WalkHooks } from "../core/backend_calls.ts";
import type { DirError } from "../core/dir_error.ts";
import { NO_ENTRIES } from "../core/page.ts";
import type { Backlog, ScanSettings } from "../core/scan.ts";
import { Scanner } from "../core/scan_any.ts";
import { run, type Steps, wait } from "../core/steps.ts";
import { Waker } from "../core/waker.ts";
import { budget, isShortage } from "./budget.ts";
import { Completion, isIncomplete } from "./completion.ts";
import { Descriptors } from "./descriptors.ts";
import type { Directory } from "./directory.ts";
import type { Failures } from "./failures.ts";
import type { Settings } from "./options.ts";
import { READ_WHOLE, Remainder } from "./remainder.ts";
import { DirectoryScan, Reopener } from "./reopen.ts";
import { Tasks } from "./tasks.ts";

/** The most directories that are taken on at a time with no scan, and so with no descriptor. */
const MOST_UNSCANNED = 64;
/** With more directories waiting than this, one that lies above them is parked. */
const MOST_WAITING = 1024;
/** With more entries read ahead than this, no scan begins. Half as many are completed at once. */
const MOST_ENTRIES = 16_384;

export class Frontier implements Backlog, WalkHooks {
  readonly scanSettings: ScanSettings;
  /** The closes that have failed, until the traversal reports them. */
  readonly closeFailures: DirError[];
  /** Whether directories are opened one at a time, in their order. */
  isSerial: boolean;
  /** A stack of those that are waiting or paused. */
  waiting: Directory[] = [];
  readonly #io: Io;
  readonly #settings: Settings;
  readonly #failures: Failures;
  readonly #waker = new Waker();
  readonly #scanner: Scanner;
  readonly #descriptors: Descriptors;
  readonly #reopener: Reopener;
  readonly #tasks: Tasks;
  /** In breadth-first order, those of the next level, the first first. */
  #deeper: Directory[] = [];
  /** Those whose scan found no descriptor. Nothing more is begun until the walk has backed off. */
  readonly #refused: Directory[] = [];
  #scanning = 0;
  /** Those that are reading or completing, until their task begins. */
  readonly #toRead: Directory[] = [];
  readonly #toComplete: Directory[] = [];
  readonly #ready: Directory[] = [];
  readonly #parked: Directory[] = [];
  /** How many are reading, completing or ready; their entries; and those that are being completed. */
  #inHand = 0;
  #entriesInHand = 0;
  #entriesInTasks = 0;
  #isClosed = false;

  constructor(io: Io, settings: Settings, failures: Failures) {
    const { sync, signal } = io;
    const stats = settings.stats ? settings.yieldsMost ? "all" : "some" : undefined;
    const followsLinks = settings.followSymlinks;
    this.scanSettings = { sync, signal, stats, followsLinks, keepsAll: false };
    this.isSerial = Boolean(settings.sort) && !settings.looksAhead;
    this.#io = io;
    this.#settings = settings;
    this.#failures = failures;
    this.#scanner = new Scanner(io, this.scanSettings, this, this.#waker);
    this.#tasks = new Tasks(this.#waker);
    this.#descriptors = new Descriptors(io, settings.maxOpen, this.#scanner, this.#waker);
    this.closeFailures = this.#descriptors.closeFailures;
    this.#reopener = new Reopener(io, this.#descriptors, this.#scanner.bulk, settings.followRoot);
  }

  /** What runs for each directory, for `spareOptimizer`. */
  get hotCode(): readonly (object | undefined)[] {
    const parts = [this.#scanner, this.#scanner.bulk, this.#descriptors, this.#reopener];
    return [...parts, DirectoryScan, isIncomplete];
  }

  begin(root: Directory): void {
    budget.walks++;
    this.#io.walk = this;
    this.waiting.push(root);
  }

  /** Takes subdirectories to enter, and empties their array. */
  add(found: Directory[]): void {
    if (this.#settings.breadthFirst) {
      for (const dir of found.splice(0)) this.#deeper.push(dir);
    }
    while (found.length > 0) this.waiting.push(found.pop()!);
  }

  /** The next directory that is ready, if one can be had with no wait. */
  next(): Directory | undefined {
    const ready = this.#ready;
    while (ready.length > 0 || this.refill()) {
      const dir = ready.shift()!;
      if (this.waiting.length > MOST_WAITING && this.#parkIfAbove(dir)) continue;
      this.#inHand--;
      this.#entriesInHand -= dir.page.names.length;
      return dir;
    }
    return undefined;
  }

  /** Takes a directory back at the end of its page. */
  leave(dir: Directory): void {
    dir.page = NO_ENTRIES;
    dir.findings = undefined;
    dir.isFirstPage = false;
    dir.pins--;
    if (dir.remainder?.isEmpty === false) {
      dir.state = "paused";
      // It goes under its subdirectories. The order asks for a sorted page when that is due.
      if (!dir.remainder.isSorted) this.waiting.push(dir);
      return;
    }
    dir.state = "listed";
    for (let up: Directory | undefined = dir; up; up = up.parent) {
      up.unfinished--;
      if (up.handle) this.#descriptors.closeIfSpare(up);
      if (up.unfinished > 0) break;
      up.guide = undefined;
      up.onDone?.();
    }
  }

  /** Asks for the next sorted page of a directory that is paused. */
  resume(dir: Directory): void {
    this.waiting.push(dir);
  }

  /** Drops the entries of a directory that is ready, and all after them. */
  dropEntries(dir: Directory): void {
    dir.page = NO_ENTRIES;
    dir.remainder?.drop();
  }

  /** For a directory that was found, and is not entered. */
  skip(dir: Directory): void {
    this.#descriptors.arrive(dir, null, undefined);
    this.leave(dir);
  }

  /** Moves all on that can move with no wait. True if a directory is then ready. */
  private refill(): boolean {
    const ready = this.#ready;
    const { sync } = this.#io;
    if (this.#parked.length > 0 && !this.#liesAboveMany(this.#parked.at(-1)!)) this.#unpark();
    do {
      const hasWork = this.#toRead.length + this.#toComplete.length > 0;
      if (hasWork && sync) break;
      if (hasWork) this.#startTasks();
      if (ready.length > 0) break;
      if (this.waiting.length > 0) this.offer();
    } while (this.receive() || ready.length > 0);
    // In an async walk, the disk works on while the caller does.
    if (!sync && ready.length > 0 && this.waiting.length > 0) this.offer();
    return ready.length > 0;
  }

  private offer(): void {
    const tasks = this.#tasks;
    if (this.#refused.length + this.#toComplete.length > 0) return;
    if (tasks.count > 0 && tasks.isAnyStarved) return;
    if (this.#entriesInHand > MOST_ENTRIES) return;
    const room = this.#descriptors.room(this.waiting.at(-1)!.parent);
    if (room > 0) this.#scanner.take(room);
  }

  draw(most: number): DirectoryScan[] {
    const { waiting } = this;
    const scans: DirectoryScan[] = [];
    while (scans.length < most && waiting.length > 0) {
      if (this.isSerial && this.#scanning + this.#inHand > 0) break;
      const dir = waiting[waiting.length - 1]!;
      if (
        dir.state === "paused" || dir.lineage?.failure || dir.refusal || dir.guide?.lists === false
      ) {
        if (this.#inHand >= MOST_UNSCANNED) break;
        this.#takeWithoutScan(waiting.pop()!);
        continue;
      }
      const scan = this.#reopener.scanOf(dir);
      if (!scan) break;
      waiting.pop();
      dir.state = "scanning";
      this.#scanning++;
      scans.push(scan);
    }
    return scans;
  }

  /** For a directory that is open already, has failed, or need not be listed. */
  #takeWithoutScan(dir: Directory): void {
    if (dir.state === "paused") this.#descriptors.pin(dir);
    else {
      dir.refusal ??= dir.lineage?.failure;
      this.#descriptors.arrive(dir, null, undefined);
    }
    this.#inHand++;
    if (dir.state === "paused") this.#readOn(dir);
    else this.inspect(dir);
  }

  /** Takes the scans that have ended. False if there are none. */
  private receive(): boolean {
    const scans = this.#scanner.collect() as DirectoryScan[];
    this.#scanning -= scans.length;
    for (let i = 0; i < scans.length; i++) {
      const { dir, from, handle, batch, failure } = scans[i]!;
      if (!batch) {
        this.#receiveUnopened(scans[i]!);
        continue;
      }
      this.#descriptors.arrive(dir, handle, from);
      this.#inHand++;
      this.#entriesInHand += batch.names.length;
      dir.page = batch;
      const hasEnded = !handle || batch.last === true;
      if (!hasEnded || failure) dir.remainder = new Remainder(failure);
      if (hasEnded || failure) this.inspect(dir);
      else this.#readOn(dir);
    }
    return scans.length > 0;
  }

  #receiveUnopened({ dir, from, failure, needsHandle }: DirectoryScan): void {
    if (from) this.#descriptors.unpin(from);
    dir.needsHandle = needsHandle;
    dir.state = "waiting";
    if (failure) this.#refuse(dir, failure);
    else this.waiting.push(dir);
  }

  /** A shortage of descriptors is the one failure after which a directory waits again. */
  #refuse(dir: Directory, failure: DirError): void {
    dir.refusal = failure;
    if (!isShortage(failure)) this.#takeWithoutScan(dir);
    else if (this.#refused.push(dir) === 1) this.#descriptors.noteShortage();
  }

  #readOn(dir: Directory): void {
    dir.state = "reading";
    this.#toRead.push(dir);
  }

  /** For a directory whose page has been read: it is ready, unless the page lacks something. */
  private inspect(dir: Directory): void {
    const isReady = dir.findings !== undefined || dir.remainder?.isSorted ||
      !isIncomplete(dir, this.#settings);
    dir.state = isReady ? "ready" : "completing";
    (isReady ? this.#ready : this.#toComplete).push(dir);
    if (dir.handle && !dir.opensChildren) this.#descriptors.closeIfRead(dir);
  }

  #startTasks(): void {
    const tasks = this.#tasks;
    for (const dir of this.#toRead.splice(0)) tasks.start(this.#read(dir));
    while (this.#toComplete.length > 0 && this.#mayComplete(this.#toComplete[0]!)) {
      const dir = this.#toComplete.shift()!;
      if (!this.#parkIfAbove(dir)) tasks.start(this.#complete(dir));
    }
  }

  /** Whether a page may be completed now. Its stats take memory, and its rule files a descriptor. */
  #mayComplete(dir: Directory): boolean {
    if (this.#tasks.count === 0) return true;
    if (this.#entriesInTasks + dir.page.names.length > MOST_ENTRIES / 2) return false;
    return descriptorsToComplete(dir) === 0 || this.#descriptors.room(undefined) > 0;
  }

  *#read(dir: Directory): Steps<void> {
    const rest = dir.remainder!;
    const whole = this.#settings.sort === true ? Infinity : READ_WHOLE;
    const enough = dir.isFirstPage ? whole : 0;
    const page = rest.isSorted
      ? rest.takeSorted()
      : yield* rest.extend(this.#io, dir, dir.page, enough);
    this.#setPage(dir, page);
    this.inspect(dir);
  }

  *#complete(dir: Directory): Steps<void> {
    const entries = dir.page.names.length;
    const reserved = descriptorsToComplete(dir);
    this.#entriesInTasks += entries;
    this.#descriptors.reserved += reserved;
    const completed = yield* new Completion(this.#io, this.#settings, this.#failures, dir).run();
    this.#entriesInTasks -= entries;
    this.#descriptors.reserved -= reserved;
    this.#setPage(dir, completed.page);
    dir.guide = completed.guide;
    dir.findings = completed.findings;
    dir.onDone ??= completed.onDone;
    if (completed.ownStats) dir.lineage ??= { stats: completed.ownStats, isLink: false };
    if (completed.isAbandoned) dir.remainder?.drop();
    if (completed.laterPages) {
      (dir.remainder ??= Remainder.ended()).keepSorted(completed.laterPages);
    }
    this.inspect(dir);
  }

  #setPage(dir: Directory, page: Directory["page"]): void {
    this.#entriesInHand += page.names.length - dir.page.names.length;
    dir.page = page;
  }

  #liesAboveMany({ depth }: Directory): boolean {
    return this.waiting.length > MOST_WAITING && this.waiting.at(-1)!.depth > depth;
  }

  /** Its subdirectories would wait too, and so would those of each of its siblings. */
  #parkIfAbove(dir: Directory): boolean {
    if (!this.#liesAboveMany(dir)) return false;
    dir.state = "parked";
    this.#inHand--;
    this.#entriesInHand -= dir.page.names.length;
    this.#descriptors.unpin(dir);
    this.#parked.push(dir);
    return true;
  }

  #unpark(): void {
    const dir = this.#parked.pop()!;
    this.#inHand++;
    this.#entriesInHand += dir.page.names.length;
    this.#descriptors.pin(dir);
    this.inspect(dir);
  }

  /** Does, or waits for, what keeps `next` from giving a directory. False at the end of the walk. */
  *wait(): Steps<boolean> {
    const tasks = this.#tasks;
    tasks.throwIfFailed();
    if (this.#ready.length > 0) return true;
    if (this.#io.sync && this.#inHand > 0) yield* this.#workHere();
    else if (this.#toRead.length > 0 || (this.#inHand > 0 && tasks.count === 0)) return true;
    else if (this.#scanning > 0 || tasks.isAnyRunning) yield* this.#sleep();
    else if (tasks.isAnyStarved) tasks.resumeStarved(yield* this.#descriptors.shed());
    else if (this.#refused.length > 0) yield* this.#backOff();
    else if (this.waiting.length > 0) yield* this.#clearWay(this.waiting.at(-1)!);
    else if (this.#parked.length > 0) return true;
    else if (this.#deeper.length > 0) {
      this.waiting = this.#deeper.reverse();
      this.#deeper = [];
    } else {
      yield* this.#descriptors.flush();
      return false;
    }
    return true;
  }

  /** Does one task of a sync walk. */
  *#workHere(): Steps<void> {
    const dir = this.#toComplete.shift();
    if (!dir) yield* this.#read(this.#toRead.shift()!);
    else if (!this.#parkIfAbove(dir)) yield* this.#complete(dir);
  }

  /** Waits until a scan, a task or a close has ended. */
  *#sleep(): Steps<void> {
    if (this.#scanning > 0) this.#scanner.expectScans();
    if (!this.#io.sync) yield* wait(this.#waker.sleep());
  }

  *#finishScans(): Steps<void> {
    while (this.#scanning > 0) if (!this.receive()) yield* this.#sleep();
  }

  *#backOff(): Steps<void> {
    const mayWork = yield* this.#descriptors.backOff();
    for (const dir of this.#refused.splice(0).reverse()) {
      if (mayWork) dir.refusal = undefined;
      this.waiting.push(dir);
    }
  }

  /** For the top directory, when nothing is under way and others must be closed or opened first. */
  *#clearWay(dir: Directory): Steps<void> {
    if (dir.state === "paused" || dir.refusal) return this.#takeWithoutScan(this.waiting.pop()!);
    if (this.#descriptors.closing > 0) return yield* this.#sleep();
    const outcome = yield* this.#reopener.clearWayTo(dir);
    if (outcome === true) {
      this.#scanner.take(1);
      // A step down at a limit of 1 takes a second descriptor, which must be given back.
      if (this.#descriptors.room(undefined) >= 0) return;
      yield* this.#finishScans();
      return yield* this.#descriptors.makeRoom(0, undefined);
    }
    this.waiting.pop();
    if (outcome) this.#refuse(dir, outcome);
    else {
      // The loss of its ancestor has been reported.
      dir.guide = undefined;
      this.#takeWithoutScan(dir);
    }
  }

  get isOver(): boolean {
    return this.#isClosed || this.#io.signal?.aborted === true;
  }

  *freeDescriptors(): Steps<boolean> {
    if (!this.#io.sync) return !this.#isClosed && (yield this.#tasks.starve()) as boolean;
    // A scan that is under way could take what is freed.
    yield* this.#finishScans();
    return yield* this.#descriptors.shed();
  }

  /** Ends the walk. A scan or a task that hangs is left to end in the background. */
  *close(): Steps<void> {
    budget.walks--;
    this.#isClosed = true;
    this.#descriptors.giveUpClaim();
    const isBusy = this.#scanning + this.#tasks.count > 0;
    if (isBusy && !this.#io.sync) yield withTimeout(run(this.#closeAll()));
    else yield* this.#closeAll();
  }

  *#closeAll(): Steps<void> {
    this.#descriptors.closeUnused();
    if (this.#scanning > 0) yield* this.#scanner.cancel();
    yield* this.#tasks.finish();
    this.#io.walk = undefined;
    yield* this.#descriptors.closeAll();
  }
}

/** A directory that is closed counts too, so that `maxOpen` bounds how many are worked on. */
function descriptorsToComplete({ handle, guide }: Directory): number {
  return !handle || guide?.readsFiles ? 1 : 0;
}
