// Tests a name against a segment that has groups, such as `?(*.)+(spec|test).[jt]s`.
//
// It follows every way through the name at once, as the set of places that the pieces so far can have
// come to. Where a group can lead is worked out once for each place, so no pattern takes exponential
// time. It goes from the end of the name to its start: most patterns begin with a star and end in
// text, and then the sets stay small until the last step.

import type { Dialect } from "./dialect.ts";
import { type Group, longestText, type Piece, takes, widthAt } from "./pieces.ts";

const DOT = 46;

/** Places in a name, each as its distance from the end, in rising order. */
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
  /** The furthest place that a wildcard may come to. Only text may take the dot of a hidden name. */
  readonly #reach: number;
  /** For each group, by place: where its choices lead from there. */
  readonly #known = new Map<Group, Places[]>();

  constructor(name: string, dialect: Dialect) {
    this.#name = name;
    this.#dialect = dialect;
    this.#reach = name.length - Number(!dialect.dot && name.charCodeAt(0) === DOT);
  }

  through(row: readonly Piece[], from: Places): Places {
    let places = from;
    for (let i = row.length - 1; i >= 0 && places.length > 0; i--) {
      places = this.#step(row[i]!, places);
    }
    return places;
  }

  #step(piece: Piece, from: Places): Places {
    if (piece.kind === "star") return this.#onwardFrom(from[0]!);
    if (piece.kind !== "text" && piece.kind !== "one") return this.#stepGroup(piece, from);
    const name = this.#name;
    const places: number[] = [];
    for (let i = 0; i < from.length; i++) {
      const at = from[i]!;
      const next = piece.kind === "text" ? at + piece.text.length : this.#after(at);
      const index = name.length - next;
      const isTaken = piece.kind === "text"
        ? index >= 0 && name.startsWith(piece.text, index) && widthAt(name, index - 1) === 1
        : next <= this.#reach && takes(piece, name.codePointAt(index)!, this.#dialect);
      if (isTaken) places.push(next);
    }
    return places;
  }

  /** The place that lies one character further. */
  #after(at: number): number {
    return at + widthAt(this.#name, this.#name.length - at - 2);
  }

  /** A place and each further one, as far as a wildcard may go. */
  #onwardFrom(first: number): Places {
    const places: number[] = [];
    for (let at = first; at <= this.#reach; at = this.#after(at)) places.push(at);
    return places;
  }

  #stepGroup(group: Group, from: Places): Places {
    let known = this.#known.get(group);
    if (known === undefined) this.#known.set(group, known = []);
    let places = group.kind === "?" || group.kind === "*" ? from : NOWHERE;
    const repeats = group.kind === "*" || group.kind === "+";
    for (const at of from) places = union(places, known[at] ??= this.#once(group, at));
    // What is added lies further on, so the loop comes to that too.
    for (let i = 0; repeats && i < places.length; i++) {
      const at = places[i]!;
      const hasAllFurther = places.length - i > this.#name.length - at;
      if (hasAllFurther) break;
      places = union(places, known[at] ??= this.#once(group, at));
    }
    return places;
  }

  /** Where a group leads if it is neither left out nor repeated. */
  #once({ kind, choices }: Group, at: number): Places {
    const here = [at];
    let places = NOWHERE;
    for (const choice of choices) places = union(places, this.through(choice, here));
    if (kind !== "!") return places;
    const taken = new Set(places);
    return this.#onwardFrom(at).filter((it) => !taken.has(it));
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
