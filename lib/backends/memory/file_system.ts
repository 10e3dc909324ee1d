// The tree of a machine in memory: how paths lead through it, and how it is changed.

import { codeOf, type Fault, fault } from "../../core/dir_error.ts";
import { byteLength } from "../../core/names.ts";
import { canonical } from "../../core/path.ts";
import type { Clock } from "./clock.ts";
import { type Inode, keyIn, type Policy } from "./inode.ts";
import { type Attributes, describe, type TreeNode } from "./tree.ts";

/** As on Linux. */
const MOST_LINKS = 40;

/** What sets one kind of machine apart. */
export interface Rules<A extends Attributes> {
  /** The policy of a node that starts a file system. The root has no parent. */
  mount(attributes: A, name: string, parent: Inode<A> | undefined): Policy<A> | undefined;
  /** The default for `Policy.allows`. */
  allows(directory: Inode<A>, right: "read" | "search"): boolean;
  /** Gives attributes in their proper spelling, or throws a `TypeError` that names the mistake. */
  understand?(attributes: Partial<A>, path: string): A;
  /** The most bytes in a path. */
  readonly pathMax: number;
  /** The default for `Policy.checkName`: the most bytes in a name. */
  readonly nameMax: number;
}

export interface LookUp {
  follow: boolean;
  /** Whether rights are checked. Whoever sets the machine up needs none. */
  checked: boolean;
}

const AS_OWNER: LookUp = { follow: true, checked: false };

/** If a later `..` cancels the name just taken off a reversed path, takes off all up to that. */
function dropCancelled(ahead: string[]): boolean {
  for (let at = ahead.length - 1, depth = 1; at >= 0; at--) {
    if (ahead[at] === ".." && --depth === 0) {
      ahead.length = at;
      return true;
    }
    if (!/^\.{0,2}$/.test(ahead[at]!)) depth++;
  }
  return false;
}

/** The directories on a path that may not be searched, and the last node that it has come to. */
interface Trail<A extends Attributes> {
  readonly refused: Inode<A>[];
  last: Inode<A>;
}

/** A directory that waives the path to it does so for its own ancestors, and for no detour. */
function isRefused<A extends Attributes>({ refused, last }: Trail<A>): boolean {
  if (refused.length === 0) return false;
  let waiver: Inode<A> | undefined = last;
  while (waiver && !waiver.policy.waivesPath?.(waiver)) waiver = waiver.parent;
  const waived = new Set<Inode<A>>();
  for (let up = waiver?.parent; up; up = up.parent) waived.add(up);
  return refused.some((node) => !waived.has(node));
}

export class FileSystem<A extends Attributes> {
  readonly root: Inode<A>;
  cwd: Inode<A>;
  readonly #rules: Rules<A>;
  readonly #clock: Clock;
  /** Numbers that were given back, with the generation that each gets next. */
  readonly #free: [bigint, number][] = [];
  #lastIno = 0n;
  #lastDev = 0n;

  constructor(tree: TreeNode<A>, rules: Rules<A>, clock: Clock) {
    this.#rules = rules;
    this.#clock = clock;
    const { type, attributes, children } = describe(tree, "/", rules.understand);
    if (type !== "directory") throw new TypeError("The root of a tree must be a directory");
    this.cwd = this.root = this.#newNode(type, attributes, "", undefined);
    for (const [name, child] of children) this.#build(this.root, name, child, name);
  }

