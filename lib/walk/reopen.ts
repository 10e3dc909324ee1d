// Says where the open of a directory starts, also if its parent was closed to keep within the limit.
//
// One call can open a path of several names, up to some length, if none of them is a link. So the
// way down to a directory falls into hops of that kind. An open starts at a near ancestor that is
// still open, or else where the last hop begins, which may have to be opened again first.

import type { Batch, DirHandle, RawStats } from "../core/backend.ts";
import { caught, type Io } from "../core/backend_calls.ts";
import { type DirError, toDirError } from "../core/dir_error.ts";
import { byteLength } from "../core/names.ts";
import type { BulkScanner, Scan } from "../core/scan.ts";
import { openSame } from "../core/scan_any.ts";
import { type Steps, wait } from "../core/steps.ts";
import { isShortage } from "./budget.ts";
import type { Descriptors } from "./descriptors.ts";
import type { Directory, Hop } from "./directory.ts";

/** How many levels up an open ancestor is sought. */
const NEAR = 16;

export class DirectoryScan implements Scan {
  declare readonly dir: Directory;
  /** The directory whose handle is `base`. It is pinned until the scan has ended. */
  declare readonly from: Directory | undefined;
  declare readonly name: string;
  declare readonly path: string;
  declare readonly follows: boolean;
  declare readonly base: DirHandle | undefined;
  declare readonly pathToOpen: string;
  declare needsOpen: boolean;
  declare expected: RawStats | undefined;
  declare needsHandle: boolean;
  declare handle: DirHandle | null;
  declare batch: Batch | undefined;
  declare failure: DirError | undefined;

  constructor(dir: Directory, from: Directory | undefined, pathToOpen: string) {
    this.dir = dir;
    this.from = from;
    this.name = dir.name;
    this.path = dir.path;
    this.follows = dir.follows;
    this.base = from?.handle ?? undefined;
    this.pathToOpen = pathToOpen;
    this.needsOpen = false;
    this.expected = undefined;
    this.needsHandle = dir.needsHandle;
    this.handle = null;
    this.batch = undefined;
    this.failure = undefined;
    if (from) from.pins++;
  }
}

export class Reopener {
  readonly #io: Io;
  readonly #descriptors: Descriptors;
  readonly #bulk: BulkScanner | undefined;
  readonly #followsRoot: boolean;
  /** Ancestors that could not be opened again. Only the first directory below each says so. */
  readonly #lost = new WeakSet<Directory>();

  constructor(
    io: Io,
    descriptors: Descriptors,
    bulk: BulkScanner | undefined,
    followsRoot: boolean,
  ) {
    this.#io = io;
    this.#descriptors = descriptors;
    this.#bulk = bulk;
    this.#followsRoot = followsRoot;
  }

  /** The scan of a directory. Undefined if `clearWayTo` has to run first. */
  scanOf(dir: Directory): DirectoryScan | undefined {
    const { parent } = dir;
    if (dir.isRelative && parent!.handle && parent!.opensChildren) {
      return new DirectoryScan(dir, parent, dir.name);
    }
    const from = dir.isRelative ? this.#startFor(dir) : undefined;
    if (dir.isRelative && !from) return undefined;
    // An ancestor may have been opened again by a backend's fallback, which has no relative opens.
    if (from?.opensChildren) return new DirectoryScan(dir, from, this.#pathBetween(from, dir));
    const { anchor } = this.#io;
    const path = anchor.base === undefined ? dir.path : anchor.resolve(dir.path);
    const scan = new DirectoryScan(dir, undefined, path);
    scan.needsOpen = !parent || (path !== dir.path && anchor.mayFail(path));
    // A root that must be no link may have become one since its lstat.
    if (!parent && !this.#followsRoot) scan.expected = dir.lineage!.stats;
    return scan;
  }

  /** The last hop on the way to a directory that is opened through its parent. */
  #hopTo(dir: Directory): Hop {
    const longest = this.#bulk?.longestPath ?? 0;
    const unknown: Directory[] = [];
    for (let up = dir; up.isRelative && !up.hop; up = up.parent!) unknown.push(up);
    for (const each of unknown.reverse()) {
      const parent = each.parent!;
      const { name } = each;
      const before = each.lineage?.isLink || parent.lineage?.isLink ? undefined : parent.hop;
      const bytes = (before?.bytes ?? Infinity) + 1 + byteLength(name);
      each.hop = bytes <= longest
        ? { from: before!.from, path: `${before!.path}/${name}`, bytes }
        : { from: parent, path: name, bytes: byteLength(name) };
    }
    return dir.hop!;
  }

  /** The open ancestor from which one call reaches a directory, if there is one. */
  #startFor(dir: Directory): Directory | undefined {
    if (!dir.isRelative) return undefined;
    const { from } = this.#hopTo(dir);
    for (let up = dir.parent!, level = 1; up !== from && level < NEAR; up = up.parent!, level++) {
      if (up.handle) return up;
    }
    return from.handle ? from : undefined;
  }

  #pathBetween(from: Directory, dir: Directory): string {
    const hop = dir.hop!;
    return from === hop.from ? hop.path : hop.path.slice(from.hop!.path.length + 1);
  }

  /**
   * Makes `scanOf` succeed, with room for one more descriptor. Nothing may be under way. If an
   * ancestor cannot be opened, it gives the failure, or false if it has given that before.
   */
  *clearWayTo(dir: Directory): Steps<DirError | boolean> {
    const closed: Directory[] = [];
    for (let up = dir; up.isRelative && !this.#startFor(up);) {
      up = up.hop!.from;
      if (this.#lost.has(up)) return false;
      closed.push(up);
    }
    for (const next of closed.reverse()) {
      const failure = yield* caught(this.#openAgain(next));
      if (!failure) continue;
      if (!isShortage(failure)) this.#lost.add(next);
      return failure;
    }
    yield* this.#descriptors.makeRoom(1, this.#startFor(dir));
    return true;
  }

  *#openAgain(dir: Directory): Steps<undefined> {
    const io = this.#io;
    const from = this.#startFor(dir);
    yield* this.#descriptors.makeRoom(1, from);
    let handle: DirHandle;
    if (!from) handle = yield* openSame(io, dir.path, dir.lineage?.stats);
    else handle = yield* from.opensChildren ? this.#openFrom(from, dir) : io.open(dir.path, true);
    this.#descriptors.hold(dir, handle);
    if (from) this.#descriptors.closeIfSpare(from);
  }

  *#openFrom(from: Directory, dir: Directory): Steps<DirHandle> {
    const { sync } = this.#io;
    const { path, follows: follow } = dir;
    const signal = this.#io.signal ?? (sync ? undefined : new AbortController().signal);
    const request = { name: this.#pathBetween(from, dir), path, follow, read: false, sync, signal };
    try {
      return (yield* wait(from.handle!.openChild!(request).take())).handle!;
    } catch (error) {
      throw toDirError(error, "opendir", path);
    }
  }
}
