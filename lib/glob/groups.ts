// Tests a name against a segment that has groups, such as `?(*.)+(spec|test).[jt]s`.
//
// It follows every way through the name at once, as the set of places that the pieces so far can have
// come to. Where a group can end is worked out once for each place where it may begin, so no pattern
// takes exponential time.

import type { Dialect } from "./dialect.ts";
import { type Group, longestText, type Piece, takes, textAt, widthAt } from "./pieces.ts";

const DOT = 46;

/** Indices of a name, in rising order. */
type Places = readonly number[];

const NOWHERE: Places = [];

/** Marks places in an array that begins at the place `first`. */
function mark(marks: boolean[], first: number, places: Places): void {
  for (let i = 0; i < places.length; i++) marks[places[i]! - first] = true;
}

class Match {
  readonly #name: string;
  readonly #dialect: Dialect;
  /** Whether only text may take the first character. */
  readonly #isHidden: boolean;
  /** For each group, by the place where it begins: where it can end, if it is taken once. */
  readonly #known = new Map<Group, Places[]>();

  constructor(name: string, dialect: Dialect) {
    this.#name = name;
    this.#dialect = dialect;
    this.#isHidden = !dialect.dot && name.charCodeAt(0) === DOT;
  }

  through(row: readonly Piece[], starts: Places): Places {
    let places = starts;
    for (let i = 0; i < row.length && places.length > 0; i++) places = this.#step(row[i]!, places);
    return places;
  }

  #step(piece: Piece, starts: Places): Places {
    const name = this.#name;
    const first = this.#isHidden && starts[0] === 0 ? 1 : 0;
    if (piece.kind === "star") return first < starts.length ? this.#from(starts[first]!) : NOWHERE;
    if (piece.kind !== "text" && piece.kind !== "one") return this.#stepGroup(piece, starts);
    const ends: number[] = [];
    for (let i = 0; i < starts.length; i++) {
      const at = starts[i]!;
      if (piece.kind === "text") {
        if (name.startsWith(piece.text, at)) ends.push(at + piece.text.length);
      } else if (i >= first && at < name.length) {
        if (takes(piece, name.codePointAt(at)!, this.#dialect)) ends.push(at + widthAt(name, at));
      }
    }
    return ends;
  }

  /** A place, and each later one between two characters. */
  #from(start: number): Places {
    const places: number[] = [];
    for (let at = start; at <= this.#name.length; at += widthAt(this.#name, at)) places.push(at);
    return places;
  }

  #stepGroup(group: Group, starts: Places): Places {
    let known = this.#known.get(group);
    if (known === undefined) this.#known.set(group, known = []);
    const first = starts[0]!;
    const isEnd: boolean[] = [];
    if (group.kind === "?" || group.kind === "*") mark(isEnd, first, starts);
    for (const at of starts) mark(isEnd, first, known[at] ??= this.#endsOf(group, at));
    const repeats = group.kind === "*" || group.kind === "+";
    const ends: number[] = [];
    // What a repetition marks lies further on, so the loop comes to that too.
    for (let at = first; at - first < isEnd.length; at++) {
      if (!isEnd[at - first]) continue;
      ends.push(at);
      if (repeats) mark(isEnd, first, known[at] ??= this.#endsOf(group, at));
    }
    return ends;
  }

  #endsOf({ kind, choices }: Group, start: number): Places {
    const here = [start];
    const isEnd: boolean[] = [];
    for (const choice of choices) mark(isEnd, start, this.through(choice, here));
    if (kind === "!") {
      if (this.#isHidden && start === 0) return NOWHERE;
      return this.#from(start).filter((at) => !isEnd[at - start]);
    }
    const ends: number[] = [];
    for (let i = 0; i < isEnd.length; i++) if (isEnd[i]) ends.push(start + i);
    return ends;
  }
}

/** What a row of pieces may do at the end of a name. */
const CANNOT = 0, TAKE_NOTHING = 1, TAKE_LAST = 2;

function endingOf(
  row: readonly Piece[],
  last: number,
  dialect: Dialect,
  known: Map<Group, number>,
): number {
  for (let i = row.length - 1; i >= 0; i--) {
    const piece = row[i]!;
    if (piece.kind === "star" || piece.kind === "!") return TAKE_LAST;
    if (piece.kind === "one") return takes(piece, last, dialect) ? TAKE_LAST : CANNOT;
    if (piece.kind === "text") {
      return piece.text.charCodeAt(piece.text.length - 1) === last ? TAKE_LAST : CANNOT;
    }
    if (!known.has(piece)) {
      const least = piece.kind === "?" || piece.kind === "*" ? TAKE_NOTHING : CANNOT;
      const endings = piece.choices.map((choice) => endingOf(choice, last, dialect, known));
      known.set(piece, Math.max(least, ...endings));
    }
    if (known.get(piece) !== TAKE_NOTHING) return known.get(piece)!;
  }
  return TAKE_NOTHING;
}

/** For the segment, and each group that must match: texts of which every match holds one. */
function neededTexts(pieces: readonly Piece[]): string[][] {
  const groups = pieces.filter((it): it is Group => it.kind === "@" || it.kind === "+");
  const all = [[longestText(pieces)], ...groups.map(({ choices }) => choices.map(longestText))];
  return all.filter((texts) => !texts.includes(""));
}

function holdsOneOfEach(name: string, needed: readonly (readonly string[])[]): boolean {
  for (const texts of needed) if (!texts.some((text) => name.includes(text))) return false;
  return true;
}

export function groupedTest(pieces: readonly Piece[], dialect: Dialect): (name: string) => boolean {
  const start = textAt(pieces, 0);
  const needed = neededTexts(pieces);
  /** Most names are ruled out by their last character. For those of ASCII, this says which. */
  const mayEndWith = new Map<number, boolean>();
  return (name) => {
    const last = name.charCodeAt(name.length - 1);
    let mayEnd = last < 0x80 ? mayEndWith.get(last) : true;
    if (mayEnd === undefined) {
      mayEnd = endingOf(pieces, last, dialect, new Map()) === TAKE_LAST;
      mayEndWith.set(last, mayEnd);
    }
    return mayEnd && (start === "" || name.startsWith(start)) && holdsOneOfEach(name, needed) &&
      new Match(name, dialect).through(pieces, [0]).at(-1) === name.length;
  };
}