  allows(directory: Inode<A>, right: "read" | "search"): boolean {
    return (directory.policy.allows ? directory.policy : this.#rules).allows!(directory, right);
  }

  #checkName(directory: Inode<A>, name: string): void {
    if (directory.policy.checkName) directory.policy.checkName(name, directory);
    else if (byteLength(name) > this.#rules.nameMax) throw fault("ENAMETOOLONG");
  }

  find(path: string, lookUp: LookUp = AS_OWNER, from: Inode<A> = this.cwd): Inode<A> {
    if (lookUp.checked && byteLength(path) > this.#rules.pathMax) throw fault("ENAMETOOLONG");
    // A refusal waits for the end, because where the path leads may waive it.
    const trail: Trail<A> = { refused: [], last: from };
    try {
      const node = this.#follow(path, lookUp, from, trail);
      if (!isRefused(trail)) return node;
    } catch (error) {
      if (!isRefused(trail)) throw error;
    }
    throw fault("EACCES");
  }

  #follow(
    path: string,
    { follow, checked }: LookUp,
    from: Inode<A>,
    trail: Trail<A>,
  ): Inode<A> {
    let node = from;
    let links = 0;
    const ahead: string[] = [];
    const take = (text: string): void => {
      if (text.startsWith("/")) node = this.root;
      trail.last = node;
      for (const name of canonical(text).split("/").reverse()) ahead.push(name);
    };
    take(path);
    for (let name; (name = ahead.pop()) !== undefined;) {
      const isDot = name === "." || name === "..";
      if (name !== "" && !isDot) {
        if (node.policy.cancelsByText && dropCancelled(ahead)) continue;
        this.#checkName(node, name);
      }
      if (node.type !== "directory") throw fault("ENOTDIR");
      if (name === "") continue;
      if (checked && !this.allows(node, "search")) trail.refused.push(node);
      if (isDot) {
        if (name === "..") node = node.parent ?? node;
        trail.last = node;
        continue;
      }
      const next = node.links.get(keyIn(node, name))?.node;
      if (!next && checked) node.policy.missing?.(node, name);
      if (!next) throw fault("ENOENT");
      trail.last = next;
      if (next.type !== "symlink" || (!follow && ahead.length === 0)) node = next;
      else if (++links > MOST_LINKS) throw fault("ELOOP");
      else take(next.attributes.target!);
    }
    return node;
  }

  /** The path of a directory, unless it was removed. */
  pathOf(node: Inode<A>): string | undefined {
    let path = "";
    for (; node.parent; node = node.parent) {
      const link = [...node.parent.links.values()].find((link) => link.node === node);
      if (!link) return undefined;
      path = `/${link.name}${path}`;
    }
    return path || "/";
  }

  /** What a path leads to, if anything. */
  peek(path: string, follow: boolean): Inode<A> | undefined {
    try {
      return this.find(path, { follow, checked: false });
    } catch {
      return undefined;
    }
  }

  /** The directory that holds the last name of a path, and that name. */
  #split(path: string): [Inode<A>, string] {
    const [, parent, name] = /^(.*\/)?([^/]+)\/*$/s.exec(canonical(path)) ?? [];
    if (name === undefined || name === "." || name === "..") throw fault("EINVAL");
    return [this.find(parent ?? "."), name];
  }

  #newNode(type: Inode<A>["type"], attributes: A, name: string, parent?: Inode<A>): Inode<A> {
    const policy = this.#rules.mount(attributes, name, parent);
    const [ino, generation] = this.#free.pop() ?? [++this.#lastIno, 0];
    const { now } = this.#clock;
    return {
      type,
      dev: parent && !policy && !attributes.mount ? parent.dev : ++this.#lastDev,
      ino,
      generation,
      links: new Map(),
      attributes: { ...attributes },
      policy: policy ?? parent?.policy ?? {},
      parent,
      nlink: parent ? 0 : 1,
      streams: 0,
      atimeMs: attributes.atimeMs ?? now,
      mtimeMs: now,
    };
  }

  #checkFree(directory: Inode<A>, name: string): void {
    if (name === "." || name === ".." || name.includes("\0")) {
      throw fault("EINVAL", `bad name '${name}'`);
    }
    try {
      this.#checkName(directory, name);
    } catch (error) {
      throw codeOf(error) === "ENOENT" ? fault("EINVAL", (error as Fault).detail) : error;
    }
    if (directory.type !== "directory") throw fault("ENOTDIR");
    if (directory.links.has(keyIn(directory, name))) {
      throw fault("EEXIST", `'${name}' is there already`);
    }
  }

  #attach(directory: Inode<A>, name: string, node: Inode<A>): Inode<A> {
    const key = keyIn(directory, name);
    directory.links.set(key, { name: directory.policy.storesKeys ? key : name, node });
    directory.mtimeMs = this.#clock.now;
    node.parent = directory;
    node.nlink++;
    return node;
  }

  /** Makes a node, and the directories on the way to it. Directories of one name merge. */
  #build(directory: Inode<A>, path: string, tree: TreeNode<A>, shown: string): void {
    const { type, attributes, children } = describe(tree, shown, this.#rules.understand);
    const names = canonical(path).split("/").filter((name) => name !== "");
    if (names.length === 0) throw fault("EINVAL", `'${shown}' has no name`);
    let node = directory;
    for (const [index, name] of names.entries()) {
      const isLast = index === names.length - 1;
      const found = node.links.get(keyIn(node, name))?.node;
      if (found?.type === "directory" && (!isLast || type === "directory")) {
        node = found;
        if (isLast) this.#set(node, attributes);
        continue;
      }
      this.#checkFree(node, name);
      const made = this.#newNode(
        isLast ? type : "directory",
        isLast ? attributes : {} as A,
        name,
        node,
      );
      node = this.#attach(node, name, made);
    }
    for (const [name, child] of children) this.#build(node, name, child, `${shown}/${name}`);
  }

