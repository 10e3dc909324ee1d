// Tests a name against the pieces of a segment, never in exponential time.

import type { Dialect } from "./dialect.ts";
import type { Group, Piece } from "./pieces.ts";

export type Test = (name: string) => boolean;

const DOT = 46;

function takes({ bracket }: Piece & { kind: "one" }, point: number, { folds }: Dialect): boolean {
  if (!bracket) return true;
  return (bracket.has(point) || (folds && bracket.hasUpper(point))) !== bracket.isNegated;
}

function widthAt(name: string, at: number): number {
  return name.codePointAt(at)! > 0xffff ? 2 : 1;
}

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

/** With groups, follows every way at once. A set of places in the name is the bits of a bigint. */
function matchesGrouped(pieces: readonly Piece[], name: string, dialect: Dialect): boolean {
  const isHidden = !dialect.dot && name.charCodeAt(0) === DOT;
  const known = new Map<Piece, bigint[]>();
  let boundaries = 1n;
  for (let at = 0; at < name.length;) boundaries |= 1n << BigInt(at += widthAt(name, at));
  const from = (at: number): bigint => boundaries >> BigInt(at) << BigInt(at);

  const through = (piece: Piece, starts: bigint, find = endsOf): bigint => {
    let ends = 0n;
    for (let at = 0; starts !== 0n; at++, starts >>= 1n) if (starts & 1n) ends |= find(piece, at);
    return ends;
  };
  const throughAll = (row: readonly Piece[], starts: bigint): bigint =>
    row.reduce((places, piece) => through(piece, places), starts);

  function endsOf(piece: Piece, at: number): bigint {
    const isBarred = isHidden && at === 0;
    if (piece.kind === "text") {
      return name.startsWith(piece.text, at) ? 1n << BigInt(at + piece.text.length) : 0n;
    }
    if (piece.kind === "star") return isBarred ? 0n : from(at);
    if (piece.kind === "one") {
      const isTaken = !isBarred && at < name.length && takes(piece, name.codePointAt(at)!, dialect);
      return isTaken ? 1n << BigInt(at + widthAt(name, at)) : 0n;
    }
    const ends = known.get(piece) ?? known.set(piece, []).get(piece)!;
    return ends[at] ??= endsOfGroup(piece, at);
  }

  function endsOfGroup(group: Group, at: number): bigint {
    const here = 1n << BigInt(at);
    const once = group.choices.reduce((ends, choice) => ends | throughAll(choice, here), 0n);
    if (group.kind === "!") return isHidden && at === 0 ? 0n : from(at) & ~once;
    const ends = group.kind === "?" || group.kind === "*" ? once | here : once;
    if (group.kind === "@" || group.kind === "?") return ends;
    // From the far end, so that each of these is known before a nearer one asks for it.
    for (let later = name.length; once > here && later > at; later--) endsOf(group, later);
    return ends | through(group, once & ~here);
  }

  return throughAll(pieces, 1n) >> BigInt(name.length) !== 0n;
}

/** The text that a segment starts with, or with `at` -1 ends with. */
export function textAt(pieces: readonly Piece[], at: 0 | -1): string {
  const piece = pieces.at(at);
  return piece?.kind === "text" ? piece.text : "";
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

function groupedTest(pieces: readonly Piece[], start: string, end: string, dialect: Dialect): Test {
  return (name) =>
    name.startsWith(start) && name.endsWith(end) && matchesGrouped(pieces, name, dialect);
}

function flatTest(pieces: readonly Piece[], barred: number, dialect: Dialect): Test {
  // Most names lack the longest text, which is quick to see.
  const needed = pieces.reduce(
    (longest, it) => it.kind === "text" && it.text.length > longest.length ? it.text : longest,
    "",
  );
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
  if (pieces.some((piece) => "choices" in piece)) return groupedTest(pieces, start, end, dialect);
  const barred = dialect.dot || start !== "" ? -1 : DOT;
  const wild = pieces.filter(({ kind }) => kind !== "text");
  // Half of a surrogate pair is also a byte that is not UTF-8.
  const isOneStar = wild.length === 1 && wild[0]!.kind === "star" && !/^[\udc00-\udfff]/.test(end);
  // A copy has no spare capacity.
  return isOneStar ? oneStarTest(start, end, barred) : flatTest([...pieces], barred, dialect);
}
