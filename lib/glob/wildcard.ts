// Tests a name against the pieces of a segment, never in exponential time.

import type { Dialect } from "./dialect.ts";
import { groupedTest } from "./groups.ts";
import { longestText, type Piece, takes, textAt, widthAt } from "./pieces.ts";

export type Test = (name: string) => boolean;

const DOT = 46;

/** Without groups, only the latest star ever has to take more. */
function matchesFlat(pieces: readonly Piece[], name: string, dialect: Dialect): boolean {
  for (let i = 0, at = 0, star = -1, starEnd = 0;;) {
    const piece = pieces[i++];
    if (piece === undefined && at === name.length) return true;
    if (piece?.kind === "star") {
      if (i === pieces.length) return true;
      star = i;
      starEnd = at;
    } else if (piece?.kind === "text" && name.startsWith(piece.text, at)) at += piece.text.length;
    else if (
      piece?.kind === "one" && at < name.length && takes(piece, name.codePointAt(at)!, dialect)
    ) {
      at += widthAt(name, at);
    } else if (star < 0 || starEnd >= name.length) return false;
    else {
      at = starEnd += widthAt(name, starEnd);
      i = star;
    }
  }
}

export function reducePieces(
  pieces: readonly Piece[],
  reduce: (text: string) => string,
  reduced = new Map<Piece, Piece>(),
): Piece[] {
  return pieces.map((piece) => {
    if (piece.kind === "text") return { kind: "text", text: reduce(piece.text) };
    if (!("choices" in piece)) return piece;
    // One group may stand in several places, and must stay one.
    if (!reduced.has(piece)) {
      reduced.set(piece, {
        ...piece,
        choices: piece.choices.map((it) => reducePieces(it, reduce, reduced)),
      });
    }
    return reduced.get(piece)!;
  });
}

// Each kind of test is made in a function of its own, so that it holds on only to what it needs.

function flatTest(pieces: readonly Piece[], barred: number, dialect: Dialect): Test {
  const needed = longestText(pieces);
  return (name) =>
    name.includes(needed) && name.charCodeAt(0) !== barred && matchesFlat(pieces, name, dialect);
}

function oneStarTest(start: string, end: string, barred: number): Test {
  const least = start.length + end.length;
  return (name) =>
    name.length >= least && name.endsWith(end) && name.charCodeAt(0) !== barred &&
    name.startsWith(start);
}

export function compile(pieces: readonly Piece[], dialect: Dialect): Test {
  const start = textAt(pieces, 0);
  const end = textAt(pieces, -1);
  const hasGroups = pieces.some((piece) => "choices" in piece);
  if (hasGroups) return groupedTest(pieces, dialect);
  const barred = dialect.dot || start !== "" ? -1 : DOT;
  const wild = pieces.filter(({ kind }) => kind !== "text");
  // Half of a surrogate pair is also a byte that is not UTF-8.
  const isOneStar = wild.length === 1 && wild[0]!.kind === "star" && !/^[\udc00-\udfff]/.test(end);
  // A copy has no spare capacity.
  return isOneStar ? oneStarTest(start, end, barred) : flatTest([...pieces], barred, dialect);
}
