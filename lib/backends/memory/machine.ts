// Serves a tree in memory as a backend. The memory backend and both vendor models are this, with
// their own rules.

import type { DirBackend, DirHandle, FileHandle, RawStats } from "../../core/backend.ts";
import { notAFile } from "../../core/contents.ts";
import { fault, toDirError } from "../../core/dir_error.ts";
import { canonical } from "../../core/path.ts";
import { later } from "../../core/steps.ts";
import { unwrappedTest } from "../../core/unwrapped.ts";
import type { Clock } from "./clock.ts";
import { type FaultRule, Faults } from "./faults.ts";
import { FileSystem, type Rules } from "./file_system.ts";
import { openHandle } from "./handle.ts";
import { contentsOf, type Inode, statsOf } from "./inode.ts";
import type { Attributes, TreeNode } from "./tree.ts";

const CHUNK_BYTES = 65536;

/**
 * A backend in memory, and the means to change it. Changes skip the permission checks, and throw a
 * `DirError` on failure.
 */
export interface Machine<A = Attributes> extends DirBackend {
  /** The machine's time. */
  readonly clock: Clock;
  /** How many streams and files are open. */
  readonly openCount: number;
  /** Makes a node, and the directories on the way to it. */
  add(path: string, node: TreeNode<A>): void;
  /** Changes the attributes of what a path leads to. */
  set(path: string, attributes: Partial<A>): void;
  /** Removes a node and all below it. */
  remove(path: string): void;
  /** Moves a node. */
  rename(from: string, to: string): void;
  /** Makes a hard link. */
  link(existing: string, path: string): void;
  /** Sets the working directory, which is initially the root. */
  chdir(path: string): void;
  /** Makes calls fail. Returns a function that removes the rule. */
  fail(rule: FaultRule): () => void;
  /** The synchronous form of `stat`. */
  statSync(path: string, follow: boolean): RawStats;
}

export interface MachineRules<A extends Attributes> extends Rules<A> {
  readonly name: string;
  readonly losslessNames: boolean;
  readonly descriptors: boolean;
  /** Whether listings say what each entry is. */
  readonly reportsTypes: boolean;
  /** Runs before each open. Throws if one more stream is too many. */
  admit(openCount: number): void;
  /** Runs before each call that takes a path. */
  calling?(): void;
}

export function createMachine<A extends Attributes>(
  tree: TreeNode<A>,
  rules: MachineRules<A>,
  clock: Clock,
): Machine<A> {
  const control = <T>(syscall: string, path: string, change: () => T): T => {
    try {
      return change();
    } catch (error) {
      throw error instanceof TypeError ? error : toDirError(error, syscall, path);
    }
  };
  const fs = control("add", "/", () => new FileSystem(tree, rules, clock));
  const faults = new Faults();
  const open = new Map<number, DirHandle>();
  let openFiles = 0;

  const checkPathFaults = (call: FaultRule["call"], path: string, follow: boolean): void =>
    faults.check(
      call,
      (at) => at === path || (fs.peek(at, follow) ?? NaN) === fs.peek(path, follow),
    );

  function openSync(path: string): DirHandle {
    rules.calling?.();
    rules.admit(open.size + openFiles);
    checkPathFaults("opendir", path, true);
    const node = fs.find(path, { follow: true, checked: true });
    node.policy.opening?.(node);
    if (node.type !== "directory") throw fault("ENOTDIR");
    if (!fs.allows(node, "read")) throw fault("EACCES");
    return openHandle({ fs, faults, open, clock, rules }, node, path);
  }

  function statSync(path: string, follow: boolean): RawStats {
    rules.calling?.();
    checkPathFaults("stat", path, follow);
    return statsOf(fs.find(path, { follow, checked: true }));
  }

  function beginRead(file: Inode<A>, path: string): void {
    file.policy.reading?.(file);
    faults.check("read", (at) => at === path || fs.peek(at, true) === file);
  }

  function readFileSync(path: string): Uint8Array {
    rules.calling?.();
    const node = fs.find(path, { follow: true, checked: true });
    if (node.type === "directory") throw fault("EISDIR");
    if (!fs.allows(node, "read")) throw fault("EACCES");
    beginRead(node, path);
    return contentsOf(node).slice();
  }

  function openFileSync(path: string, follow: boolean): FileHandle {
    rules.calling?.();
    rules.admit(open.size + openFiles);
    const node = fs.find(path, { follow, checked: true });
    node.policy.opening?.(node);
    if (node.type !== "file") throw notAFile(node.type);
    if (!fs.allows(node, "read")) throw fault("EACCES");
    const contents = contentsOf(node);
    let at = 0;
    const readSync = (): Uint8Array | null => {
      beginRead(node, path);
      return at < contents.length
        ? Uint8Array.from(contents.subarray(at, at += CHUNK_BYTES))
        : null;
    };
    const closeSync = (): void => {
      openFiles--;
    };
    openFiles++;
    return { readSync, closeSync, read: () => later(readSync), close: () => later(closeSync) };
  }

  function readLinkSync(path: string): string {
    rules.calling?.();
    const { type, attributes } = fs.find(path, { follow: false, checked: true });
    if (type !== "symlink") throw fault("EINVAL");
    return canonical(attributes.target!);
  }

  /** A descriptor comes from `dirfd` alone. Its stream must be left to the new one to close. */
  function adoptSync(fd: number): DirHandle {
    const handle = open.get(fd);
    if (!handle) throw fault("EBADF");
    return handle;
  }

  const { name, losslessNames, descriptors } = rules;
  const machine: Machine<A> = {
    name,
    capabilities: {
      sync: true,
      losslessNames,
      constantMemory: true,
      lazyRead: true,
      rewindAfterRename: true,
      descriptors,
      relativeOpen: false,
    },
    clock,
    get openCount(): number {
      return open.size + openFiles;
    },
    openSync,
    statSync,
    readFileSync,
    openFileSync,
    readLinkSync,
    openFile: (path, follow) => later(() => openFileSync(path, follow)),
    readLink: (path) => later(() => readLinkSync(path)),
    relativeBase(): string | undefined {
      if (!isUnwrapped(this)) return undefined;
      rules.calling?.();
      return fs.pathOf(fs.cwd);
    },
    ...descriptors && { adoptSync },
    open: (path) => later(() => openSync(path)),
    stat: (path, follow) => later(() => statSync(path, follow)),
    readFile: (path) => later(() => readFileSync(path)),
    add: (path, node) => control("add", path, () => fs.add(path, node)),
    set: (path, attributes) => control("set", path, () => fs.set(path, attributes)),
    remove: (path) => control("remove", path, () => fs.remove(path)),
    rename: (from, to) => control("rename", from, () => fs.rename(from, to)),
    link: (existing, path) => control("link", path, () => fs.link(existing, path)),
    chdir: (path) =>
      control("chdir", path, () => {
        const node = fs.find(path);
        if (node.type !== "directory") throw fault("ENOTDIR");
        fs.cwd = node;
      }),
    fail: (rule) => faults.add(rule),
  };
  const isUnwrapped = unwrappedTest(machine);
  return machine;
}
