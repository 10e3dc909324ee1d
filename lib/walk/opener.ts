// Gets the directories of a walk opened and read, ahead of need: many in one job where the backend
// has a scanner, and otherwise one by one.
//
// `#todo` is a stack of those that wait. One that has more to yield goes under its subdirectories,
// which keeps memory level however wide it is.

import type { Child, ChildRequest, DirHandle } from "../core/backend.ts";
import type { Io } from "../core/backend_calls.ts";
import { DirError, toDirError } from "../core/dir_error.ts";
import { BatchPage, END_PAGE, NO_ENTRIES, type Page } from "../core/page.ts";
import { type ScanClient, SCANNER, type Scanner, type ScanningBackend } from "../core/scanner.ts";
import { isPromise, run, runSync, type Steps, wait } from "../core/twins.ts";
import { Descriptors } from "./descriptors.ts";
import type { Directory } from "./directory.ts";
import type { Settings } from "./options.ts";
import type { Completion } from "./completion.ts";
import { budget } from "./budget.ts";

/** The most directories that are opened one by one ahead of need, and that a sync caller scans. */
const MOST_SINGLES = 64, MOST_HERE = 8;

export class Opener implements ScanClient<Directory> {
  readonly sync: boolean;
  readonly signal: AbortSignal | undefined;
  readonly stats: ScanClient["stats"];
  readonly followsLinks: boolean;
  /** Failures to close, for the walk to report. */
  readonly failures: DirError[];
  /** As in `ChildRequest`. */
  keepsAll = false;
  readonly #io: Io;
  readonly #settings: Settings;
  readonly #scanner: Scanner | undefined;
  readonly #descriptors: Descriptors;
  /** How many directories may be under way or ready. In a sorted walk they take turns. */
  #most = Infinity;
  #todo: Directory[] = [];
  /** In breadth-first order, those of the next level, the first first. */
  #deeper: Directory[] = [];
  readonly #ready: Directory[] = [];
  readonly #failed: [Directory, unknown][] = [];
  /** How many are under way, and how many of those one by one. */
  #underWay = 0;
  #singles = 0;
  #wake: (() => void) | undefined;

  constructor(io: Io, settings: Settings, reader: Completion) {
    this.sync = io.sync;
    this.signal = io.signal;
    this.stats = settings.stats ? settings.isGlob ? "some" : "all" : undefined;
    this.followsLinks = settings.followSymlinks;
    this.#io = io;
    this.#settings = settings;
    this.#scanner = (io.backend as ScanningBackend)[SCANNER]?.(this);
    this.#descriptors = new Descriptors(io, settings, reader, this.#scanner);
    this.failures = this.#descriptors.failures;
  }

