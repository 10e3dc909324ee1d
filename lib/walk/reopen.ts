// Finds the way to a directory whose parent has been closed to keep within the limit.
//
// One call can open a path of several names, up to some length, if none of them is a link. So the
// way down to a directory falls into hops of that kind. An open starts at a near ancestor that is
// still open, or else where the last hop begins, which may have to be opened again first.

import type { DirHandle } from "../core/backend.ts";
import { caught, type Io } from "../core/backend_calls.ts";
import { DirError, toDirError } from "../core/dir_error.ts";
import { byteLength } from "../core/names.ts";
import type { Scanner } from "../core/scan.ts";
import { isStillSame } from "../core/stats.ts";
import { type Steps, wait } from "../core/steps.ts";
import { isMissing } from "../core/vanished.ts";
import { isShortage } from "./budget.ts";
import type { Descriptors } from "./descriptors.ts";
import type { Directory, Hop } from "./directory.ts";
import { lostPlace } from "./failures.ts";

/** How many levels up an open ancestor is sought. */
const NEAR = 16;

export class WayBack {
  readonly #io: Io;
  readonly #descriptors: Descriptors;
  readonly #scanner: Scanner;
  /** Ancestors that could not be opened again. Only the first directory below each says so. */
  readonly #lost = new WeakSet<Directory>();

  constructor(io: Io, descriptors: Descriptors, scanner: Scanner) {
    this.#io = io;
    this.#descriptors = descriptors;
    this.#scanner = scanner;
  }

  /** The last hop on the way to a directory that is opened through its parent. */
  #hopTo(dir: Directory): Hop {
    const unknown: Directory[] = [];
    for (let up = dir; up.isRelative && up.hop === undefined; up = up.parent!) unknown.push(up);
    for (const each of unknown.reverse()) {
      const parent = each.parent!;
      const { name } = each;
      const before = each.identity?.isLink || parent.identity?.isLink ? undefined : parent.hop;
      const bytes = (before?.bytes ?? Infinity) + 1 + byteLength(name);
      each.hop = bytes <= this.#scanner.longestWay
        ? { from: before!.from, way: `${before!.way}/${name}`, bytes }
        : { from: parent, way: name, bytes: byteLength(name) };
    }
    return dir.hop!;
  }

  /** The open ancestor from which one call reaches a directory, if there is one. */
  #startFor(dir: Directory): Directory | undefined {
    if (!dir.isRelative) return undefined;
    const { from } = this.#hopTo(dir);
    for (
      let up = dir.parent!, levels = 1;
      up !== from && levels < NEAR;
      up = up.parent!, levels++
    ) {
      if (up.handle !== null) return up;
    }
    return from.handle === null ? undefined : from;
  }

  #wayBetween(from: Directory, dir: Directory): string {
    const hop = dir.hop!;
    return from === hop.from ? hop.way : hop.way.slice(from.hop!.way.length + 1);
  }

  /** Sets where the open of a directory starts. False if the way must be cleared first. */
  aim(dir: Directory): boolean {
    const from = this.#startFor(dir);
    if (from === undefined) return false;
    // A path may have been opened again by a backend's fallback, which has no relative opens.
    if (!from.opensChildren) dir.way = this.#io.anchor.resolve(dir.path);
    else {
      dir.way = this.#wayBetween(from, dir);
      dir.from = from;
      from.pins++;
    }
    return true;
  }

  /**
   * Makes `aim` succeed, with room for one more descriptor. Nothing may be under way. If an ancestor
   * cannot be opened, it gives false, and puts any failure that is news on the directory.
   */
  *clear(dir: Directory): Steps<boolean> {
    const closed: Directory[] = [];
    for (let up = dir; up.isRelative && this.#startFor(up) === undefined;) {
      up = up.hop!.from;
      if (this.#lost.has(up)) return false;
      closed.push(up);
    }
    for (const next of closed.reverse()) {
      const handle = yield* caught(this.#openAgain(next));
      if (handle instanceof DirError) {
        if (!isShortage(handle)) this.#lost.add(next);
        dir.failure = handle;
        return false;
      }
    }
    yield* this.#descriptors.makeRoom(1, this.#startFor(dir));
    return true;
  }

  *#openAgain(dir: Directory): Steps<void> {
    const io = this.#io;
    const from = this.#startFor(dir);
    yield* this.#descriptors.makeRoom(1, from);
    if (from === undefined) dir.handle = yield* this.#openSame(dir);
    else if (!from.opensChildren) dir.handle = yield* io.open(dir.path, true);
    else dir.handle = yield* this.#openFrom(from, dir);
    this.#descriptors.hold(dir);
    if (from) this.#descriptors.closeIfSpare(from);
  }

  *#openFrom(from: Directory, dir: Directory): Steps<DirHandle> {
    const { sync, signal } = this.#io;
    const { path, follows: follow } = dir;
    const request = { name: this.#wayBetween(from, dir), path, follow, read: false, sync, signal };
    try {
      return (yield* wait(from.handle!.openChild!(request).take())).handle!;
    } catch (error) {
      throw toDirError(error, "opendir", path);
    }
  }

  /** Opens the root, unless it is no longer the directory that was stat-ed. */
  *openRoot(root: Directory): Steps<boolean> {
    const handle = yield* caught(this.#openSame(root));
    if (handle instanceof DirError) root.failure = handle;
    else root.handle = handle;
    return root.handle !== null;
  }

  /** Opens by path, and fails if that no longer leads to the same directory. */
  *#openSame({ path, identity }: Directory): Steps<DirHandle> {
    const io = this.#io;
    const handle = yield* caught(io.open(path, true));
    if (handle instanceof DirError) throw isMissing(handle) ? lostPlace(path) : handle;
    try {
      const stats = yield* io.statAt({ path, handle }, "", true);
      if (isStillSame(identity?.stats, stats, io.backend) === false) throw lostPlace(path);
      return handle;
    } catch (error) {
      yield* io.discard({ path, handle });
      throw error;
    }
  }
}
