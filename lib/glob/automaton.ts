// Matches paths a name at a time. Patterns form a tree of segments, and a directory's state is the
// set of nodes that its path leads to. The patterns of a glob, its `ignore` and git's rules all
// use this. A node sorts its edges by shape, so that a name meets few tests however many there are.

import {
  type Allowance,
  CHARACTER_BYTES,
  NODE_BYTES,
  TABLE_BYTES,
  WILDCARD_BYTES,
} from "./allowance.ts";
import type { Dialect } from "./dialect.ts";
import type { Piece } from "./pieces.ts";
import { compile, reducePieces, type Test, textAt } from "./wildcard.ts";

export const GLOBSTAR = "**";

/** One reading of what stands between two slashes. */
export interface Wildcard {
  /** Equal for equal readings. */
  readonly key: string;
  readonly pieces: readonly Piece[];
}

/** Any number of names; a literal name; or the readings of a segment with wildcards. */
export type Segment = typeof GLOBSTAR | { readonly name: string } | readonly Wildcard[];

/** The rank of no match. */
export const NONE = -1;
const DOT = 46;

interface Edge {
  readonly test: Test;
  readonly to: Node;
}

let lastId = 0;

export class Node {
  readonly id = ++lastId;
  /** Whether it stands for `**`, and so leads to itself. */
  readonly loops: boolean;
  /** The highest rank of a pattern that ends here, for any entry and for a directory. */
  rank = NONE;
  directoryRank = NONE;
  leadsOn = false;
  globstar: Node | undefined = undefined;
  /** By the name as the dialect compares it. */
  literals: Map<string, Node> | undefined = undefined;
  /** The same names, as they were typed. */
  spelled: Set<string> | undefined = undefined;
  wild: Map<string, Node> | undefined = undefined;
  /** Edges by the character that their names must end with, or else start with; and the others. */
  byLast: Map<number, Edge[]> | undefined = undefined;
  byFirst: Map<number, Edge[]> | undefined = undefined;
  others: Edge[] | undefined = undefined;

  constructor(loops = false) {
    this.loops = this.leadsOn = loops;
  }

  /** Adds a pattern. */
  add(
    segments: readonly Segment[],
    onlyDirectories: boolean,
    rank: number,
    dialect: Dialect,
    allowance: Allowance,
  ): void {
    const before = this.after(segments.slice(0, -1), dialect, allowance);
    const last = before.after(segments.slice(-1), dialect, allowance);
    if (!onlyDirectories) last.rank = Math.max(last.rank, rank);
    last.directoryRank = Math.max(last.directoryRank, rank);
    // A `**` at the end may stand for no name at all, if what comes before is a directory.
    if (last.loops) before.directoryRank = Math.max(before.directoryRank, rank);
  }

  /** The node that some segments lead to, which is made if it is not there. */
  after(segments: readonly Segment[], dialect: Dialect, allowance: Allowance): Node {
    return segments.reduce<Node>((node, segment) => node.#next(segment, dialect, allowance), this);
  }

  #next(segment: Segment, dialect: Dialect, allowance: Allowance): Node {
    if (!this.leadsOn) allowance.spend(TABLE_BYTES);
    this.leadsOn = true;
    if (segment === GLOBSTAR) {
      if (!this.globstar) allowance.spend(NODE_BYTES + TABLE_BYTES);
      return this.globstar ??= new Node(true);
    }
    const isNew = (map: Map<string, Node>, key: string): boolean => {
      if (map.has(key)) return false;
      allowance.spend(NODE_BYTES + 2 * key.length);
      map.set(key, new Node());
      return true;
    };
    if ("name" in segment) {
      const key = dialect.ofText?.(segment.name) ?? segment.name;
      (this.spelled ??= new Set()).add(segment.name);
      isNew(this.literals ??= new Map(), key);
      return this.literals.get(key)!;
    }
    const { key } = segment[0]!;
    if (isNew(this.wild ??= new Map(), key)) {
      for (const { pieces } of segment) {
        allowance.spend(WILDCARD_BYTES + CHARACTER_BYTES * key.length);
        const reduced = dialect.ofText ? reducePieces(pieces, dialect.ofText) : pieces;
        this.#link(reduced, this.wild.get(key)!, dialect);
      }
    }
    return this.wild.get(key)!;
  }

