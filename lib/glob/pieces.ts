// Parses one segment of a pattern: what stands between two slashes.

import { type Bracket, readBracket } from "./brackets.ts";
import type { Dialect } from "./dialect.ts";

/** How deep groups may lie in one another. */
export const MOST_NESTING = 64;

export type Piece =
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "star" }
  /** `?` has no bracket. */
  | { readonly kind: "one"; readonly bracket?: Bracket; readonly typed: string }
  | Group;

export interface Group {
  readonly kind: "@" | "?" | "*" | "+" | "!";
  readonly choices: readonly (readonly Piece[])[];
}

/** Whether `?` or a bracket takes a character. */
export function takes(
  { bracket }: Piece & { kind: "one" },
  point: number,
  { folds }: Dialect,
): boolean {
  if (!bracket) return true;
  return (bracket.has(point) || (folds && bracket.hasUpper(point))) !== bracket.isNegated;
}

/** How many UTF-16 units the character at an index has. */
export function widthAt(name: string, at: number): number {
  return name.codePointAt(at)! > 0xffff ? 2 : 1;
}

/** The text that a segment starts with, or with `at` -1 ends with. */
export function textAt(pieces: readonly Piece[], at: 0 | -1): string {
  const piece = pieces.at(at);
  return piece?.kind === "text" ? piece.text : "";
}

/** Most names lack the longest text of a segment, which is quick to see. */
export function longestText(pieces: readonly Piece[]): string {
  return pieces.reduce(
    (longest, it) => it.kind === "text" && it.text.length > longest.length ? it.text : longest,
    "",
  );
}

/** For each `(` that is closed, the places of its bars and last of its `)`. */
export function groupsIn(text: string): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  const open: number[][] = [];
  for (let at = text.includes(")") ? 0 : Infinity; at < text.length; at++) {
    const character = text[at];
    if (character === "\\") at++;
    else if (character === "[") {
      const end = readBracket(text, at, false)?.end;
      if (end && !text.slice(at, end).includes("/")) at = end - 1;
    } else if (character === "(") open.push([at]);
    else if (character === "|") open.at(-1)?.push(at);
    else if (character === ")" && open.length > 0) {
      const [start, ...bars] = open.pop()!;
      groups.set(start!, [...bars, at]);
      if (open.length >= MOST_NESTING) {
        throw new RangeError(`Groups may lie ${MOST_NESTING} deep in a pattern`);
      }
    }
  }
  return groups;
}

/** Adds a piece, and keeps runs of text and of stars as one. */
export function append(pieces: Piece[], piece: Piece): Piece[] {
  const last = pieces.at(-1);
  if (piece.kind === "text" && last?.kind === "text") {
    pieces[pieces.length - 1] = { kind: "text", text: last.text + piece.text };
  } else if (piece.kind !== "star" || last?.kind !== "star") pieces.push(piece);
  return pieces;
}

function text(text: string): Piece {
  return { kind: "text", text };
}

/** Bare parentheses are a group, which `+` or `?` may follow, and are also themselves. */
function bareGroup(choices: Piece[][], next: string | undefined): Group {
  const typed = [
    text("("),
    ...choices.flatMap((choice, i) => i ? [text("|"), ...choice] : choice),
    text(")"),
  ];
  const once: Group = { kind: "@", choices: [...choices, typed] };
  if (next === undefined) return once;
  const literally: Piece = next === "+" ? text("+") : ANY_CHARACTER;
  return { kind: "@", choices: [[once, literally], [{ kind: next as "+" | "?", choices }]] };
}

export function parseSegment(segment: string): Piece[] {
  const groups = groupsIn(segment);
  const parse = (from: number, to: number): Piece[] => {
    const pieces: Piece[] = [];
    for (let at = from; at < to;) {
      const character = segment[at]!;
      const open = "@?*+!".includes(character) && groups.has(at + 1) ? at + 1 : at;
      const cuts = groups.get(open);
      const bracket = character === "[" ? readBracket(segment, at, false) : undefined;
      if (cuts) {
        const choices = cuts.map((cut, i) => parse((cuts[i - 1] ?? open) + 1, cut));
        const isBare = open === at;
        at = cuts.at(-1)! + 1;
        const isCounted = isBare && at < to && "+?".includes(segment[at]!) && !groups.has(at + 1);
        pieces.push(
          isBare
            ? bareGroup(choices, isCounted ? segment[at++] : undefined)
            : { kind: character as Group["kind"], choices },
        );
      } else if (bracket) {
        pieces.push({ kind: "one", bracket, typed: segment.slice(at, at = bracket.end) });
      } else at = appendPlain(pieces, segment, at);
    }
    return pieces;
  };
  return parse(0, segment.length);
}

const STAR: Piece = { kind: "star" };
const ANY_CHARACTER: Piece = { kind: "one", typed: "?" };
/** Characters that have no meaning of their own, in a glob or in git's rules. */
const PLAIN_RUN = /[^\\/*?[()|@+!]+/y;

/** Adds the `*`, the `?`, or the text at an index. Gives the index after it. */
export function appendPlain(pieces: Piece[], source: string, at: number): number {
  const character = source[at]!;
  if (character === "*") append(pieces, STAR);
  else if (character === "?") pieces.push(ANY_CHARACTER);
  else if (character === "\\" && at + 1 < source.length) append(pieces, text(source[++at]!));
  else {
    PLAIN_RUN.lastIndex = at;
    const run = PLAIN_RUN.exec(source)?.[0] ?? character;
    append(pieces, text(run));
    return at + run.length;
  }
  return at + 1;
}
