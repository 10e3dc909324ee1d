// Decides which directories of a walk the scanner gets, and when, and takes them back opened.
//
// Those that wait form a stack. One that has more to read goes under its subdirectories, which
// keeps memory level however wide it is.

import { withTimeout } from "../backends/host/event_loop.ts";
import type { Io } from "../core/backend_calls.ts";
import { BackendScanner } from "../core/scan_any.ts";
import { BatchPage, END_PAGE, NO_ENTRIES } from "../core/page.ts";
import { type Backlog, type Scanner, scannerFor, type ScanSettings } from "../core/scan.ts";
import { run, type Steps, wait } from "../core/steps.ts";
import { budget, isShortage } from "./budget.ts";
import type { Completion } from "./completion.ts";
import { Descriptors } from "./descriptors.ts";
import type { Directory } from "./directory.ts";
import type { Settings } from "./options.ts";
import { WayBack } from "./reopen.ts";

/** The most directories that become ready at a time without a scan. */
const MOST_UNSCANNED = 64;

export class Opener implements Backlog {
  readonly scanSettings: ScanSettings;
  readonly descriptors: Descriptors;
  /** Whether directories are opened one at a time, in their order. */
  isSerial: boolean;
  waiting: Directory[] = [];
  readonly #io: Io;
  readonly #settings: Settings;
  readonly #scanner: Scanner;
  readonly #wayBack: WayBack;
  /** In breadth-first order, those of the next level, the first first. */
  #deeper: Directory[] = [];
  readonly #ready: Directory[] = [];
  /** Those that found no descriptor. Nothing more is begun until the walk has backed off. */
  readonly #refused: Directory[] = [];
  #underWay = 0;

