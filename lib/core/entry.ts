import type { Anchor } from "./anchor.ts";
import type { Batch, EntryType } from "./backend.ts";
import { Io } from "./backend_calls.ts";
import { type FileRef, readBytes, streamOf } from "./contents.ts";
import { encodeName } from "./names.ts";
import { isWindows } from "./path_syntax.ts";
import { INSPECT, type Stats, toStats } from "./stats.ts";
import { run, runSync } from "./steps.ts";

/** One entry of a directory. It stays valid for as long as you keep it, and fits wherever a `Deno.DirEntry` does. */
export interface DirEntry {
  /** The name. A byte that is not part of valid UTF-8 appears as U+DC80 to U+DCFF. */
  readonly name: string;
  /** The name's exact bytes. */
  readonly nameBytes: Uint8Array;
  /** The path that was opened, one separator, and the name. */
  readonly path: string;
  /** The path of the directory that holds it. */
  readonly parentPath: string;
  /** Its type. That is `"unknown"` only if the listing has no type and lstat fails. */
  readonly type: EntryType;
  /** Whether it is a regular file. */
  readonly isFile: boolean;
  /** Whether it is a directory. */
  readonly isDirectory: boolean;
  /** Whether it is a symbolic link. */
  readonly isSymlink: boolean;
  /** The inode number. If the listing has none, the first use calls lstat; it is 0 if that fails. */
  readonly ino: bigint;
  /** Describes what is at `path` now. A link is followed only if a walk followed it. */
  stat(): Promise<Stats>;
  /** The synchronous form of `stat`. */
  statSync(): Stats;
  /** The contents of a regular file. A link is followed only if a walk follows links. */
  bytes(): Promise<Uint8Array>;
  /** The synchronous form of `bytes`. */
  bytesSync(): Uint8Array;
  /** The contents as a stream. The first read opens the file; the end, a cancel or a failure closes it. */
  stream(): ReadableStream<Uint8Array>;
  /** The target of a symbolic link, as a lossless string. */
  readLink(): Promise<string>;
  /** The synchronous form of `readLink`. */
  readLinkSync(): string;
  /** Its name, path and type, with `depth` and `stats` if it has them, and `relativePath` in a glob. */
  toJSON(): {
    name: string;
    path: string;
    type: EntryType;
    depth?: number;
    relativePath?: string;
    stats?: Stats;
  };
}

/** An entry of a walk. */
export interface WalkEntry extends DirEntry {
  /** 0 for the root, 1 for what it holds, and so on. */
  readonly depth: number;
  /** The path from the root, with slashes. The root's own is `"."`. */
  readonly relativePath: string;
  /** Whether it describes the target of a link that the walk followed. */
  readonly viaSymlink: boolean;
}

/** What `stats: true` adds to an entry. */
export interface WithStats {
  /** What lstat said when the entry was listed, or stat for a link that was followed. */
  readonly stats: Stats;
}

/** What the entries of a listing or a walk share. */
export interface Origin {
  readonly anchor: Anchor;
  /** The directory that is listed, or the walk's root, as the caller gave it. */
  readonly path: string;
  /** Whether contents are read through a link, and whether `stat` looks through one too. */
  readonly follows: "never" | "contents" | "always";
  readonly isGlob: boolean;
}

/** For the entries of a listing. */
export function originOf(anchor: Anchor, path: string): Origin {
  return { anchor, path, follows: "never", isGlob: false };
}

// Millions of these are made. What a copy must keep is a field, and the rest waits for its use.
class ListedEntry implements WalkEntry {
  declare readonly name: string;
  declare readonly path: string;
  declare readonly type: EntryType;
  declare readonly isFile: boolean;
  declare readonly isDirectory: boolean;
  declare readonly isSymlink: boolean;
  declare readonly depth: number;
  declare readonly relativePath: string;
  declare viaSymlink: boolean;
  declare stats?: Stats;
  readonly #origin: Origin;
  readonly #inodeAt: Batch["ino"];
  /** The inode, or until that is known its index for `#inodeAt`. */
  #ino: number | bigint;

  /** The last two are for a walk. */
  constructor(
    origin: Origin,
    inodeAt: Batch["ino"],
    ino: number | bigint,
    name: string,
    path: string,
    type: EntryType,
    depth?: number,
    relativePath?: string,
  ) {
    this.#origin = origin;
    this.#inodeAt = inodeAt;
    this.#ino = ino;
    this.name = name;
    this.path = path;
    this.type = type;
    this.isFile = type === "file";
    this.isDirectory = type === "directory";
    this.isSymlink = type === "symlink";
    if (depth === undefined) return;
    this.depth = depth;
    this.relativePath = relativePath!;
    this.viaSymlink = false;
  }

  get parentPath(): string {
    return this.depth > 1 ? this.path.slice(0, -this.name.length - 1) : this.#origin.path;
  }

  get nameBytes(): Uint8Array {
    return encodeName(this.name, isWindows(this.#origin.anchor.backend));
  }

  get ino(): bigint {
    if (typeof this.#ino === "bigint") return this.#ino;
    try {
      return this.#ino = this.#inodeAt?.(this.#ino) ?? (this.stats ?? this.statSync()).ino;
    } catch {
      return 0n;
    }
  }

  async stat(): Promise<Stats> {
    const { anchor, follows } = this.#origin;
    return toStats(await run(new Io(anchor, false).stat(this.path, follows === "always")));
  }

  statSync(): Stats {
    const { anchor, follows } = this.#origin;
    return toStats(runSync(new Io(anchor, true).stat(this.path, follows === "always")));
  }

  get #file(): FileRef {
    const { anchor, follows } = this.#origin;
    return { anchor, path: this.path, type: this.type, follow: follows !== "never" };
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
    const { name, path, type, depth, relativePath, stats } = this;
    return {
      name,
      path,
      type,
      ...depth !== undefined && { depth },
      ...this.#origin.isGlob && { relativePath },
      ...stats && { stats },
    };
  }

  toString(): string {
    return this.path;
  }
}

/** Makes entries print as their JSON. With a computed key, a bundler could not drop the class. */
function inspectable(): typeof ListedEntry {
  const { prototype } = ListedEntry;
  Object.defineProperty(prototype, INSPECT, { value: prototype.toJSON, configurable: true });
  return ListedEntry;
}

export const Entry: typeof ListedEntry = /* @__PURE__ */ inspectable();
export type Entry = ListedEntry;

export const DOTS: Batch = { names: [".", ".."], types: ["directory", "directory"] };
