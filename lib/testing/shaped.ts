// Serves a tree in memory as a backend of any shape that the contract allows. It reports each call,
// and notes each breach of the contract by its caller. An async call takes time on a virtual clock.

import type { Machine } from "../backends/memory/machine.ts";
import type {
  Batch,
  Child,
  ChildRequest,
  DirBackend,
  DirHandle,
  PendingChild,
  RawStats,
} from "../core/backend.ts";
import { fault } from "../core/dir_error.ts";
import { VirtualClock } from "./virtual_clock.ts";

/** With no member set, the backend has only what is required. */
export interface Shape {
  hasSync?: boolean;
  /** The most names in a batch. Default: all. */
  batchSize?: number;
  /** Whether an empty batch comes before each other one. */
  hasEmptyBatches?: boolean;
  marksLast?: boolean;
  hidesTypes?: boolean;
  listsInodes?: boolean;
  /** Whether each batch brings the stats of its entries. */
  listsStats?: boolean;
  /** Whether `ino` is 0 in all stats, and a directory has `identity`. */
  hidesInodes?: boolean;
  hasStatAt?: boolean;
  hasStatMany?: boolean;
  /** The member that opens a subdirectory for the walker. */
  opensChildren?: "openAhead" | "openChild";
  /** Whether that member waits for `take` before it begins. */
  isLazy?: boolean;
  /** Whether it gives no handle for a directory that holds only files. */
  closesLeaves?: boolean;
  readsFilesBy?: "readFile" | "openFile";
  hasReadLink?: boolean;
  hasRelativeBase?: boolean;
  spareDescriptors?: number;
  processDescriptors?: number;
  /** Requests for a path that ends in this name take five ticks, and all others one. */
  slowName?: string;
}

/** A name that stands for a bind mount of the directory above its parent. */
export const BIND_MOUNT = "bound";

function joined(directory: string, name: string): string {
  return name === "" ? directory : `${directory.replace(/\/$/, "")}/${name}`;
}

function orError(stat: () => RawStats): RawStats | Error {
  try {
    return stat();
  } catch (error) {
    return error as Error;
  }
}

export class Shaped {
  readonly backend: DirBackend;
  readonly clock: VirtualClock = new VirtualClock();
  readonly breaches: Set<string> = new Set();
  /** The directories that are open, and the most that ever were. */
  openCount = 0;
  peakOpen = 0;
  /** The children that have been neither taken nor cancelled. */
  pendingChildren = 0;
  readonly #disk: Machine;
  readonly #shape: Shape;
  readonly #onCall: (call: string) => void;

