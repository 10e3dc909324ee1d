// Opens and closes the directories of a walk, within its limit on descriptors.
//
// Where a backend opens relative to the parent, a directory stays open until its last
// subdirectory is. At the limit the oldest is closed, and opened again from above when needed.

import type { Child, DirHandle, PendingChild } from "../core/backend.ts";
import type { Io } from "../core/backend_calls.ts";
import { codeOf, DirError, toDirError } from "../core/dir_error.ts";
import { isSame } from "../core/stats.ts";
import { ignore, type Steps, wait } from "../core/twins.ts";
import type { Visit } from "./visit.ts";

export interface Owner {
  /** Reads what is left of a directory that is about to be closed. */
  drain(visit: Visit): Steps<void>;
  report(error: DirError): void;
}

export class Descriptors {
  readonly #io: Io;
  readonly #follow: boolean;
  readonly #relative: boolean;
  readonly #owner: Owner;
  /**
   * The visits that have a handle, oldest first. Not a Set: V8 chains the tables that a Set
   * outgrows, which carries closed visits into the old generation and makes the heap grow.
   */
  readonly #open: Visit[] = [];
  /** Opens that are under way. */
  #opening = 0;
  #limit: number;

  constructor(io: Io, limit: number, follow: boolean, owner: Owner) {
    this.#io = io;
    this.#limit = limit;
    this.#follow = follow;
    this.#relative = io.backend.capabilities.relativeOpen;
    this.#owner = owner;
  }

  /** Whether `start` can be called with nothing closed or opened again first. */
  canStart({ parent }: Visit): boolean {
    return this.#open.length + this.#opening < this.#limit &&
      (!this.#relative || !parent || parent.handle !== null);
  }

  /** Gets ready for `start`. No open may be under way, for it might use what this closes. */
  *prepare({ parent }: Visit): Steps<void> {
    const needed = this.#relative ? parent : undefined;
    const closed: Visit[] = [];
    for (let up = needed; up && !up.handle; up = up.parent) closed.push(up);
    for (const visit of closed.reverse()) {
      yield* this.#makeRoom(1, visit.parent);
      this.#hold(visit, yield* this.#reopen(visit));
      if (visit.parent && this.isSpare(visit.parent)) yield* this.close(visit.parent);
    }
    yield* this.#makeRoom(1, needed);
  }

  *#reopen(visit: Visit): Steps<DirHandle> {
    if (visit.parent) {
      try {
        return (yield* wait(this.#openChild(visit, false).take())).handle!;
      } catch (error) {
        throw toDirError(error, "opendir", visit.path);
      }
    }
    const root = { path: visit.path, handle: yield* this.#io.open(visit.path, true) };
    try {
      if (isSame(visit.stats, yield* this.#io.statAt(root, "", true))) return root.handle;
      const detail = "the root of the walk is no longer at its path";
      throw new DirError("ESTALE", { syscall: "opendir", path: visit.path, detail });
    } catch (error) {
      yield* this.#io.discard(root);
      throw error;
    }
  }

  /** Whether more is open than the limit allows, as after a step down at a limit of 1. */
  get isOver(): boolean {
    return this.#open.length > this.#limit && this.#opening === 0;
  }

  trim(kept: Visit): Steps<void> {
    return this.#makeRoom(0, kept);
  }

  *#makeRoom(wanted: number, kept: Visit | undefined): Steps<void> {
    while (this.#open.length + wanted > this.#limit) {
      // The root goes last, because only a path leads back to it.
      let victim: Visit | undefined;
      for (const visit of this.#open) {
        if (visit === kept) continue;
        victim = visit;
        if (visit.parent) break;
      }
      if (!victim) return;
      yield* this.#owner.drain(victim);
      yield* this.close(victim);
    }
  }

  #openChild({ parent, entry, path }: Visit, read: boolean): PendingChild {
    const { name } = entry;
    return parent!.handle!.openChild!({
      name,
      path,
      read,
      follow: this.#follow,
      sync: this.#io.sync,
    });
  }

  /** Begins to open a directory and read its first batch. */
  start(visit: Visit): void {
    visit.limit = this.#limit;
    visit.pending = this.#relative && visit.parent
      ? this.#openChild(visit, true)
      : this.#openByPath(visit.path);
    this.#opening++;
  }

  #openByPath(path: string): PendingChild {
    const io = this.#io;
    const take = io.start(openAndRead(io, path));
    const close = async (): Promise<void> => {
      const { handle } = await take();
      await handle!.close();
    };
    // A sync open has not begun before it is taken.
    return { take, cancel: () => io.sync ? undefined : close().catch(ignore) };
  }

  /** Ends what `start` began. Undefined stands for a failure. */
  arrive(visit: Visit, child: Child | undefined): void {
    visit.pending = undefined;
    this.#opening--;
    if (child?.handle) this.#hold(visit, child.handle);
  }

  #hold(visit: Visit, handle: DirHandle): void {
    visit.handle = handle;
    this.#open.push(visit);
  }

  /** Lowers the limit if a failure says that descriptors ran out. True if another try may work. */
  backOff(visit: Visit, error: unknown): boolean {
    const code = codeOf(error);
    const limit = visit.limit || this.#limit;
    if ((code !== "EMFILE" && code !== "ENFILE") || limit === 1) return false;
    const held = Math.min(limit, this.#open.length + this.#opening + 1);
    this.#limit = Math.min(this.#limit, Math.max(1, held >> 1));
    visit.limit = 0;
    return true;
  }

  /** Whether a directory is open for no reason. */
  isSpare(visit: Visit): boolean {
    if (visit.handle === null || visit.reading) return false;
    return !this.#relative ||
      (visit.parent !== undefined && visit.unopened === 0 && !visit.hasMore);
  }

  *close(visit: Visit): Steps<void> {
    const handle = visit.handle!;
    visit.handle = null;
    this.#open.splice(this.#open.lastIndexOf(visit), 1);
    try {
      yield* this.#io.close({ path: visit.path, handle });
    } catch (error) {
      this.#owner.report(error as DirError);
    }
  }

  /** Gives up the opens that are under way, which may use their parents, and then closes all. */
  *closeAll(underWay: Visit[]): Steps<void> {
    const cancelled = underWay.map((visit) => visit.pending?.cancel());
    for (const waiting of cancelled) yield* wait(waiting);
    for (const { path, handle } of this.#open) yield* this.#io.discard({ path, handle: handle! });
  }
}

function* openAndRead(io: Io, path: string): Steps<Child> {
  const dir = { path, handle: yield* io.open(path, true) };
  try {
    return { handle: dir.handle, batch: yield* io.read(dir) };
  } catch (error) {
    yield* io.discard(dir);
    throw error;
  }
}
