// A directory handle on calls that know only paths and cannot rewind. It notes its directory's
// identity at the open, and a rewind finds that directory and starts anew.

import type { Batch, DirHandle, RawStats } from "../../core/backend.ts";
import { fault } from "../../core/dir_error.ts";
import { prefixOf } from "../../core/path_syntax.ts";
import { isStillSame } from "../../core/stats.ts";
import { orNothing, run, runSync, type Steps } from "../../core/steps.ts";
import { hasUnstableInodes } from "../host/devices.ts";
import { separator } from "../host/environment.ts";
import { hasSystemDescriptors, machine } from "../host/runtime.ts";
import { hostFault } from "../host/errors.ts";
import type { Driver, Pass } from "./driver.ts";
import { statEach } from "./stat_each.ts";

export const DESCRIPTORS = "/proc/self/fd";

export function checkDescriptors(): void {
  if (machine().os === "win32") throw fault("ENOTSUP", "Windows has no directory descriptors");
  if (!hasSystemDescriptors()) throw fault("ENOTSUP", "descriptors need Deno 2.7.12 or later");
}

export class PathHandle implements DirHandle {
  /** A descriptor from `dirfd` or `fdopendir`, besides the pass's own. */
  fd: number | undefined;
  /** What the next read throws. */
  failure: unknown;
  readonly #driver: Driver;
  readonly #path: string;
  readonly #identity: RawStats | undefined;
  #pass: Pass;
  #removed = false;

  constructor(driver: Driver, path: string, pass: Pass, identity: RawStats | undefined) {
    this.#driver = driver;
    this.#path = path;
    this.#pass = pass;
    this.#identity = identity;
  }

  *#isHere(path: string, sync: boolean): Steps<RawStats | undefined> {
    const stats = yield* orNothing(this.#driver.stat(path, true, sync));
    if (!stats) return undefined;
    const isOwnPath = path === this.#path;
    const disk = this.#driver.isReal && isOwnPath ? { hasUnstableInodes } : {};
    return isStillSame(this.#identity, stats, disk) ?? isOwnPath ? stats : undefined;
  }

  /** A path that leads to the directory now. */
  *#locate(sync: boolean): Steps<{ path: string; stats: RawStats }> {
    let stats = yield* this.#isHere(this.#path, sync);
    if (stats) return { path: this.#path, stats };
    if (this.#driver.seesDescriptors()) {
      const known = this.fd ?? this.#pass.fd;
      for (const fd of known === undefined ? yield* this.#descriptors(sync) : [known]) {
        const path = `${DESCRIPTORS}/${fd}`;
        if ((stats = yield* this.#isHere(path, sync))) return { path, stats };
      }
    }
    throw fault(
      "ESTALE",
      "the directory is no longer at its path, and this backend cannot find it",
    );
  }

  *#descriptors(sync: boolean): Steps<string[]> {
    const pass = yield* this.#driver.begin(DESCRIPTORS, true, sync);
    const names: string[] = [];
    try {
      for (let batch; (batch = yield* pass.read(sync));) names.push(...batch.names);
    } finally {
      yield* pass.close(sync);
    }
    return names;
  }

  *#rewind(sync: boolean): Steps<void> {
    const { path, stats } = yield* this.#locate(sync);
    // What a runtime has embedded has no links either, and no inode.
    this.#removed = stats.nlink === 0 && (stats.ino !== 0n || stats.dev !== 0n);
    if (this.#removed) return;
    const old = this.#pass;
    // The number that dirfd gave out must stay valid, so the new pass needs none of its own.
    this.#pass = yield* this.#driver.begin(path, this.fd !== undefined, sync);
    yield* old.close(sync);
  }

  *#close(sync: boolean): Steps<void> {
    try {
      yield* this.#pass.close(sync);
    } finally {
      if (this.fd !== undefined) this.#driver.closeDescriptor(this.fd);
    }
  }

  read(): Promise<Batch | null> {
    if (this.failure !== undefined) return Promise.reject(this.failure);
    return this.#removed ? Promise.resolve(null) : run(this.#pass.read(false));
  }

  readSync(): Batch | null {
    if (this.failure !== undefined) throw this.failure;
    return this.#removed ? null : runSync(this.#pass.read(true));
  }

  rewind(): Promise<void> {
    return run(this.#rewind(false));
  }

  rewindSync(): void {
    runSync(this.#rewind(true));
  }

  close(): Promise<void> {
    return run(this.#close(false));
  }

  closeSync(): void {
    runSync(this.#close(true));
  }

  *#prefix(sync: boolean): Steps<string> {
    const path = this.#identity ? (yield* this.#locate(sync)).path : this.#path;
    return prefixOf(path, { separator: separator() });
  }

  *#statAt(name: string, follow: boolean, sync: boolean): Steps<RawStats> {
    if (name === "" && this.#identity) return this.#identity;
    return yield* this.#driver.stat((yield* this.#prefix(sync)) + name, follow, sync);
  }

  statAt(name: string, follow: boolean): Promise<RawStats> {
    return run(this.#statAt(name, follow, false));
  }

  statAtSync(name: string, follow: boolean): RawStats {
    return runSync(this.#statAt(name, follow, true));
  }

  *#statMany(
    names: readonly string[],
    follow: boolean,
    sync: boolean,
  ): Steps<(RawStats | Error)[]> {
    for (let prefix = yield* this.#prefix(sync);;) {
      const found = yield* statEach(this.#driver, prefix, names, follow, sync);
      // Names that were missed because the directory has just moved are not gone.
      if (found.every((it) => "ino" in it) || prefix === (prefix = yield* this.#prefix(sync))) {
        return found;
      }
    }
  }

  statMany(names: readonly string[], follow: boolean): Promise<(RawStats | Error)[]> {
    return run(this.#statMany(names, follow, false));
  }

  statManySync(names: readonly string[], follow: boolean): (RawStats | Error)[] {
    return runSync(this.#statMany(names, follow, true));
  }

  // POSIX lets dirfd open a descriptor on first use.
  descriptor(): number {
    checkDescriptors();
    try {
      return this.fd ??= this.#driver.openDescriptor(runSync(this.#locate(true)).path);
    } catch (error) {
      throw hostFault(error);
    }
  }
}
