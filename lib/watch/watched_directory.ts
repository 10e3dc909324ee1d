// What a watcher knows: a tree with one of these for each directory that its glob enters.

import type { Watch } from "../backends/hints/source.ts";
import type { Walk } from "../glob/search.ts";

/** How much must be read again. Each includes those before it. */
export const NOTHING = 0, ITSELF = 1, ALL_BELOW = 2, ALL_AFRESH = 3;
/** `ALL_AFRESH` also places new watches, since the directories may no longer be the same ones. */
export type Doubt = typeof NOTHING | typeof ITSELF | typeof ALL_BELOW | typeof ALL_AFRESH;
export type Doubts = Map<WatchedDirectory, Doubt>;

export function addDoubt(doubts: Doubts, directory: WatchedDirectory, doubt: Doubt): void {
  if (doubt > (doubts.get(directory) ?? NOTHING)) doubts.set(directory, doubt);
}

/** A path on which the result in a directory depends, and what stat last said of it. */
export interface Dependency {
  readonly path: string;
  readonly follow: boolean;
  readonly identity: string;
  /** Whether the directory's own watch tells when it changes. */
  readonly isHinted: boolean;
}

/** A failure that has been met. Each is reported once for as long as it lasts. */
export interface KnownFailure {
  readonly leavesGap: boolean;
  /** How often in a row it has been met. One that may be a race is not reported at first. */
  readonly meetings: number;
}

type Place = Pick<Walk, "path" | "relativePath" | "prefix">;

export class WatchedDirectory {
  /** The top of the tree has none, and is no directory. Its children are the starts of the glob. */
  readonly parent: WatchedDirectory | undefined;
  /** Its key in its parent's `children`. */
  readonly name: string;
  readonly path: string;
  readonly relativePath: string;
  /** What goes before a name in a relative path. */
  readonly prefix: string;
  readonly children: Map<string, WatchedDirectory> = new Map();
  /** The stamp of each entry that matches, by name. A start has its own under the empty name. */
  stamps: Map<string, string> = new Map();
  /** What all below it depends on: its rule files, and for a start the directory at its path. */
  ruleFiles: Map<string, Dependency> | undefined = undefined;
  /** What its links lead to, where that matters, by name. */
  targets: Map<string, Dependency> | undefined = undefined;
  /** By code, system call and path, with spaces between. */
  failures: Map<string, KnownFailure> | undefined = undefined;
  watch: Watch | undefined = undefined;
  /** False until it has been read, after it was missed, and for a start that is left out. */
  isEntered = false;
  isOnServer = false;
  isDropped = false;

  constructor(parent: WatchedDirectory | undefined, name: string, place: Place) {
    this.parent = parent;
    this.name = name;
    this.path = place.path;
    this.relativePath = place.relativePath;
    this.prefix = place.prefix;
    parent?.children.set(name, this);
  }

  get hasGap(): boolean {
    return this.failures !== undefined && [...this.failures.values()].some((it) => it.leavesGap);
  }

  get isUnreadable(): boolean {
    return this.failures?.has(`EACCES opendir ${this.path}`) === true;
  }

  /** The relative path of one of its entries, or for the empty name its own. */
  relativePathOf(name: string): string {
    return name === "" ? this.relativePath : this.prefix + name;
  }

  /** It and all below it, each before its children. */
  subtree(): WatchedDirectory[] {
    const all: WatchedDirectory[] = [this];
    for (const each of all) for (const child of each.children.values()) all.push(child);
    return all;
  }
}
