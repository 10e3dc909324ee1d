import { isBytes } from "../../core/arguments.ts";
import type { EntryType } from "../../core/backend.ts";

/** The attributes of a file, directory or other node. */
export interface Attributes {
  /**
   * The kind of node.
   * @default {"symlink" with a target, "file" with contents, else "directory"}
   */
  type?: Exclude<EntryType, "unknown">;
  /** Where a symbolic link leads. */
  target?: string;
  /** The contents of a file. */
  contents?: string | Uint8Array;
  /**
   * The permission bits.
   * @default {0o755 for a directory, else 0o644}
   */
  mode?: number;
  /** The owner. Default: 0. */
  uid?: number;
  /** The group. Default: 0. */
  gid?: number;
  /** The last access, in milliseconds. Default: the clock's time. */
  atimeMs?: number;
  /** Mounts another file system here, with a new `dev`, for `sameFileSystem`. */
  mount?: boolean;
}

/**
 * A directory as plain data. A string or bytes is a file, and an object is a directory. The key
 * `"."`, which no entry can have, holds a node's own attributes. A key may have slashes.
 */
export interface Tree<A = Attributes> {
  /** The node's own attributes. */
  "."?: A;
  /** An entry. */
  [name: string]: TreeNode<A> | A | undefined;
}

/** A file's contents, or any other node. */
export type TreeNode<A = Attributes> = string | Uint8Array | Tree<A>;

/** A symbolic link, for a {@linkcode Tree}. */
export function symlink(target: string): { ".": { target: string } } {
  return { ".": { target } };
}

/** Takes a node of a tree apart. */
export function describe<A extends Attributes>(
  node: TreeNode<A>,
  path: string,
  understand?: (attributes: Partial<A>, path: string) => A,
): { type: Exclude<EntryType, "unknown">; attributes: A; children: [string, TreeNode<A>][] } {
  if (typeof node === "string" || isBytes(node)) {
    return { type: "file", attributes: { contents: node } as A, children: [] };
  }
  if (typeof node !== "object" || node === null || Array.isArray(node)) {
    throw new TypeError(
      `'${path}' must be a string, bytes or an object, not ${JSON.stringify(node)}`,
    );
  }
  const { ".": given = {} as A, ...rest } = node;
  const attributes = understand?.(given, path) ?? given;
  const children = Object.entries(rest) as [string, TreeNode<A>][];
  const { target, contents } = attributes;
  const type = attributes.type ??
    (target !== undefined ? "symlink" : contents !== undefined ? "file" : "directory");
  if (type !== "directory" && children.length > 0) {
    throw new TypeError(`'${path}' is a ${type}, and cannot have entries`);
  }
  if (type === "symlink" && !target) throw new TypeError(`The link '${path}' needs a target`);
  return { type, attributes, children };
}
