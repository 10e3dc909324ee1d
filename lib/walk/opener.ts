// Gets the directories of a walk opened and read, ahead of need: many in one job where the backend
// has a scanner, and otherwise one by one.
//
// `#todo` is a stack of those that wait. One that has more to yield goes under its subdirectories,
// which keeps memory level however wide it is.

import type { Child, ChildRequest, DirHandle } from "../core/backend.ts";
import type { Io } from "../core/backend_calls.ts";
import { DirError, toDirError } from "../core/dir_error.ts";
import type { Entry } from "../core/entry.ts";
import { BatchPage, NO_ENTRIES, type Page } from "../core/page.ts";
import { type ScanClient, SCANNER, type Scanner, type ScanningBackend } from "../core/scanner.ts";
import { isPromise, run, runSync, type Steps, wait } from "../core/twins.ts";
import { isMissing } from "../core/vanished.ts";
import { Descriptors } from "./descriptors.ts";
import type { Directory } from "./directory.ts";
import type { Settings } from "./options.ts";
import type { Reader } from "./reader.ts";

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
  readonly #most: number;
  #todo: Directory[] = [];
  /** In breadth-first order, those of the next level, the first first. */
  #deeper: Directory[] = [];
  readonly #ready: Directory[] = [];
  readonly #failed: [Directory, unknown][] = [];
  /** How many are under way, and how many of those one by one. */
  #underWay = 0;
  #singles = 0;
  #wake: (() => void) | undefined;

  constructor(io: Io, settings: Settings, reader: Reader) {
    this.sync = io.sync;
    this.signal = io.signal;
    this.stats = settings.stats ? settings.isGlob ? "some" : "all" : undefined;
    this.followsLinks = settings.followSymlinks;
    this.#io = io;
    this.#settings = settings;
    this.#scanner = (io.backend as ScanningBackend)[SCANNER]?.(this);
    this.#descriptors = new Descriptors(io, settings, reader, this.#scanner);
    this.failures = this.#descriptors.failures;
    this.#most = settings.sort ? 1 : Infinity;
  }

  begin(root: Directory): void {
    root.follows = true;
    if (!this.#settings.followRoot) root.opener = "core";
    this.#todo.push(root);
  }

  /** The next directory, if one can be had with no wait. It stays the next until `shift`. */
  peek(): Directory | undefined {
    const scanner = this.#scanner;
    while (this.#failed.length === 0) {
      if (this.#todo.length > 0) this.startAhead();
      if (this.#ready.length > 0) return this.#ready[0];
      if (scanner?.collect()) continue;
      if (!this.sync || !this.openHere()) break;
    }
    return undefined;
  }

  shift(): void {
    this.#ready.shift();
    this.#scanner?.tally();
  }

  /**
   * Takes a directory back after some or all of its entries were yielded, with the subdirectories
   * to enter. `finished` gets the entries of those that this completes, the deepest first.
   */
  leave(dir: Directory, entered: Directory[], finished?: Entry[]): void {
    const { hasMore } = dir;
    if (hasMore) this.#todo.push(dir);
    for (let i = 0; i < entered.length; i++) {
      if (this.#settings.breadthFirst) this.#deeper.push(entered[i]!);
      else this.#todo.push(entered[entered.length - 1 - i]!);
      if (entered[i]!.isRelative) dir.unopened++;
    }
    dir.unfinished += entered.length;
    this.#descriptors.unpin(dir);
    for (let up = hasMore ? undefined : dir; up && --up.unfinished === 0; up = up.parent) {
      this.#descriptors.closeIfSpare(up);
      if (finished && up.entry) finished.push(up.entry);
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
      if (dir.guide !== undefined && !dir.guide.prepare(dir.path)) {
        if (this.#ready.length >= MOST_SINGLES) break;
        this.accept(todo.pop()!, null, new BatchPage(NO_ENTRIES));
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
    this.arrive(dir, handle, new BatchPage(batch ?? NO_ENTRIES));
  }

  arrive(dir: Directory, handle: DirHandle | null, page: Page): void {
    this.#underWay--;
    this.accept(dir, handle, page);
  }

  private accept(dir: Directory, handle: DirHandle | null, page: Page): void {
    dir.page = page;
    dir.isReading = !page.isLast;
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
    if (dir.parent === undefined && isMissing(error)) throw error;
    dir.refusal = error;
    this.accept(dir, null, new BatchPage(NO_ENTRIES));
  }

  /** Gives up the opens that are under way, which may use their parents, and then closes all. */
  *close(): Steps<void> {
    yield* wait(this.#scanner?.cancel());
    while (this.#singles > 0) yield new Promise<void>((resolve) => this.#wake = resolve);
    yield* this.#descriptors.closeAll();
  }
}
