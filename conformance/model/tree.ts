// What the fixture should hold. Paths are relative to the fixture's root, which is "".

import type { EntryType, RawStats } from "../../lib/core/backend.ts";

/** An object. Hard links share one. */
export class Inode {
  readonly type: EntryType;
  readonly children: Map<string, Inode> = new Map();
  contents: Uint8Array = new Uint8Array();
  target = "";
  /** How many names it has, and how many it was ever given. */
  links = 0;
  linksMade = 0;
  /** The stats that the fixture has set, or that the backend has given, and that still hold. */
  readonly known: Partial<RawStats> = {};
  /** The latest `mtimeMs` that the backend has given. */
  latestMtimeMs = -Infinity;

  constructor(type: EntryType) {
    this.type = type;
  }

  /** Lets the backend give new values for some fields. */
  forget(fields: readonly (keyof RawStats)[]): void {
    for (const field of fields) delete this.known[field];
  }
}

/**
 * Where a path leads: to an object, or to an errno. It is undefined where sound backends differ:
 * outside the fixture, and at a dot or a last slash after what is no directory, or after a link that
 * is not to be followed.
 */
export type Destination = Inode | "ENOENT" | "ENOTDIR" | "ELOOP" | "EACCES" | undefined;

/** More than any chain of links that a sequence makes, unless that is a loop. */
const MOST_LINKS = 64;

export function join(directory: string, name: string): string {
  return directory === "" ? name : `${directory}/${name}`;
}

/** A path's directory, and its last name. */
export function split(path: string): [string, string] {
  const slash = path.lastIndexOf("/");
  return [path.slice(0, Math.max(0, slash)), path.slice(slash + 1)];
}

export function isWithin(path: string, directory: string): boolean {
  return directory === "" || `${path}/`.startsWith(`${directory}/`);
}

export class Tree {
  readonly root: Inode = new Inode("directory");
  /** The object to which the caller has no rights for now. */
  forbidden: Inode | undefined;

  /** The object at a path that has no link, dot or spare slash in it. */
  at(path: string): Inode | undefined {
    let inode: Inode | undefined = this.root;
    for (const name of path === "" ? [] : path.split("/")) inode = inode?.children.get(name);
    return inode;
  }

  /** The object at such a path, and all that lies below it. */
  *within(path: string): Generator<[string, Inode]> {
    const inode = this.at(path);
    if (!inode) return;
    yield [path, inode];
    for (const name of inode.children.keys()) yield* this.within(join(path, name));
  }

  /** Whether an object can be made at such a path. */
  isVacant(path: string): boolean {
    return this.at(split(path)[0])?.type === "directory" && !this.at(path);
  }

  /** Follows any path as POSIX does. `follow` is for a link at its end. */
  resolve(path: string, follow: boolean): Destination {
    const trail = [this.root];
    const names = path.split("/");
    const isLexical = (name: string): boolean => name === "" || name === "." || name === "..";
    let links = 0;
    for (let name; (name = names.shift()) !== undefined;) {
      const here = trail.at(-1)!;
      if (here.type !== "directory") {
        return [name, ...names].some(isLexical) ? undefined : "ENOTDIR";
      }
      if (here === this.forbidden) return isLexical(name) ? undefined : "EACCES";
      if (name === "..") trail.pop();
      if (trail.length === 0) return undefined;
      if (isLexical(name)) continue;
      const next = here.children.get(name);
      if (!next) return names.some(isLexical) ? undefined : "ENOENT";
      if (next.type !== "symlink" || (names.length === 0 && !follow)) {
        trail.push(next);
        continue;
      }
      const isLast = names.every((it) => it === "" || it === ".");
      if (next.target.startsWith("/") || (isLast && !follow)) return undefined;
      if (++links > MOST_LINKS) return names.some(isLexical) ? undefined : "ELOOP";
      names.unshift(...next.target.split("/"));
    }
    return trail.at(-1);
  }
}
