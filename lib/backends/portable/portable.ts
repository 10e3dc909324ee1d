// Builds a backend on a runtime's own calls. Those know only paths and cannot rewind, so a handle
// notes its directory's identity at the open, and a rewind finds that directory and starts anew.

import type { Batch, Capabilities, DirBackend, DirHandle, RawStats } from "../../core/backend.ts";
import { codeOf, fault } from "../../core/dir_error.ts";
import { prefixOf } from "../../core/path.ts";
import { isSame } from "../../core/stats.ts";
import { orNothing, run, runSync, type Steps } from "../../core/twins.ts";
import { machine } from "../host.ts";
import { hostFault } from "../host_error.ts";
import type { Driver, Pass } from "./runtime_calls.ts";

const DESCRIPTORS = "/proc/self/fd";

function separator(): "/" | "\\" {
  return machine().os === "win32" ? "\\" : "/";
}

class PathHandle implements DirHandle {
  /** A descriptor from `dirfd` or `fdopendir`, besides the pass's own. */
  fd: number | undefined;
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
    return stats && isSame(this.#identity, stats) ? stats : undefined;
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
    if ((this.#removed = stats.nlink === 0)) return;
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
    return this.#removed ? Promise.resolve(null) : run(this.#pass.read(false));
  }

  readSync(): Batch | null {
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

  statAtSync(name: string, follow: boolean): RawStats {
    if (name === "" && this.#identity) return this.#identity;
    const path = this.#identity ? runSync(this.#locate(true)).path : this.#path;
    return runSync(
      this.#driver.stat(prefixOf(path, { separator: separator() }) + name, follow, true),
    );
  }

  // POSIX lets dirfd open a descriptor on first use.
  descriptor(): number {
    if (machine().os === "win32") throw fault("ENOTSUP", "Windows has no directory descriptors");
    try {
      return this.fd ??= this.#driver.openDescriptor(runSync(this.#locate(true)).path);
    } catch (error) {
      throw hostFault(error);
    }
  }
}

function* open(driver: Driver, path: string, once: boolean, sync: boolean): Steps<PathHandle> {
  const pass = yield* driver.begin(path, once, sync);
  try {
    return new PathHandle(
      driver,
      path,
      pass,
      once ? undefined : yield* driver.stat(path, true, sync),
    );
  } catch (error) {
    yield* pass.close(sync);
    throw error;
  }
}

function adopt(driver: Driver, fd: number): DirHandle {
  if (!driver.seesDescriptors()) throw fault("ENOTSUP", `fdopendir needs to read ${DESCRIPTORS}`);
  const path = `${DESCRIPTORS}/${fd}`;
  try {
    const identity = runSync(driver.stat(path, true, true));
    if (identity.type !== "directory") throw fault("ENOTDIR");
    const handle = new PathHandle(driver, path, runSync(driver.begin(path, true, true)), identity);
    handle.fd = fd;
    return handle;
  } catch (error) {
    throw codeOf(error) === "ENOENT" ? fault("EBADF") : error;
  }
}

export type Traits = Pick<Capabilities, "losslessNames" | "constantMemory" | "lazyRead">;

export function portableBackend(name: string, driver: Driver, traits: Traits): DirBackend {
  return {
    name,
    separator: separator(),
    get capabilities(): Capabilities {
      const descriptors = driver.seesDescriptors();
      return {
        sync: true,
        ...traits,
        rewindAfterRename: descriptors,
        descriptors,
        relativeOpen: false,
      };
    },
    open: (path, once) => run(open(driver, path, once, false)),
    openSync: (path, once) => runSync(open(driver, path, once, true)),
    stat: (path, follow) => run(driver.stat(path, follow, false)),
    statSync: (path, follow) => runSync(driver.stat(path, follow, true)),
    readFile: (path) => run(driver.readFile(path, false)),
    readFileSync: (path) => runSync(driver.readFile(path, true)),
    adoptSync: (fd) => adopt(driver, fd),
  };
}
