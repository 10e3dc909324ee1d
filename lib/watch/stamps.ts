// A stamp is a text that differs if an entry has changed. Users store stamps, so docs/watch.md gives
// their format, and every later release must read it.

import type { DirBackend, EntryType, RawStats } from "../core/backend.ts";
import type { DiskBackend } from "../core/disk_backend.ts";

const LETTERS: Record<EntryType, string> = {
  "file": "f",
  "directory": "d",
  "symlink": "l",
  "fifo": "p",
  "socket": "s",
  "block-device": "b",
  "char-device": "c",
  "unknown": "u",
};
const VERSION = "1";
const DIRECTORY = "1:d";
const KNOWN = /^1:(?:d|[flpsbcu](?::(?:-?\d+|NaN))+(?::\?)?)$/;
/** Ends the stamp of a file that could change again without its timestamps showing it. */
const RACY = "?";

/** How far a kernel's time for files lags behind the clock: up to 10 ms on Linux, 16 on Windows. */
export const LAG_MS = 20;
/** The tick of FAT, which is the coarsest. */
const LONGEST_TICK_MS = 2000;
/** A time that lies further ahead than this was not set by any clock, however wrong its zone. */
const DAY_MS = 86_400_000;

export function isRacy(stamp: string): boolean {
  return stamp.endsWith(RACY);
}

export function isOfLink(stamp: string): boolean {
  return stamp[2] === LETTERS.symlink;
}

/** Whether two stamps are known to be of different types of entry. */
export function differInType(a: string, b: string): boolean {
  return a[2] !== b[2] && KNOWN.test(a) && KNOWN.test(b);
}

/** Makes the stamps of one scan. It must be made before their stats are. */
export class Stamper {
  readonly #backend: DiskBackend;
  readonly #comparesCtime: boolean;
  readonly #began = Date.now();

  constructor(backend: DirBackend, comparesCtime: boolean) {
    this.#backend = backend;
    this.#comparesCtime = comparesCtime;
  }

  /** Times are in whole milliseconds, so that all backends agree. */
  stampOf(type: EntryType, stats: RawStats): string {
    if (type === "directory") return DIRECTORY;
    const { size, mtimeMs, ctimeMs, ino, mode } = stats;
    const fields: unknown[] = [VERSION, LETTERS[type], size, Math.floor(mtimeMs)];
    // The mode shows a chmod where ctime has only whole seconds.
    if (this.#comparesCtime) fields.push(Math.floor(ctimeMs), ino, mode & 0o7777);
    if (this.settlesAt(stats) > this.#began) fields.push(RACY);
    return fields.join(":");
  }

  /** The same for what a glob's result depends on. A directory has changed if it is another one. */
  identityOf(stats: RawStats | undefined): string {
    if (stats === undefined) return "missing";
    if (stats.type !== "directory") return this.stampOf(stats.type, stats);
    if (this.#backend.hasUnstableInodes?.(stats)) return `${stats.dev}`;
    return `${stats.dev}:${stats.ino}:${stats.birthtimeMs}:${stats.identity}`;
  }

  /** The time from which on another change to a file would give it other timestamps. */
  settlesAt({ mtimeMs, ctimeMs }: RawStats): number {
    const byMtime = this.#endOfTick(mtimeMs);
    if (!this.#comparesCtime || Number.isNaN(ctimeMs)) {
      return Number.isNaN(mtimeMs) ? Infinity : byMtime;
    }
    // Some runtimes cut ctime down to seconds. The last change was then a write, as mtime shows.
    if (Math.floor(mtimeMs / 1000) * 1000 === ctimeMs) return byMtime;
    // An mtime in the future has been set by hand, unless ctime lies there too.
    const isOfClock = mtimeMs <= this.#began + LONGEST_TICK_MS;
    return Math.max(this.#endOfTick(ctimeMs), isOfClock ? byMtime : 0);
  }

  /** A disk's tick shows in how round its times are. Nothing is known of another backend's. */
  #endOfTick(ms: number): number {
    if (ms > this.#began + DAY_MS) return 0;
    const isDisk = this.#backend.hasUnstableInodes !== undefined;
    if (!isDisk || ms % LONGEST_TICK_MS === 0) return ms + LONGEST_TICK_MS + LAG_MS;
    return ms + (ms % 1000 === 0 ? 1000 : 0) + LAG_MS;
  }
}
