import { expectCount } from "../../core/arguments.ts";
import { fault } from "../../core/dir_error.ts";
import { clockAt } from "./clock.ts";
import { type Inode, modeOf } from "./inode.ts";
import { createMachine, type Machine } from "./machine.ts";
import type { Attributes, Tree } from "./tree.ts";

/** The user who makes the calls. User 0 has every permission. */
export interface User {
  /** The user ID. */
  uid: number;
  /** The group ID. */
  gid: number;
  /** The supplementary groups. */
  groups?: readonly number[];
}

/** The options of {@linkcode memoryBackend}. */
export interface MemoryOptions {
  /** The user who makes the calls. Default: user 0. */
  user?: User;
  /** The initial time of the clock. Default: the present. */
  now?: number | Date;
  /** The most streams that may be open at once. One more fails with EMFILE. Default: no limit. */
  descriptorLimit?: number;
  /** False for a file system whose listings do not say what an entry is. Default: true. */
  reportsTypes?: boolean;
}

/** A POSIX file system in memory. */
export interface MemoryBackend extends Machine {
  /** The user who makes the calls. May be changed at any time. */
  user: User;
  /** The most streams at once. May be changed at any time. */
  descriptorLimit: number;
}

export function modeAllows<A extends Attributes>(
  user: User,
  node: Inode<A>,
  right: "read" | "search",
): boolean {
  const { uid = 0, gid = 0 } = node.attributes;
  const shift = user.uid === uid ? 6 : user.gid === gid || user.groups?.includes(gid) ? 3 : 0;
  return user.uid === 0 || (modeOf(node) >> shift & (right === "read" ? 4 : 1)) !== 0;
}

/**
 * A file system in memory with Linux's limits, for tests: users, modes, links, a clock, a limit
 * on descriptors, and faults on demand.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { listDirSync } from "@dirstream/dirstream";
 * import { memoryBackend, symlink } from "@dirstream/dirstream/backends";
 *
 * const backend = memoryBackend({ docs: { "a.txt": "text", latest: symlink("a.txt") } });
 * backend.fail({ call: "readdir", path: "/docs", code: "EIO", after: 1 });
 * assert.throws(() => [...listDirSync("/docs", { backend })], { code: "EIO" });
 * ```
 */
export function memoryBackend(tree: Tree = {}, options: MemoryOptions = {}): MemoryBackend {
  const { user = { uid: 0, gid: 0 }, descriptorLimit = Infinity, reportsTypes = true } = options;
  expectCount("descriptorLimit", descriptorLimit, 0);
  const machine = createMachine<Attributes>(tree, {
    name: "memory",
    losslessNames: true,
    descriptors: true,
    reportsTypes,
    pathMax: 4095,
    nameMax: 255,
    mount: () => undefined,
    allows: (node, right) => modeAllows(backend.user, node, right),
    admit(openCount: number): void {
      if (openCount >= backend.descriptorLimit) throw fault("EMFILE");
    },
  }, clockAt(options.now));
  const backend: MemoryBackend = Object.assign(machine, { user, descriptorLimit });
  return backend;
}