  /** `onCall` is given each call, as its kind, a space and its path. */
  constructor(disk: Machine, shape: Shape, onCall: (call: string) => void = () => {}) {
    this.#onCall = onCall;
    this.#disk = disk;
    this.#shape = shape;
    const { hasSync = false, spareDescriptors, processDescriptors, opensChildren } = shape;
    const onPath = (path: string): string => path;
    const capabilities = {
      ...disk.capabilities,
      sync: hasSync,
      descriptors: false,
      relativeOpen: opensChildren === "openChild",
    };
    this.backend = {
      name: "shaped",
      capabilities,
      ...this.#member("open", "open", onPath, (path) => this.#open(path)),
      ...this.#member(
        "stat",
        "stat",
        onPath,
        (path: string, follow?: boolean) => this.#stat(path, follow!),
      ),
      ...shape.readsFilesBy === "readFile" &&
        this.#member("readFile", "file", onPath, disk.readFileSync!),
      ...shape.readsFilesBy === "openFile" &&
        this.#member(
          "openFile",
          "file",
          onPath,
          (path: string, follow?: boolean) => disk.openFileSync!(path, follow!),
        ),
      ...shape.hasReadLink && this.#member("readLink", "link", onPath, disk.readLinkSync!),
      ...shape.hasRelativeBase && { relativeBase: () => disk.relativeBase!() },
      ...spareDescriptors !== undefined && { spareDescriptors: () => spareDescriptors },
      ...processDescriptors !== undefined && { processDescriptors: () => processDescriptors },
      ...opensChildren === "openAhead" && {
        openAhead: (request: ChildRequest) => this.#beginChild(request, () => {}),
      },
    } as unknown as DirBackend;
  }

  #later<T>(path: string, work: () => T): Promise<T> {
    const { slowName } = this.#shape;
    return this.clock.request(slowName && path.endsWith(`/${slowName}`) ? 5 : 1, work);
  }

  /** A method, and its sync form if the shape has one. Both are recorded as `kind`. */
  #member<A extends unknown[]>(
    name: string,
    kind: string,
    pathOf: (...args: A) => string,
    work: (...args: A) => unknown,
  ): object {
    const now = (...args: A): unknown => {
      this.#onCall(`${kind} ${pathOf(...args)}`);
      return work(...args);
    };
    const later = (...args: A): Promise<unknown> =>
      this.#later(pathOf(...args), () => now(...args));
    return { [name]: later, ...this.#shape.hasSync && { [`${name}Sync`]: now } };
  }

  #stat(path: string, follow: boolean): RawStats {
    const own = this.#disk.statSync(path, follow);
    const isBound = path.endsWith(`/${BIND_MOUNT}`);
    const stats = isBound ? this.#disk.statSync(`${path}/../..`, true) : own;
    if (!this.#shape.hidesInodes) return stats;
    return { ...stats, ino: 0n, identity: stats.type === "directory" ? `${stats.ino}` : undefined };
  }

  /** Gives a function that reads the next batch. */
  #readerOf(inner: DirHandle, path: string): () => Batch | null {
    const { batchSize = Infinity, hasEmptyBatches, marksLast, hidesTypes } = this.#shape;
    const left: { name: string; type: Batch["types"][number]; ino: bigint }[] = [];
    let hasEnded = false;
    let failure: unknown;
    let reads = 0;
    return () => {
      if (hasEmptyBatches && reads++ % 2 === 0) return { names: [], types: [] };
      try {
        while (!hasEnded && !failure && left.length <= batchSize) {
          const batch = inner.readSync!();
          hasEnded = batch === null;
          for (const [i, name] of batch?.names.entries() ?? []) {
            left.push({ name, type: batch!.types[i]!, ino: batch!.ino!(i) });
          }
        }
      } catch (error) {
        failure = error;
      }
      const taken = left.splice(0, batchSize);
      if (taken.length === 0 && failure) throw failure;
      if (taken.length === 0) return null;
      const names = taken.map(({ name }) => name);
      return {
        names,
        types: taken.map(({ type }) => hidesTypes ? "unknown" : type),
        ...marksLast && { last: hasEnded && left.length === 0 },
        ...this.#shape.listsInodes && { ino: (index: number) => taken[index]!.ino },
        ...this.#shape.listsStats && { stats: this.#statAll(path, names, false) },
      };
    };
  }

  #statAll(path: string, names: readonly string[], follow: boolean): (RawStats | Error)[] {
    return names.map((name) => orError(() => this.#stat(joined(path, name), follow)));
  }

  #open(path: string): DirHandle & { readNow(): Batch | null; closeNow(): void } {
    const { hasStatAt, hasStatMany, opensChildren } = this.#shape;
    const inner = this.#disk.openSync!(path, false);
    let read = this.#readerOf(inner, path);
    let isOpen = true;
    const checkOpen = (): void => {
      if (!isOpen) this.breaches.add("a handle was used after its close");
    };
    const whileOpen = <A extends unknown[], T>(work: (...args: A) => T) => (...args: A): T => {
      checkOpen();
      return work(...args);
    };
    const readNow = whileOpen(() => read());
    const closeNow = whileOpen(() => {
      isOpen = false;
      this.openCount--;
      inner.closeSync!();
    });
    const rewind = whileOpen(() => {
      inner.rewindSync!();
      read = this.#readerOf(inner, path);
    });
    const statAt = whileOpen((name: string, follow?: boolean) =>
      this.#stat(joined(path, name), follow!)
    );
    const statMany = whileOpen((names: string[], follow: boolean) =>
      this.#statAll(path, names, follow)
    );
    const openChild = (request: ChildRequest): PendingChild => {
      if (request.name.includes("/")) this.breaches.add("a child's name has a slash");
      return this.#beginChild(request, checkOpen);
    };
    this.openCount++;
    this.peakOpen = Math.max(this.peakOpen, this.openCount);
    return {
      readNow,
      closeNow,
      ...this.#member("read", "read", () => path, readNow),
      ...this.#member("rewind", "rewind", () => path, rewind),
      ...this.#member("close", "close", () => path, closeNow),
      ...(hasStatAt || opensChildren === "openChild") &&
        this.#member("statAt", "stat", (name: string) => joined(path, name), statAt),
      ...hasStatMany &&
        this.#member("statMany", "stats", (..._: [string[], boolean]) => path, statMany),
      ...opensChildren === "openChild" && { openChild },
    } as DirHandle & { readNow(): Batch | null; closeNow(): void };
  }

  #openChild({ path, follow, read, stats }: ChildRequest): Child {
    this.#onCall(`open ${path}`);
    const own = follow ? undefined : orError(() => this.#disk.statSync(path, false));
    if (own && "ino" in own && own.type === "symlink") throw fault("ENOTDIR");
    const handle = this.#open(path);
    if (!read) return { handle, batch: null };
    this.#onCall(`read ${path}`);
    let batch: Batch | null;
    try {
      batch = handle.readNow();
    } catch (error) {
      handle.closeNow();
      throw error;
    }
    const isLeaf = !batch || (batch.last && !stats && batch.types.every((it) => it === "file"));
    if (!isLeaf || !this.#shape.closesLeaves) return { handle, batch };
    handle.closeNow();
    return { handle: null, batch };
  }

  #beginChild(request: ChildRequest, checkParent: () => void): PendingChild {
    const open = (): Child => {
      checkParent();
      return this.#openChild(request);
    };
    const isEager = !request.sync && !this.#shape.isLazy;
    const begun = isEager ? this.#later(request.path, open) : undefined;
    let isUsed = false;
    const use = (): void => {
      if (isUsed) this.breaches.add("a child was taken or cancelled twice");
      isUsed = true;
      this.pendingChildren--;
    };
    this.pendingChildren++;
    // A backend need not catch this, and then the process ends.
    begun?.catch(() => {
      if (!isUsed) this.breaches.add("a child failed before it was taken: an unhandled rejection");
    });
    return {
      take: () => {
        use();
        return begun ?? (request.sync ? open() : this.#later(request.path, open));
      },
      cancel: () => {
        use();
        return begun?.then(({ handle }) => handle?.close()).catch(() => {});
      },
    };
  }
}
