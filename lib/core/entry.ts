import type { Anchor } from "./anchor.ts";
import type { Batch, EntryType } from "./backend.ts";
import { Io } from "./backend_calls.ts";
import { type FileRef, readBytes, streamOf } from "./contents.ts";
import { encodeName } from "./names.ts";
import { isWindows } from "./path_syntax.ts";
import { INSPECT, type Stats, toStats } from "./stats.ts";
import { run, runSync } from "./twins.ts";

/** One entry of a directory. It is yours to keep, and fits wherever a `Deno.DirEntry` does. */
export interface DirEntry {
  /** The name. A byte that is no part of valid UTF-8 shows as U+DC80 to U+DCFF. */
  readonly name: string;
  /** The name's exact bytes. */
  readonly nameBytes: Uint8Array;
  /** The path that was opened, one separator, and the name. */
  readonly path: string;
  /** The path of the directory that holds it. */
  readonly parentPath: string;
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
  /** The contents of a regular file. A link is followed only if a walk follows links. */
  bytes(): Promise<Uint8Array>;
  /** The twin of `bytes`. */
  bytesSync(): Uint8Array;
  /** The same in constant memory. The first read opens the file, and any end closes it. */
  stream(): ReadableStream<Uint8Array>;
  /** The target of a symbolic link, as a lossless string. */
  readLink(): Promise<string>;
  /** The twin of `readLink`. */
  readLinkSync(): string;
  /** The fields that cost no I/O. */
  toJSON(): { name: string; path: string; type: EntryType; depth?: number };
}

/** An entry of a walk. */
export interface WalkEntry extends DirEntry {
  /** 0 for the root, 1 for what it holds, and so on. */
  readonly depth: number;
}

/** What `stats: true` adds to an entry. */
export interface WithStats {
  /** What lstat said when the entry was listed, or stat for a link that was followed. */
  readonly stats: Stats;
}

/** What the entries of a batch share. It leaves out the names, so one entry keeps few alive. */
export interface Origin {
  readonly anchor: Anchor;
  readonly parentPath: string;
  readonly prefix: string;
  readonly ino: Batch["ino"];
  /** Whether the walk follows links. */
  readonly follows: boolean;
  /** Set for an entry that stands for the target of a link, or for the root of a walk: its path. */
  readonly followed: string | undefined;
}

export function originOf(
  anchor: Anchor,
  parentPath: string,
  prefix: string,
  ino: Batch["ino"],
  follows = false,
  followed?: string,
): Origin {
  return { anchor, parentPath, prefix, ino, follows, followed };
}

// Millions of these are made, so all that takes an allocation waits for its first use.
export class Entry implements WalkEntry {
  declare readonly name: string;
  declare readonly type: EntryType;
  declare readonly isFile: boolean;
  declare readonly isDirectory: boolean;
  declare readonly isSymlink: boolean;
  declare readonly depth: number;
  declare stats?: Stats;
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
    return this.#origin.followed ?? this.#origin.prefix + this.name;
  }

  get parentPath(): string {
    return this.#origin.parentPath;
  }

  get nameBytes(): Uint8Array {
    return encodeName(this.name, isWindows(this.#origin.anchor.backend));
  }

  get ino(): bigint {
    if (typeof this.#ino === "bigint") return this.#ino;
    try {
      return this.#ino = this.#origin.ino?.(this.#ino) ?? (this.stats ?? this.statSync()).ino;
    } catch {
      return 0n;
    }
  }

  async stat(): Promise<Stats> {
    const { anchor, followed } = this.#origin;
    return toStats(await run(new Io(anchor, false).stat(this.path, followed !== undefined)));
  }

  statSync(): Stats {
    const { anchor, followed } = this.#origin;
    return toStats(runSync(new Io(anchor, true).stat(this.path, followed !== undefined)));
  }

  get #file(): FileRef {
    const { anchor, follows, followed } = this.#origin;
    return { anchor, path: this.path, type: this.type, follow: follows || followed !== undefined };
  }

  bytes(): Promise<Uint8Array> {
    return run(readBytes(this.#file, false));
  }

  bytesSync(): Uint8Array {
    return runSync(readBytes(this.#file, true));
  }

  stream(): ReadableStream<Uint8Array> {
    return streamOf(this.#file);
  }

  readLink(): Promise<string> {
    return run(new Io(this.#origin.anchor, false).readLink(this.path));
  }

  readLinkSync(): string {
    return runSync(new Io(this.#origin.anchor, true).readLink(this.path));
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

export function entriesOf({ names, types }: Batch, origin: Origin, depth?: number): Entry[] {
  const entries = new Array<Entry>(names.length);
  for (let i = 0; i < names.length; i++) {
    entries[i] = new Entry(origin, i, names[i]!, types[i]!, depth);
  }
  return entries;
}