  add(path: string, tree: TreeNode<A>): void {
    this.#build(path.startsWith("/") ? this.root : this.cwd, path, tree, path);
  }

  set(path: string, attributes: Partial<A>): void {
    const node = this.find(path);
    const understood = this.#rules.understand?.(attributes, path) ?? attributes;
    node.policy.changing?.(node);
    this.#set(node, understood);
  }

  #set(node: Inode<A>, attributes: Partial<A>): void {
    node.attributes = { ...node.attributes, ...attributes };
    node.atimeMs = attributes.atimeMs ?? node.atimeMs;
  }

  link(existing: string, path: string): void {
    const node = this.find(existing, { follow: false, checked: false });
    if (node.type === "directory") throw fault("EPERM");
    const [directory, name] = this.#split(path);
    this.#checkFree(directory, name);
    this.#attach(directory, name, node);
  }

  #detach(directory: Inode<A>, name: string): Inode<A> {
    const node = directory.links.get(keyIn(directory, name))?.node;
    if (!node) throw fault("ENOENT");
    directory.links.delete(keyIn(directory, name));
    directory.mtimeMs = this.#clock.now;
    node.nlink--;
    return node;
  }

  rename(from: string, to: string): void {
    const [source, oldName] = this.#split(from);
    const [target, newName] = this.#split(to);
    const node = this.find(oldName, { follow: false, checked: false }, source);
    for (let up: Inode<A> | undefined = target; up; up = up.parent) {
      if (up === node) throw fault("EINVAL", "a directory cannot move into itself");
    }
    const replaced = target.links.get(keyIn(target, newName))?.node;
    if (replaced && replaced !== node && replaced.type !== "directory") this.remove(to);
    if (replaced !== node) this.#checkFree(target, newName);
    this.#attach(target, newName, this.#detach(source, oldName));
  }

  remove(path: string): void {
    const doomed = [this.#split(path)];
    for (let next; (next = doomed.pop());) {
      const node = this.#detach(...next);
      next[0].policy.removed?.(...next);
      for (const { name } of node.links.values()) doomed.push([node, name]);
      this.recycle(node);
    }
  }

  /** Frees the number of a node that nothing refers to. */
  recycle(node: Inode<A>): void {
    if (node.nlink === 0 && node.streams === 0) this.#free.push([node.ino, node.generation + 1]);
  }
}