  #link(pieces: readonly Piece[], to: Node, dialect: Dialect): void {
    const edge = { test: compile(pieces, dialect), to };
    const end = textAt(pieces, -1);
    const fixed = end.slice(-1) || textAt(pieces, 0);
    if (fixed === "") {
      (this.others ??= []).push(edge);
      return;
    }
    const table = end ? this.byLast ??= new Map() : this.byFirst ??= new Map();
    const unit = fixed.charCodeAt(0);
    (table.get(unit) ?? table.set(unit, []).get(unit)).push(edge);
  }
}

function best(edges: Edge[] | undefined, name: string, isDirectory: boolean, rank: number): number {
  if (edges === undefined) return rank;
  for (let i = 0; i < edges.length; i++) {
    const { to, test } = edges[i]!;
    const own = isDirectory ? to.directoryRank : to.rank;
    if (own > rank && test(name)) rank = own;
  }
  return rank;
}

/** Where the path of a directory has led. Its methods take names as they are listed. */
export class State {
  readonly nodes: readonly Node[];
  /** Whether anything below can match. */
  readonly isAlive: boolean;
  readonly dialect: Dialect;
  /** Where a name leads that nothing but `**` takes. */
  #looped: State | undefined;
  #after: Map<string, State> | undefined;

  constructor(nodes: readonly Node[], dialect: Dialect) {
    const all = new Set<Node>();
    for (const node of nodes) {
      if (node.leadsOn) all.add(node);
      if (node.globstar) all.add(node.globstar);
    }
    this.nodes = [...all].filter((node) => node.loops || node.literals || node.wild);
    this.isAlive = this.nodes.length > 0;
    this.dialect = dialect;
  }

  with(nodes: readonly Node[]): State {
    return new State([...this.nodes, ...nodes], this.dialect);
  }

  /** The highest rank of a pattern that matches an entry here. */
  rank(name: string, isDirectory: boolean, onlySpelled = false): number {
    const { nodes, dialect } = this;
    const key = dialect.ofName === undefined ? name : dialect.ofName(name);
    const first = key.charCodeAt(0);
    if (first === DOT && key === "..") onlySpelled = true;
    let rank = NONE;
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i]!;
      const literal = node.literals?.get(key);
      if (literal) rank = Math.max(rank, isDirectory ? literal.directoryRank : literal.rank);
      if (onlySpelled) continue;
      if (node.loops && (first !== DOT || dialect.dot)) {
        rank = Math.max(rank, isDirectory ? node.directoryRank : node.rank);
      }
      if (node.byLast) {
        rank = best(node.byLast.get(key.charCodeAt(key.length - 1)), key, isDirectory, rank);
      }
      if (node.byFirst) rank = best(node.byFirst.get(first), key, isDirectory, rank);
      if (node.others) rank = best(node.others, key, isDirectory, rank);
    }
    return rank;
  }

  /** The state inside a directory. With `onlySpelled`, no wildcard takes its name. */
  step(name: string, onlySpelled = false): State {
    const { nodes, dialect } = this;
    const key = dialect.ofName === undefined ? name : dialect.ofName(name);
    const first = key.charCodeAt(0);
    let reached: Node[] | undefined;
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i]!;
      const literal = node.literals?.get(key);
      if (literal?.leadsOn) (reached ??= []).push(literal);
      if (onlySpelled || !node.wild) continue;
      reached = follow(node.byLast?.get(key.charCodeAt(key.length - 1)), key, reached);
      reached = follow(node.others, key, follow(node.byFirst?.get(first), key, reached));
    }
    const mayLoop = !onlySpelled && (first !== DOT || dialect.dot);
    if (!reached && mayLoop) return this.#looped ??= this.#stateAfter([], true);
    return this.#stateAfter(reached ?? [], mayLoop);
  }

  #stateAfter(reached: Node[], mayLoop: boolean): State {
    const all = mayLoop ? reached.concat(this.nodes.filter(({ loops }) => loops)) : reached;
    const id = all.map(({ id }) => id).join();
    const after = this.#after ??= new Map();
    return after.get(id) ?? after.set(id, this.#stateOf(all)).get(id)!;
  }

  #stateOf(nodes: Node[]): State {
    const state = new State(nodes, this.dialect);
    const isSame = state.nodes.length === this.nodes.length &&
      state.nodes.every((it, i) => it === this.nodes[i]);
    return isSame ? this : state;
  }
}

function follow(
  edges: Edge[] | undefined,
  name: string,
  reached: Node[] | undefined,
): Node[] | undefined {
  if (edges === undefined) return reached;
  for (let i = 0; i < edges.length; i++) {
    const { to, test } = edges[i]!;
    if (to.leadsOn && test(name)) (reached ??= []).push(to);
  }
  return reached;
}
