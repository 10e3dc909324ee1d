// Finds the way to a directory whose parent has been closed to keep within the limit.
//
// The open starts at the nearest ancestor that is still open. Where the scanner cannot go that far
// in one call, ancestors in between are opened again first, each as far down as it can go.

import type { DirHandle } from "../core/backend.ts";
import { caught, type Io } from "../core/backend_calls.ts";
import { DirError, toDirError } from "../core/dir_error.ts";
import type { Scanner } from "../core/scanner.ts";
import { isSame } from "../core/stats.ts";
import { type Steps, wait } from "../core/twins.ts";
import { isMissing } from "../core/vanished.ts";
import { isShortage } from "./budget.ts";
import type { Descriptors } from "./descriptors.ts";
import type { Directory } from "./directory.ts";
import { lostPlace } from "./failures.ts";

function wayBetween(from: Directory, dir: Directory): string {
  let way = dir.name;
  for (let up = dir.parent!; up !== from; up = up.parent!) way = `${up.name}/${way}`;
  return way;
}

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

  /** The open ancestor from which one call reaches a directory, if there is one. */
  #startFor(dir: Directory): Directory | undefined {
    if (!dir.isRelative) return undefined;
    let up = dir.parent!;
    let room = up.handle ? 0 : this.#scanner.longestWay - dir.name.length;
    while (up.handle === null) {
      room -= up.name.length + 1;
      const hasLink = dir.identity?.isLink || up.identity?.isLink;
      if (room < 0 || hasLink || !up.isRelative) return undefined;
      up = up.parent!;
    }
    return up;
  }

  /** Sets where the open of a directory starts. False if the way must be cleared first. */
  aim(dir: Directory): boolean {
    const from = this.#startFor(dir);
    if (from === undefined) return false;
    // A path may have been opened again by a backend's fallback, which has no relative opens.
    if (!from.opensChildren) dir.way = this.#io.anchor.resolve(dir.path);
    else {
      dir.way = wayBetween(from, dir);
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
    for (let up = dir; up.isRelative && up.parent!.handle === null; up = up.parent!) {
      if (this.#lost.has(up.parent!)) return false;
      closed.push(up.parent!);
    }
    while (dir.isRelative && this.#startFor(dir) === undefined) {
      let next = closed.pop()!;
      while (closed.length > 0 && this.#startFor(closed.at(-1)!)) next = closed.pop()!;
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
    const request = { name: wayBetween(from, dir), path, follow, read: false, sync, signal };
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
      if (isSame(identity?.stats, stats) === false) throw lostPlace(path);
      return handle;
    } catch (error) {
      yield* io.discard({ path, handle });
      throw error;
    }
  }
}
