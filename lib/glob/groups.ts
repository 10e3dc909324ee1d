// Tests a name against a segment that has groups, such as `?(*.)+(spec|test).[jt]s`.
//
// It follows every way through the name at once, as the set of places that the pieces so far can have
// come to. Where a group can end is worked out once for each place where it may begin, so no pattern
// takes exponential time.

import type { Dialect } from "./dialect.ts";
import { type Group, longestText, type Piece, takes, widthAt } from "./pieces.ts";

const DOT = 46;

/** Indices of a name, in rising order. */
type Places = readonly number[];

const NOWHERE: Places = [];

function union(a: Places, b: Places): Places {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  const all: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const least = Math.min(a[i] ?? Infinity, b[j] ?? Infinity);
    all.push(least);
    if (a[i] === least) i++;
    if (b[j] === least) j++;
  }
  return all;
}

class Match {
  readonly #name: string;
  readonly #dialect: Dialect;
  /** Whether only text may take the first character. */
  readonly #isHidden: boolean;
  /** For each group, by the place where it begins: where it can end. */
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
    let ends = NOWHERE;
    const repeats = group.kind === "*" || group.kind === "+";
    for (const at of starts) {
      // A group that repeats has gone on from each place that it has come to.
      if (repeats && ends.includes(at)) continue;
      ends = union(ends, known[at] ??= this.#endsOf(group, at));
    }
    return ends;
  }

  #endsOf(group: Group, at: number): Places {
    const here = [at];
    let once = NOWHERE;
    for (const choice of group.choices) once = union(once, this.through(choice, here));
    if (group.kind === "!") {
      const taken = new Set(once);
      return this.#isHidden && at === 0 ? NOWHERE : this.#from(at).filter((it) => !taken.has(it));
    }
    const ends = group.kind === "?" || group.kind === "*" ? union(here, once) : once;
    const later = once[0] === at ? once.slice(1) : once;
    if (group.kind === "@" || group.kind === "?" || later.length === 0) return ends;
    // From the far end, so that each of these is known before a nearer one asks for it.
    const known = this.#known.get(group)!;
    for (let start = this.#name.length; start > at; start--) {
      known[start] ??= this.#endsOf(group, start);
    }
    return union(ends, this.#stepGroup(group, later));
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
  const needed = neededTexts(pieces);
  /** Most names are ruled out by their last character. For those of ASCII, this says which. */
  const mayEndWith = new Map<number, boolean>();
  return (name) => {
    const last = name.charCodeAt(name.length - 1);
    if (last < 0x80 && !mayEndWith.has(last)) {
      mayEndWith.set(last, endingOf(pieces, last, dialect, new Map()) === TAKE_LAST);
    }
    return mayEndWith.get(last) !== false && holdsOneOfEach(name, needed) &&
      new Match(name, dialect).through(pieces, [0]).at(-1) === name.length;
  };
}
