// Matches paths a name at a time. A directory's state is the set of nodes that its path leads to.

import { type Edge, type Node, NONE } from "./automaton.ts";
import type { Dialect } from "./dialect.ts";

const DOT = 46;
/** The most states that are kept for the next directory that leads to the same nodes. */
const MOST_KNOWN = 512;

/** The kinds of segment that may take a name. */
export type Takers = "any" | "all but globstars" | "literals";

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
  /** By the IDs of their nodes. A state shares this with all those that it leads to. */
  #known: Map<string, State> | undefined;

  constructor(nodes: readonly Node[], dialect: Dialect) {
    const all = new Set<Node>();
    for (const node of nodes) {
      if (node.leadsOn) all.add(node);
      if (node.globstar) all.add(node.globstar);
    }
    for (const node of all) node.expand(dialect);
    this.nodes = [...all].filter((node) => node.loops || node.literals || node.wild)
      .sort((a, b) => a.id - b.id);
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
      const literal = node.literalLengths & 1 << key.length ? node.literals!.get(key) : undefined;
      if (literal) rank = Math.max(rank, isDirectory ? literal.directoryRank : literal.rank);
      if (onlySpelled) continue;
      if (node.loops && (first !== DOT || dialect.dot)) {
        rank = Math.max(rank, isDirectory ? node.directoryRank : node.rank);
      }
      if (node.wild === undefined) continue;
      const { byLast, byFirst, others } = node.wild;
      if (byLast) rank = best(byLast.get(key.charCodeAt(key.length - 1)), key, isDirectory, rank);
      if (byFirst) rank = best(byFirst.get(first), key, isDirectory, rank);
      if (others) rank = best(others, key, isDirectory, rank);
    }
    return rank;
  }

  /** The state inside a directory, whose name only some kinds of segment may take. */
  step(name: string, takenBy: Takers = "any"): State {
    const { nodes, dialect } = this;
    const key = dialect.ofName === undefined ? name : dialect.ofName(name);
    const first = key.charCodeAt(0);
    let reached: Node[] | undefined;
    for (let i = 0; i < nodes.length; i++) {
      const { literals, literalLengths, wild } = nodes[i]!;
      const literal = literalLengths & 1 << key.length ? literals!.get(key) : undefined;
      if (literal?.leadsOn) (reached ??= []).push(literal);
      if (wild === undefined || takenBy === "literals") continue;
      reached = follow(wild.byLast?.get(key.charCodeAt(key.length - 1)), key, reached);
      reached = follow(wild.others, key, follow(wild.byFirst?.get(first), key, reached));
    }
    const mayLoop = takenBy === "any" && (first !== DOT || dialect.dot);
    if (!reached && mayLoop) return this.#looped ??= this.#stateAfter([], true);
    return this.#stateAfter(reached ?? [], mayLoop);
  }

  #stateAfter(reached: Node[], mayLoop: boolean): State {
    const all = mayLoop ? reached.concat(this.nodes.filter(({ loops }) => loops)) : reached;
    const key = all.map(({ id }) => id).join();
    const known = this.#known ??= new Map();
    if (known.size === MOST_KNOWN) known.clear();
    return known.get(key) ?? known.set(key, this.#stateOf(all)).get(key)!;
  }

  #stateOf(nodes: Node[]): State {
    const state = new State(nodes, this.dialect);
    const isSame = state.nodes.length === this.nodes.length &&
      state.nodes.every((it, i) => it === this.nodes[i]);
    state.#known = this.#known;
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
