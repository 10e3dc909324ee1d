// Patterns as a tree of segments, through which state.ts leads a path a name at a time. The patterns
// of a glob, its `ignore` and git's rules all use this. A node sorts its edges by shape, so that a
// name meets few tests however many there are.

import {
  type Allowance,
  bytesOfPieces,
  NODE_BYTES,
  TABLE_BYTES,
  TAIL_BYTES,
  WILDCARD_BYTES,
} from "./allowance.ts";
import type { Dialect } from "./dialect.ts";
import { type Piece, textAt } from "./pieces.ts";
import { compile, reducePieces, type Test } from "./wildcard.ts";

export const GLOBSTAR: unique symbol = /* @__PURE__ */ Symbol("**");

/** One reading of what stands between two slashes. */
export interface Wildcard {
  /** Equal for equal readings. */
  readonly key: string;
  readonly pieces: readonly Piece[];
}

/**
 * Any number of names; a literal name; or the readings of a segment with wildcards. The last segment
 * of a pattern may be several literal names, with slashes.
 */
export type Segment = typeof GLOBSTAR | string | readonly Wildcard[];

/** The rank of no match. */
export const NONE = -1;

export interface Edge {
  readonly test: Test;
  readonly to: Node;
}

/** The edges of a node that have wildcards. */
class WildEdges {
  /** Where each leads, by its key. */
  readonly targets = new Map<string, Node>();
  /** Edges by the character that their names must end with, or else start with; and the others. */
  byLast: Map<number, Edge[]> | undefined;
  byFirst: Map<number, Edge[]> | undefined;
  others: Edge[] | undefined;

  add(pieces: readonly Piece[], to: Node, dialect: Dialect): void {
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

/** The literal names with which a pattern ends, until a walk comes to them. */
interface Tail {
  readonly path: string;
  /** Where the next name starts. */
  offset: number;
  readonly endsInSlash: boolean;
  readonly rank: number;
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
  globstar: Node | undefined;
  /** By the name as the dialect compares it. It lacks some until `expand` has run. */
  literals: Map<string, Node> | undefined;
  /** A bit for the length of each of those names, modulo 32. It spares most names being hashed. */
  literalLengths = 0;
  wild: WildEdges | undefined;
  /** The literal names as they were typed, if the dialect compares them in another form. */
  #typed: Set<string> | undefined;
  /** A long list of paths would take many times its text if each name had a node from the start. */
  #tails: Tail[] | undefined;

  constructor(loops = false) {
    this.loops = this.leadsOn = loops;
  }

  /** The literal names that lead on from here, as they were typed. */
  get spelled(): Iterable<string> {
    return this.#typed ?? this.literals?.keys() ?? [];
  }

  /** Adds a pattern. */
  add(
    segments: readonly Segment[],
    endsInSlash: boolean,
    rank: number,
    dialect: Dialect,
    allowance: Allowance,
  ): void {
    const tailStart = segments.findLastIndex((segment) => typeof segment !== "string") + 1;
    if (tailStart < segments.length) {
      const path = segments.slice(tailStart).join("/");
      allowance.spend(NODE_BYTES + TAIL_BYTES + 2 * path.length);
      const tail: Tail = { path, offset: 0, endsInSlash, rank };
      this.after(segments.slice(0, tailStart), dialect, allowance).#addTail(tail);
      return;
    }
    const before = this.after(segments.slice(0, -1), dialect, allowance);
    const last = before.after(segments.slice(-1), dialect, allowance);
    last.#endPattern(endsInSlash, rank);
    // A `**` at the end may stand for no name at all, if what comes before is a directory.
    if (last.loops) before.#endPattern(true, rank);
  }

  #endPattern(endsInSlash: boolean, rank: number): void {
    if (!endsInSlash) this.rank = Math.max(this.rank, rank);
    this.directoryRank = Math.max(this.directoryRank, rank);
  }

  #addTail(tail: Tail): void {
    this.leadsOn = true;
    if (this.#tails) this.#tails.push(tail);
    else this.#tails = [tail];
  }

  /** Makes the node for the next name of each tail, and passes the tail on to it. */
  expand(dialect: Dialect): void {
    const tails = this.#tails ?? [];
    this.#tails = undefined;
    for (const tail of tails) {
      const { path, offset } = tail;
      const slash = path.indexOf("/", offset);
      const next = this.#afterName(path.slice(offset, slash < 0 ? undefined : slash), dialect);
      tail.offset = slash + 1;
      if (slash < 0) next.#endPattern(tail.endsInSlash, tail.rank);
      else next.#addTail(tail);
    }
  }

  /** The node that some segments lead to, which is made if it is not there. */
  after(segments: readonly Segment[], dialect: Dialect, allowance: Allowance): Node {
    return segments.reduce<Node>((node, segment) => node.#next(segment, dialect, allowance), this);
  }

  #next(segment: Segment, dialect: Dialect, allowance: Allowance): Node {
    const lastBefore = lastId;
    if (!this.leadsOn) allowance.spend(TABLE_BYTES);
    this.leadsOn = true;
    if (segment === GLOBSTAR) {
      if (!this.globstar) allowance.spend(NODE_BYTES + TABLE_BYTES);
      return this.globstar ??= new Node(true);
    }
    if (typeof segment !== "string") return this.#afterWildcard(segment, dialect, allowance);
    const next = this.#afterName(segment, dialect);
    if (next.id > lastBefore) allowance.spend(NODE_BYTES + 2 * segment.length);
    return next;
  }

  #afterName(name: string, { ofText }: Dialect): Node {
    const key = ofText?.(name) ?? name;
    const literals = this.literals ??= new Map();
    this.literalLengths |= 1 << key.length;
    if (ofText) (this.#typed ??= new Set()).add(name);
    return literals.get(key) ?? literals.set(key, new Node()).get(key);
  }

  #afterWildcard(readings: readonly Wildcard[], dialect: Dialect, allowance: Allowance): Node {
    const { key } = readings[0]!;
    if (!this.wild) allowance.spend(TABLE_BYTES);
    const wild = this.wild ??= new WildEdges();
    const known = wild.targets.get(key);
    if (known) return known;
    allowance.spend(NODE_BYTES + readings.length * (WILDCARD_BYTES + bytesOfPieces(key)));
    const next = new Node();
    wild.targets.set(key, next);
    for (const { pieces } of readings) {
      wild.add(dialect.ofText ? reducePieces(pieces, dialect.ofText) : pieces, next, dialect);
    }
    return next;
  }
}