  begin(root: Directory): void {
    budget.walks++;
    root.follows = true;
    if (!this.#settings.followRoot) root.opener = "core";
    this.#todo.push(root);
  }

  /** The next directory, if one can be had with no wait. It stays the next until `shift`. */
  next(keepsAll: boolean): Directory | undefined {
    this.keepsAll = keepsAll;
    const { sort, onError } = this.#settings;
    this.#most = sort && (!keepsAll || onError) ? 1 : Infinity;
    const scanner = this.#scanner;
    while (this.#failed.length === 0) {
      if (this.#todo.length > 0) this.startAhead();
      if (this.#ready.length > 0) {
        scanner?.tally();
        return this.#ready.shift();
      }
      if (scanner?.collect()) continue;
      if (!this.sync || !this.openHere()) break;
    }
    return undefined;
  }

  add(found: Directory[]): void {
    if (this.#settings.breadthFirst) { for (const dir of found.splice(0)) this.#deeper.push(dir); }
    while (found.length > 0) this.#todo.push(found.pop()!);
  }

  leave(dir: Directory): void {
    this.#descriptors.unpin(dir);
    if (dir.page === END_PAGE) this.finish(dir);
    else this.#todo.push(dir);
  }

  skip(dir: Directory): void {
    if (--dir.parent!.unopened === 0) this.#descriptors.closeIfSpare(dir.parent!);
    this.finish(dir);
  }

  private finish(dir: Directory): void {
    for (let up: Directory | undefined = dir; up && --up.unfinished === 0; up = up.parent) {
      this.#descriptors.closeIfSpare(up);
    }
  }

  private startAhead(): void {
    const scanner = this.#scanner;
    const isServed = scanner !== undefined && scanner.isServing;
    for (let count; isServed && (count = scanner.demand(this.#todo.length)) > 0;) {
      const job = this.drawJob(count);
      if (job.length === 0) break;
      scanner.send(job);
    }
    while (!this.sync && this.#singles + this.#ready.length < MOST_SINGLES) {
      if (isServed && this.#todo.at(-1)?.opener === "any") break;
      const dir = this.draw(false, 1);
      if (dir === undefined) break;
      this.openSingle(dir);
    }
  }

  /** A sync caller works too, so it gains from other threads and never needs them. */
  private openHere(): boolean {
    const scanner = this.#scanner;
    const count = Math.min(MOST_HERE, this.#todo.length + 1 >> 1);
    const job = scanner?.scansHere ? this.drawJob(count) : undefined;
    if (job !== undefined && job.length > 0) {
      scanner!.scanHere(job);
      return true;
    }
    const dir = this.draw(false, 1);
    if (dir !== undefined) this.openSingle(dir);
    return dir !== undefined || this.#ready.length > 0;
  }

  private drawJob(count: number): Directory[] {
    const job: Directory[] = [];
    // Where nothing stays open, a job takes one descriptor at a time.
    const each = this.#descriptors.isRelative ? 1 : 0;
    for (let dir; job.length < count && (dir = this.draw(true, job.length > 0 ? each : 1));) {
      job.push(dir);
    }
    return job;
  }

  /** Takes the top directory, if its open can begin now. */
  private draw(isScanned: boolean, descriptors: number): Directory | undefined {
    const todo = this.#todo;
    while (todo.length > 0 && this.#underWay + this.#ready.length < this.#most) {
      const dir = todo[todo.length - 1]!;
      if (dir.page !== undefined || (isScanned && dir.opener !== "any")) break;
      if (dir.failure) {
        this.accept(todo.pop()!, null, undefined);
        continue;
      }
      if (dir.guide?.looksUp && !dir.guide.prepare(dir.path)) {
        if (this.#ready.length >= MOST_SINGLES) break;
        this.accept(todo.pop()!, null, END_PAGE);
        continue;
      }
      if (!this.#descriptors.reserve(dir, isScanned, descriptors)) break;
      this.#underWay++;
      return todo.pop();
    }
    return undefined;
  }

  private openSingle(dir: Directory): void {
    let child: Child | Promise<Child>;
    try {
      child = this.open(dir);
    } catch (error) {
      return this.#fail(dir, error);
    }
    if (!isPromise(child)) return this.receive(dir, child);
    this.#singles++;
    child.then(
      (child) => this.#endSingle(() => this.receive(dir, child)),
      (error) => this.#endSingle(() => this.#fail(dir, error)),
    );
  }

  #endSingle(tell: () => void): void {
    this.#singles--;
    tell();
    this.#wake?.();
  }

  private open(dir: Directory): Child | Promise<Child> {
    const { sync, stats, signal, keepsAll } = this;
    const { start, name, parent, follows: follow } = dir;
    const path = start ? dir.path : dir.way;
    const request: ChildRequest = { name, path, follow, read: true, sync, stats, keepsAll, signal };
    if (start) return start.openChild!(request).take();
    const isAhead = parent !== undefined && dir.opener !== "core";
    const pending = isAhead ? this.#io.backend.openAhead?.(request) : undefined;
    if (pending) return pending.take();
    return sync ? runSync(this.#openByPath(dir)) : run(this.#openByPath(dir));
  }

  *#openByPath(dir: Directory): Steps<Child> {
    const io = this.#io;
    // A root that must be no link may have become one since its lstat.
    const isChecked = dir.parent === undefined && !this.#settings.followRoot;
    const handle = yield* isChecked ? this.#descriptors.openSame(dir) : io.open(dir.path, true);
    try {
      return { handle, batch: yield* io.read({ path: dir.path, handle }) };
    } catch (error) {
      yield* io.discard({ path: dir.path, handle });
      throw error;
    }
  }

  private receive(dir: Directory, { handle, batch }: Child): void {
    this.arrive(
      dir,
      handle,
      new BatchPage(batch ?? NO_ENTRIES, !batch || !handle || batch.last === true),
    );
  }

  arrive(dir: Directory, handle: DirHandle | null, page: Page): void {
    this.#underWay--;
    this.accept(dir, handle, page);
  }

  private accept(dir: Directory, handle: DirHandle | null, page: Page | undefined): void {
    dir.page = page;
    this.#descriptors.arrive(dir, handle);
    this.#ready.push(dir);
  }

  takeBack(dir: Directory, isDeclined: boolean): void {
    this.#underWay--;
    this.#descriptors.release(dir);
    if (isDeclined) dir.opener = "backend";
    this.#todo.push(dir);
  }

  #fail(dir: Directory, error: unknown): void {
    this.#underWay--;
    this.#descriptors.release(dir);
    this.#failed.push([dir, error]);
  }

  /** Does what keeps `peek` from giving a directory. False at the end of the walk. */
  *wait(): Steps<boolean> {
    if (this.#ready.length > 0 && this.#failed.length === 0) return true;
    if (this.#failed.length > 0) yield* this.#recover(...this.#failed.shift()!);
    else if (this.#underWay > 0) yield* wait(this.#progress());
    else if (this.#todo.length > 0) yield* this.#takeAlone(this.#todo.pop()!);
    else if (this.#deeper.length > 0) {
      this.#todo = this.#deeper.reverse();
      this.#deeper = [];
    } else {
      yield* this.#descriptors.flush();
      return false;
    }
    return true;
  }

  #progress(): Promise<void> | undefined {
    if (this.#singles === 0) return this.#scanner!.wait();
    return new Promise((resolve) => {
      this.#wake = resolve;
      if (this.#underWay > this.#singles) Promise.resolve(this.#scanner!.wait()).then(resolve);
    });
  }

  /** For a directory that has more to yield, or for which others must be closed or opened again. */
  *#takeAlone(dir: Directory): Steps<void> {
    if (dir.page !== undefined) {
      dir.pins++;
      this.#ready.push(dir);
      return;
    }
    const failure = yield* this.#descriptors.clearWay(dir);
    this.#underWay++;
    if (failure) return this.#fail(dir, failure);
    this.openSingle(dir);
    if (this.#singles > 0) yield this.#progress();
    yield* this.#descriptors.trim();
  }

  *#recover(dir: Directory, thrown: unknown): Steps<void> {
    const error = thrown instanceof DirError ? thrown : toDirError(thrown, "opendir", dir.path);
    // The core's own open knows what to do where an absolute path fails.
    const mayBeBase = error !== thrown && !dir.isRelative && this.#io.anchor.base !== undefined &&
      (error.code === "EACCES" || error.code === "ENAMETOOLONG");
    if (mayBeBase) dir.opener = "core";
    if (mayBeBase || (yield* this.#descriptors.backOff(dir, error))) {
      this.#todo.push(dir);
      return;
    }
    dir.failure = error;
    this.accept(dir, null, undefined);
  }

  /** Gives up the opens that are under way, which may use their parents, and then closes all. */
  *close(): Steps<void> {
    budget.walks--;
    yield* wait(this.#scanner?.cancel());
    while (this.#singles > 0) yield new Promise<void>((resolve) => this.#wake = resolve);
    yield* this.#descriptors.closeAll();
  }
}