  constructor(io: Io, settings: Settings, completion: Completion) {
    const { sync, signal } = io;
    const stats = settings.stats ? settings.isGlob ? "some" : "all" : undefined;
    const followsLinks = settings.followSymlinks;
    this.scanSettings = { sync, signal, stats, followsLinks, keepsAll: false };
    this.isSerial = Boolean(settings.sort);
    this.#io = io;
    this.#settings = settings;
    const fallback = new BackendScanner(io, this.scanSettings);
    this.#scanner = scannerFor(io.backend, this.scanSettings, fallback);
    this.descriptors = new Descriptors(io, settings.maxOpen, completion, this.#scanner);
    this.#wayBack = new WayBack(io, this.descriptors, this.#scanner);
  }

  begin(root: Directory): void {
    budget.walks++;
    this.waiting.push(root);
  }

  /** Takes subdirectories to enter, and empties their array. */
  add(found: Directory[]): void {
    if (this.#settings.breadthFirst) {
      for (const dir of found.splice(0)) this.#deeper.push(dir);
    }
    while (found.length > 0) this.waiting.push(found.pop()!);
  }

  /** The next directory, if one can be had with no wait. */
  next(): Directory | undefined {
    if (this.#ready.length === 0) this.refill();
    return this.#ready.shift();
  }

  /** Takes a directory back at the end of a page. */
  leave(dir: Directory): void {
    dir.pins--;
    if (dir.page !== END_PAGE) {
      this.waiting.push(dir);
      return;
    }
    for (let up: Directory | undefined = dir; up !== undefined; up = up.parent) {
      up.unfinished--;
      if (up.handle !== null) this.descriptors.closeIfSpare(up);
      if (up.unfinished > 0) break;
      up.guide = undefined;
      up.onDone?.();
    }
  }

  /** For a directory that was found, and is not entered. */
  skip(dir: Directory): void {
    this.descriptors.arrive(dir);
    dir.page = END_PAGE;
    this.leave(dir);
  }

  get hotCode(): readonly object[] {
    return [Opener, Descriptors, BackendScanner, BatchPage, ...this.#scanner.hotCode ?? []];
  }

  private refill(): void {
    const ready = this.#ready;
    while (ready.length === 0) {
      if (this.waiting.length > 0) this.offer();
      if (!this.receive()) break;
    }
    // In an async walk, the disk works on while the caller does.
    if (!this.#io.sync && ready.length > 0 && this.waiting.length > 0) this.offer();
  }

  private offer(): void {
    if (this.#refused.length > 0) return;
    const room = this.descriptors.room(this.waiting.at(-1)!.parent);
    if (room > 0) this.#scanner.take(this, room);
  }

  draw(most: number): Directory[] {
    const { waiting } = this;
    const ready = this.#ready;
    const job: Directory[] = [];
    while (job.length < most && waiting.length > 0) {
      if (this.isSerial && this.#underWay + ready.length > 0) break;
      const dir = waiting[waiting.length - 1]!;
      if (dir.page !== undefined || dir.failure !== undefined || dir.guide?.looksUp) {
        if (ready.length >= MOST_UNSCANNED) break;
        if (this.passWithoutScan(dir)) continue;
      }
      if (!this.aim(dir)) break;
      job.push(waiting.pop()!);
      this.#underWay++;
    }
    return job;
  }

  /** Makes the top directory ready, if it is open already, has failed, or need not be listed. */
  private passWithoutScan(dir: Directory): boolean {
    const isOpen = dir.page !== undefined;
    if (!isOpen && dir.failure === undefined) {
      if (!dir.guide?.looksUp || dir.guide.prepare(dir.path)) return false;
      dir.page = END_PAGE;
    }
    this.waiting.pop();
    if (isOpen) dir.pins++;
    else this.descriptors.arrive(dir);
    this.#ready.push(dir);
    return true;
  }

  /** Sets where the open of a directory starts. False if `openAlone` has to see to that. */
  private aim(dir: Directory): boolean {
    const { parent } = dir;
    if (!dir.isRelative) {
      const { anchor } = this.#io;
      dir.way = anchor.base === undefined ? dir.path : anchor.resolve(dir.path);
      return parent !== undefined || this.#settings.followRoot;
    }
    if (parent!.handle === null || !parent!.opensChildren) return this.#wayBack.aim(dir);
    dir.from = parent;
    dir.way = dir.name;
    parent!.pins++;
    return true;
  }

  /** Takes what the scanner has ended. False if that is nothing. */
  private receive(): boolean {
    const scans = this.#scanner.collect() as Directory[];
    this.#underWay -= scans.length;
    for (let i = 0; i < scans.length; i++) {
      const dir = scans[i]!;
      if (dir.page === undefined) this.receiveUnopened(dir);
      else {
        this.descriptors.arrive(dir);
        this.#ready.push(dir);
      }
    }
    return scans.length > 0;
  }

  private receiveUnopened(dir: Directory): void {
    const { descriptors } = this;
    descriptors.release(dir);
    if (dir.failure === undefined) this.waiting.push(dir);
    else if (isShortage(dir.failure)) {
      if (this.#refused.push(dir) === 1) descriptors.noteShortage();
    } else {
      descriptors.arrive(dir);
      this.#ready.push(dir);
    }
  }

  /**
   * Frees descriptors for a call that the system has refused one, such as the read of a rule file in
   * `current`. True if another try may work.
   */
  *relieve(current: Directory): Steps<boolean> {
    // An open that is under way could take what is freed.
    while (this.#underWay > 0) if (!this.receive()) yield* wait(this.#scanner.wait());
    return yield* this.descriptors.shed(current);
  }

  /** Does what keeps `next` from giving a directory. False at the end of the walk. */
  *wait(): Steps<boolean> {
    if (this.#underWay > 0) yield* wait(this.#scanner.wait());
    else if (this.#refused.length > 0) yield* this.#backOff();
    else if (this.waiting.length > 0) yield* this.#openAlone(this.waiting.at(-1)!);
    else if (this.#deeper.length > 0) {
      this.waiting = this.#deeper.reverse();
      this.#deeper = [];
    } else {
      yield* this.descriptors.flush();
      return false;
    }
    return true;
  }

  *#backOff(): Steps<void> {
    const mayWork = yield* this.descriptors.backOff();
    for (const dir of this.#refused.splice(0).reverse()) {
      if (mayWork) dir.failure = undefined;
      this.waiting.push(dir);
    }
  }

  /** For the top directory, if others must be closed or opened again first. */
  *#openAlone(dir: Directory): Steps<void> {
    if (this.passWithoutScan(dir)) return;
    // A root that must be no link may have become one since its lstat.
    const isChecked = dir.parent === undefined && !this.#settings.followRoot;
    const isClear = yield* isChecked ? this.#wayBack.openRoot(dir) : this.#wayBack.clear(dir);
    if (isClear && !isChecked) {
      this.#scanner.take(
        { waiting: [dir], draw: () => this.#underWay === 0 ? this.draw(1) : [] },
        1,
      );
      while (this.#underWay > 0 && !this.receive()) yield* wait(this.#scanner.wait());
      // A step down at a limit of 1 has taken a second descriptor.
      return yield* this.descriptors.makeRoom(0, undefined);
    }
    this.waiting.pop();
    if (dir.failure !== undefined) return this.receiveUnopened(dir);
    // It is the root, and has still to be read; or else the loss of its ancestor has been reported.
    dir.page = new BatchPage(NO_ENTRIES, !isClear);
    this.descriptors.arrive(dir);
    this.#ready.push(dir);
  }

  /** Ends the walk. An open that hangs is left to end in the background. */
  *close(): Steps<void> {
    budget.walks--;
    this.descriptors.giveUpClaim();
    if (this.#io.sync || this.#underWay === 0) yield* this.#closeAll();
    else yield withTimeout(run(this.#closeAll()));
  }

  /** Gives up the opens that are under way, which may use their parents, and then closes all. */
  *#closeAll(): Steps<void> {
    const cancelled = this.#scanner.cancel();
    if (cancelled) this.descriptors.closeUnused(this.#ready);
    yield* wait(cancelled);
    yield* this.descriptors.closeAll();
  }
}
