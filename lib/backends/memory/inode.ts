import type { DirHandle, EntryType, RawStats } from "../../core/backend.ts";
import { encodePath } from "../../core/names.ts";
import type { Attributes } from "./tree.ts";

export interface Link<A extends Attributes> {
  readonly name: string;
  readonly node: Inode<A>;
}

export interface Inode<A extends Attributes> {
  readonly type: Exclude<EntryType, "unknown">;
  readonly dev: bigint;
  readonly ino: bigint;
  readonly generation: number;
  /** By the name's look-up key. Empty unless this is a directory. */
  readonly links: Map<string, Link<A>>;
  attributes: A;
  policy: Policy<A>;
  /** Where a directory is. The root has no parent. */
  parent: Inode<A> | undefined;
  /** The names that lead to it. */
  nlink: number;
  /** The streams that are open on it. Its number is not used again while there is one. */
  streams: number;
  atimeMs: number;
  mtimeMs: number;
}

/** How one file system differs from a plain POSIX one. Every member is optional. */
export interface Policy<A extends Attributes> {
  /** The key that a name is looked up by. */
  key?(name: string, directory: Inode<A>): string;
  /** Whether a name is stored and listed as its key, rather than as it was spelled. */
  readonly storesKeys?: boolean;
  /** Whether `..` cancels the name before it by text alone, whether or not that exists. */
  readonly cancelsByText?: boolean;
  /** Throws if a name cannot be created or looked up. */
  checkName?(name: string, directory: Inode<A>): void;
  /** Whether the caller may read or search a directory. Default: by its mode. */
  allows?(directory: Inode<A>, right: "read" | "search"): boolean;
  /** May refuse an open, whatever kind of node is at the path. */
  opening?(node: Inode<A>): void;
  /** May refuse a read of a directory or a file. */
  reading?(node: Inode<A>): void;
  /** May refuse a close, which leaves the stream open. */
  closing?(directory: Inode<A>): void;
  /** Whether a listing has an entry. */
  shows?(directory: Inode<A>, entry: Link<A>): boolean;
  /** Whether an open or a real read sets the access time. Default: the read does. */
  touches?(directory: Inode<A>, event: "open" | "read", now: number): boolean;
  /** Is called when the attributes of a node are about to change. */
  changing?(node: Inode<A>): void;
  /** Is called when an entry was removed. */
  removed?(directory: Inode<A>, name: string): void;
  /** May give another failure than ENOENT for a name that a caller does not find. */
  missing?(directory: Inode<A>, name: string): void;
  /** Whether a path that ends in a directory, or below it, needs no right to search its ancestors. */
  waivesPath?(directory: Inode<A>): boolean;
  readonly checkThreads?: () => void;
  readonly locale?: DirHandle["locale"];
}

export function keyIn<A extends Attributes>(directory: Inode<A>, name: string): string {
  return directory.policy.key?.(name, directory) ?? name;
}

/** How many levels a node is below the top of its file system. */
export function levelOf<A extends Attributes>(node: Inode<A>): number {
  let level = 0;
  for (let up = node.parent; up?.dev === node.dev; up = up.parent) level++;
  return level;
}

export function modeOf<A extends Attributes>({ type, attributes }: Inode<A>): number {
  return attributes.mode ?? (type === "directory" ? 0o755 : type === "symlink" ? 0o777 : 0o644);
}

export function statsOf<A extends Attributes>(node: Inode<A>): RawStats {
  const { type, dev, ino, nlink, atimeMs, mtimeMs, attributes: { uid = 0, gid = 0 } } = node;
  const size = contentsOf(node).length;
  const mode = modeOf(node);
  const blocks = Math.ceil(size / 512);
  return {
    type,
    dev,
    ino,
    mode,
    nlink,
    uid,
    gid,
    size,
    blocks,
    atimeMs,
    mtimeMs,
    ctimeMs: mtimeMs,
  };
}

export function contentsOf<A extends Attributes>({ attributes }: Inode<A>): Uint8Array {
  const contents = attributes.contents ?? attributes.target ?? "";
  return typeof contents === "string" ? encodePath(contents) : contents;
}
