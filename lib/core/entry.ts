import type { Batch, DirBackend, EntryType } from "./backend.ts";
import { Io } from "./backend_calls.ts";
import { encodePath } from "./names.ts";
import { type Stats, toStats } from "./stats.ts";
import { run, runSync } from "./twins.ts";

/** One entry of a directory. It is yours to keep, and fits wherever a `Deno.DirEntry` does. */
export interface DirEntry {
  /** The name. A byte that is no part of valid UTF-8 shows as U+DC80 to U+DCFF. */
  readonly name: string;
  /** The name's exact bytes. */
  readonly nameBytes: Uint8Array;
  /** The path that was opened, one separator, and the name. */
  readonly path: string;
  /** What it is. `"unknown"` only if the listing does not say and lstat fails. */
  readonly type: EntryType;
  /** Whether it is a regular file. */
  readonly isFile: boolean;
  /** Whether it is a directory. */
  readonly isDirectory: boolean;
  /** Whether it is a symbolic link. */
  readonly isSymlink: boolean;
  /** The inode. Where the listing lacks it, the first use asks lstat, and gets 0 if that fails. */
  readonly ino: bigint;
  /** Describes what is at `path` now. A link is followed only if a walk followed it. */
  stat(): Promise<Stats>;
  /** The twin of `stat`. */
  statSync(): Stats;
  /** The fields that cost no I/O. */
  toJSON(): { name: string; path: string; type: EntryType; depth?: number };
}

/** An entry of a walk. */
export interface WalkEntry extends DirEntry {
  /** 0 for the root, 1 for what it holds, and so on. */
  readonly depth: number;
}

/** What the entries of a batch share. It leaves out the names, so one entry keeps few alive. */
export interface Origin {
  readonly backend: DirBackend;
  readonly prefix: string;
  readonly ino: Batch["ino"];
  /** Set for the root of a walk, whose path is not a prefix and a name. */
  readonly path?: string;
  /** Whether the entry stands for the target of a link. */
  readonly followed?: boolean;
}

export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

// Millions of these are made, so all that takes an allocation waits for its first use.
export class Entry implements DirEntry {
  declare readonly name: string;
  declare readonly type: EntryType;
  declare readonly isFile: boolean;
  declare readonly isDirectory: boolean;
  declare readonly isSymlink: boolean;
  declare readonly depth?: number;
  readonly #origin: Origin;
  /** The index in the batch, until the inode is known. */
  #ino: number | bigint;

  constructor(origin: Origin, index: number, name: string, type: EntryType, depth?: number) {
    this.#origin = origin;
    this.#ino = index;
    this.name = name;
    this.type = type;
    this.isFile = type === "file";
    this.isDirectory = type === "directory";
    this.isSymlink = type === "symlink";
    if (depth !== undefined) this.depth = depth;
  }

  get path(): string {
    return this.#origin.path ?? this.#origin.prefix + this.name;
  }

  get nameBytes(): Uint8Array {
    return encodePath(this.name);
  }

  get ino(): bigint {
    if (typeof this.#ino === "bigint") return this.#ino;
    try {
      return this.#ino = this.#origin.ino?.(this.#ino) ?? this.statSync().ino;
    } catch {
      return 0n;
    }
  }

  async stat(): Promise<Stats> {
    const { backend, followed = false } = this.#origin;
    return toStats(await run(new Io(backend, false).stat(this.path, followed)));
  }

  statSync(): Stats {
    const { backend, followed = false } = this.#origin;
    return toStats(runSync(new Io(backend, true).stat(this.path, followed)));
  }

  toJSON(): ReturnType<DirEntry["toJSON"]> {
    const { name, path, type, depth } = this;
    return depth === undefined ? { name, path, type } : { name, path, type, depth };
  }

  toString(): string {
    return this.path;
  }

  [INSPECT](): object {
    return this.toJSON();
  }
}

export const DOTS: Batch = { names: [".", ".."], types: ["directory", "directory"] };

export function entriesOf(
  batch: Batch,
  backend: DirBackend,
  prefix: string,
  depth?: number,
): Entry[] {
  const { names, types, ino } = batch;
  const origin: Origin = { backend, prefix, ino };
  const entries = new Array<Entry>(names.length);
  for (let i = 0; i < names.length; i++) {
    entries[i] = new Entry(origin, i, names[i]!, types[i]!, depth);
  }
  return entries;
}
