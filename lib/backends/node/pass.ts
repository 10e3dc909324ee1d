// A pass over a directory on Node's `fs.Dir`. read_policy.ts chooses how it reads.
//
// On macOS `fs.readdir` takes a failed read for the end, so there it serves only if the directory's
// link count agrees with what it gave.

import type * as Fs from "node:fs";
import type { Batch, RawStats } from "../../core/backend.ts";
import { fault } from "../../core/dir_error.ts";
import { isSame } from "../../core/stats.ts";
import { orNothing, type Steps } from "../../core/steps.ts";
import { machine } from "../host/runtime.ts";
import { hostFault } from "../host/errors.ts";
import { attempt } from "../portable/attempts.ts";
import { type FsCalls, type FsEntry, isLstatFailure, runtimeErrorOf } from "./fs_calls.ts";
import { BATCH_SIZE, type Pass } from "../portable/driver.ts";
import { readMethod } from "./read_policy.ts";

/** The size up to which a directory is small: some 50,000 entries on ext4. */
const SMALL_BYTES = 2 << 20;
/** How long it is taken for granted that a device number stands for the same file system. */
const REMEMBER_MS = 1000;

export function* beginNodePass(
  calls: FsCalls,
  path: string,
  once: boolean,
  sync: boolean,
  known?: RawStats,
): Steps<Pass> {
  // A failure is left for the open to report.
  const stats = known ?? (yield* orNothing(calls.stat(path, true, sync)));
  const fileSystem = stats ? yield* fileSystemOf(calls, path, stats.dev, sync) : 0;
  // Windows has no EINTR, and no size for a directory.
  const isWindows = machine().os === "win32";
  const method = isWindows ? "batches" : readMethod(fileSystem, stats, SMALL_BYTES);
  const isSmall = stats !== undefined && (method === "whole" || (!calls.isReal && !isWindows));
  const mayReadWhole = isSmall && calls.mayBeWhole(stats);
  if (mayReadWhole && once) {
    const listed = yield* calls.readAll(path, sync);
    if (calls.isWhole(listed.entries, stats)) return calls.passOver(listed);
  }
  const isBulk = method === "batches";
  const dir = yield* calls.call<Fs.Dir>("opendir", sync, path, {
    encoding: calls.encodingFor(path),
    bufferSize: isBulk ? BATCH_SIZE : 1,
  });
  return new NodePass(calls, dir, path, isBulk, mayReadWhole && !once ? stats : undefined);
}

let last = { dev: -1, fileSystem: 0, until: 0 };

/** statfs's number for the kind of file system, or 0. */
function* fileSystemOf(calls: FsCalls, path: string, dev: bigint, sync: boolean): Steps<number> {
  if (!calls.isReal) return 0;
  if (Number(dev) === last.dev && Date.now() < last.until) return last.fileSystem;
  const fileSystem = machine().os === "linux"
    ? (yield* orNothing(calls.call<Fs.StatsFs>("statfs", sync, path)))?.type ?? 0
    : 0;
  last = { dev: Number(dev), fileSystem, until: Date.now() + REMEMBER_MS };
  return fileSystem;
}

/** Whether a directory is small, as far as that can be told with no further call. */
export function isKnownSmall(stats: Fs.Stats): boolean {
  return stats.dev === last.dev && readMethod(last.fileSystem, stats, SMALL_BYTES) === "whole";
}

class NodePass implements Pass {
  readonly #calls: FsCalls;
  readonly #dir: Fs.Dir;
  readonly #path: string;
  readonly #isBulk: boolean;
  /** The identity of a small directory, until the first read. */
  #small: RawStats | undefined;
  #whole: (() => Batch | null) | undefined;
  /** A failure that came after some entries, which go first. */
  #failure: unknown;
  /** Whether a patched module ignores `encoding`, once a name has made that matter. */
  #isText: boolean | undefined;

  constructor(calls: FsCalls, dir: Fs.Dir, path: string, isBulk: boolean, small?: RawStats) {
    this.#calls = calls;
    this.#dir = dir;
    this.#path = path;
    this.#isBulk = isBulk;
    this.#small = small;
  }

  *read(sync: boolean): Steps<Batch | null> {
    if (this.#small && !sync) this.#whole = yield* this.#readByPath(this.#small);
    this.#small = undefined;
    if (this.#whole) return this.#whole();
    if (this.#failure !== undefined) throw this.#failure;
    const entries: FsEntry[] = [];
    let ended = false;
    while (!ended && entries.length < BATCH_SIZE && this.#failure === undefined) {
      try {
        ended = sync ? this.#fillSync(entries) : (yield this.#fill(entries)) as boolean;
      } catch (error) {
        this.#recover(hostFault(error), entries);
      }
    }
    if (entries.length === 0 && !ended) throw this.#failure;
    if (this.#isText === undefined && this.#calls.mayBeText(entries)) {
      this.#isText = yield* this.#givesText(sync);
    }
    return this.#calls.batchOf(entries, ended, this.#isText);
  }

  /** Asks for one entry as bytes. If that fails, the runtime's own class is taken to heed it. */
  *#givesText(sync: boolean): Steps<boolean> {
    const calls = this.#calls;
    const options = { encoding: "buffer", bufferSize: 1 };
    const dir = yield* orNothing(calls.call<Fs.Dir>("opendir", sync, this.#path, options));
    let entry: Fs.Dirent | null | undefined;
    if (dir) {
      entry = yield* orNothing(attempt(sync, () => sync ? dir.readSync() : dir.read()));
      yield* orNothing(attempt<void>(sync, () => sync ? dir.closeSync() : dir.close()));
    }
    return entry ? calls.isText(entry) : !(calls.fs.Dir && this.#dir instanceof calls.fs.Dir);
  }

  /** Gives nothing if the path has lost its rights or its directory. The open stream has not. */
  *#readByPath(identity: RawStats): Steps<(() => Batch | null) | undefined> {
    const calls = this.#calls;
    const listed = yield* orNothing(calls.readAll(this.#path, false));
    const now = listed && (yield* orNothing(calls.stat(this.#path, true, false)));
    const isSound = now && isSame(now, identity) !== false && calls.isWhole(listed.entries, now);
    return isSound ? calls.batchesOf(listed) : undefined;
  }

  #fillSync(entries: FsEntry[]): boolean {
    const dir = this.#dir;
    while (entries.length < BATCH_SIZE) {
      const entry = dir.readSync();
      if (entry === null) return true;
      entries.push(entry);
    }
    return false;
  }

  async #fill(entries: FsEntry[]): Promise<boolean> {
    while (entries.length < BATCH_SIZE) {
      const entry = await this.#dir.read();
      if (entry === null) return true;
      entries.push(entry);
    }
    return false;
  }

  // Node lstats an entry that has no type, by a path that may be wrong, and drops the rest of its
  // batch if that fails. In a batch of one there is no rest, and the error holds the name.
  #recover(error: unknown, entries: FsEntry[]): void {
    const cause = runtimeErrorOf(error);
    if (!isLstatFailure(error)) this.#failure = error;
    else if (this.#isBulk || !cause.path || this.#calls.encodingFor(this.#path) !== "latin1") {
      const detail = "Node dropped entries that have no type; the native backend can list them";
      this.#failure = fault("EIO", detail, cause);
    } else entries.push(cause.path.slice(cause.path.lastIndexOf("/") + 1));
  }

  close(sync: boolean): Steps<void> {
    return attempt<void>(sync, () => sync ? this.#dir.closeSync() : this.#dir.close());
  }
}
