// The identities of a directory and its ancestors, by which a loop is found.
//
// It is an immutable search tree that branches on the bits of the inode. A subdirectory shares all
// but a few nodes with its parent, and a search takes logarithmic time however deep the walk is.

import type { RawStats } from "../core/backend.ts";
import { isSame } from "../core/stats.ts";

export interface AncestorSet {
  readonly stats: RawStats | undefined;
  readonly even: AncestorSet | undefined;
  readonly odd: AncestorSet | undefined;
}

export const NO_ANCESTORS: AncestorSet = { stats: undefined, even: undefined, odd: undefined };

function bitsOf({ ino }: RawStats): number {
  return Number(BigInt.asUintN(31, ino ^ ino >> 31n));
}

export function withDirectory(
  ancestors: AncestorSet | undefined,
  stats: RawStats,
  bits: number = bitsOf(stats),
): AncestorSet {
  if (!ancestors) return { stats, even: undefined, odd: undefined };
  const { even, odd } = ancestors;
  return (bits & 1) === 0
    ? { stats: ancestors.stats, even: withDirectory(even, stats, bits >> 1), odd }
    : { stats: ancestors.stats, even, odd: withDirectory(odd, stats, bits >> 1) };
}

export function holdsDirectory(ancestors: AncestorSet | undefined, stats: RawStats): boolean {
  for (let bits = bitsOf(stats); ancestors; bits >>= 1) {
    if (isSame(ancestors.stats, stats)) return true;
    ancestors = (bits & 1) === 0 ? ancestors.even : ancestors.odd;
  }
  return false;
}
