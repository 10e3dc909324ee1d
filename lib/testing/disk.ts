// Real directories for tests, and the backends that read them.

import fs from "node:fs";
import process from "node:process";
import { makeTempDir, mkdir, touch, wipe } from "../../conformance/subjects/disk.ts";
import { describe, type Tree } from "../backends/memory/tree.ts";
import { nativeBackend } from "../backends/mod.ts";
import { runtimeBackend } from "../backends/portable/own.ts";
import type { DirBackend } from "../core/backend.ts";
import { isUnicode } from "../core/names.ts";

export { descriptorsIn, hasCommand, unprivileged } from "../../conformance/subjects/process.ts";

export const PORTABLE: DirBackend = runtimeBackend();
export const DISK_BACKENDS: readonly DirBackend[] = process.platform === "linux"
  ? [nativeBackend(), PORTABLE]
  : [PORTABLE];

/** Says that a test needs a tree which Windows, or Wine, cannot hold. */
export class Unfit extends Error {}

/** Writes a tree of the memory backend's form to disk. */
export function plant(root: string, tree: Tree): void {
  for (const [name, node] of describe(tree, root).children) {
    const path = `${root}/${name}`;
    const { type, attributes } = describe(node, path);
    if (process.platform === "win32") {
      if (type === "symlink") throw new Unfit("Wine makes no links");
      if (attributes.mode !== undefined) throw new Unfit("Windows has no permission bits");
      if (fs.existsSync(path)) throw new Unfit("Windows ignores the case of names");
    }
    if (name.includes("/")) fs.mkdirSync(path.slice(0, path.lastIndexOf("/")), { recursive: true });
    if (type === "symlink") fs.symlinkSync(attributes.target!, path);
    else if (type === "directory") {
      if (!isUnicode(path) || !fs.existsSync(path)) mkdir(path);
      plant(path, node as Tree);
    } else if (attributes.contents) fs.writeFileSync(path, attributes.contents);
    else touch(path);
    if (attributes.mode !== undefined) fs.chmodSync(path, attributes.mode);
  }
}

/** Runs `body` on a temporary directory that holds `tree`. */
export async function withTree<T>(tree: Tree, body: (root: string) => T): Promise<Awaited<T>> {
  const root = makeTempDir();
  try {
    plant(root, tree);
    return await body(root);
  } finally {
    wipe(root);
  }
}

/** A directory of `count` nodes that are alike. */
export function many(count: number, node: Tree | string = "", prefix = "entry-"): Tree {
  const digits = String(count).length;
  const nameOf = (index: number): string => prefix + String(index).padStart(digits, "0");
  return Object.fromEntries(Array.from({ length: count }, (_, index) => [nameOf(index), node]));
}
