// Real directories for tests, and the backends that read them.

import fs from "node:fs";
import process from "node:process";
import {
  makeTempDir,
  mkdir,
  type Naming,
  namingIn,
  touch,
  wipe,
} from "../../conformance/subjects/disk.ts";
import { descriptorsIn as descriptorsByProc } from "../../conformance/subjects/process.ts";
import { describe, type Tree } from "../backends/memory/tree.ts";
import { nativeBackend } from "../backends/mod.ts";
import { runtimeBackend } from "../backends/runtime_backend.ts";
import type { DirBackend } from "../core/backend.ts";
import { isUnicode } from "../core/names.ts";
import { Unfit } from "./unfit.ts";

export { hasCommand, unprivileged } from "../../conformance/subjects/process.ts";

export const PORTABLE: DirBackend = runtimeBackend();
export const DISK_BACKENDS: readonly DirBackend[] = process.platform === "linux"
  ? [nativeBackend(), PORTABLE]
  : [PORTABLE];

let known: Naming | undefined;

/** Which names the temporary directory holds, and tells apart. */
export function naming(): Naming {
  return known ??= namingIn();
}

/** The descriptors of this process that are open on a directory or below it. */
export function descriptorsIn(path: string): string[] {
  if (process.platform === "linux") return descriptorsByProc(path);
  throw new Unfit("it goes on to count descriptors, which takes Linux's /proc");
}

function checkName(root: string, name: string): void {
  if (!isUnicode(name) && naming().holdsOnlyUnicode) {
    throw new Unfit("this disk holds only Unicode names");
  }
  if (process.platform === "linux" || name.includes("/") || !fs.existsSync(`${root}/${name}`)) {
    return;
  }
  if (!fs.readdirSync(root).includes(name)) throw new Unfit("this disk takes two names for one");
}

/** Writes a tree of the memory backend's form to disk. */
export function plant(root: string, tree: Tree): void {
  for (const [name, node] of describe(tree, root).children) {
    const path = `${root}/${name}`;
    const { type, attributes } = describe(node, path);
    if (process.platform === "win32") {
      if (type === "symlink") throw new Unfit("Wine makes no links");
      if (attributes.mode !== undefined) throw new Unfit("Windows has no permission bits");
    }
    checkName(root, name);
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
