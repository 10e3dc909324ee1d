// Reads the lines of an ignore file as git does. git matches bytes, so the text here has one
// character for each.

import { decodeLatin1, latin1 } from "../../core/names.ts";
import { type Allowance, bytesOfPieces, LINE_BYTES, SEGMENT_BYTES } from "../allowance.ts";
import { GLOBSTAR, type Node, type Segment } from "../automaton.ts";
import { readBracket } from "../brackets.ts";
import { bytesOf, compose, type Dialect } from "../dialect.ts";
import { appendPlain, type Piece } from "../pieces.ts";

const LINE_FEED = 10;
const ANY_NAME: Segment = [{ key: "*", pieces: [{ kind: "star" }] }];

/** The segments of a wildcard pattern. Undefined for one that is malformed, and matches nothing. */
export function segmentsOf(pattern: string, { folds }: Dialect): Segment[] | undefined {
  const segments: Segment[] = [];
  let pieces: Piece[] = [];
  for (let at = 0, start = 0; at <= pattern.length;) {
    const slash = pattern.startsWith("\\/", at)
      ? 2
      : pattern[at] === "/" || at === pattern.length
      ? 1
      : 0;
    if (slash > 0) {
      const key = pattern.slice(start, at);
      const [only = { kind: "text", text: "" } as const] = pieces;
      if (!/^\*\*+$/.test(key)) {
        segments.push(
          pieces.length < 2 && only.kind === "text" ? only.text : [{ key, pieces }],
        );
      } else if (segments.at(-1) !== GLOBSTAR) segments.push(GLOBSTAR);
      pieces = [];
      start = at += slash;
    } else if (pattern[at] === "[") {
      const bracket = readBracket(pattern, at, true);
      if (!bracket) return undefined;
      pieces.push({ kind: "one", bracket, typed: pattern.slice(at, at = bracket.end) });
    } else if (pattern[at] === "\\" && at === pattern.length - 1) return undefined;
    // git folds the name, and not a letter that is escaped.
    else if (folds && /^\\[A-Z]/.test(pattern.slice(at, at + 2))) return undefined;
    else at = appendPlain(pieces, pattern, at);
  }
  // `a/**` is what lies in `a`, and not `a` itself.
  return segments.at(-1) === GLOBSTAR ? [...segments, ANY_NAME] : segments;
}

function withoutTrailingSpaces(line: string): string {
  let end = 0;
  for (let at = 0; at < line.length; at++) {
    if (line[at] === "\\") at++;
    else if (line[at] === " ") continue;
    end = at + 1;
  }
  return line.slice(0, end);
}

/** The lines of a file, by index, without what git takes off them. */
export function linesOf(bytes: Uint8Array, allowance: Allowance): string[] {
  let count = 0;
  for (let at = -1; (at = bytes.indexOf(LINE_FEED, at + 1)) >= 0;) count++;
  allowance.spend(count * LINE_BYTES + bytes.length);
  const lines = latin1(bytes).replace(/^\xef\xbb\xbf/, "").split("\n");
  for (const [index, line] of lines.entries()) {
    // To git, a NUL ends the line.
    lines[index] = withoutTrailingSpaces(line.replace(/\r$/, "").split("\0", 1)[0]!);
  }
  return lines;
}

/** Adds rules to a node. A rule's rank is `base`, twice its index, and 1 more if it brings an entry back. */
export function addRules(
  rules: Node,
  lines: readonly string[],
  base: number,
  dialect: Dialect,
  composes: boolean,
  allowance: Allowance,
): void {
  for (const [index, line] of lines.entries()) {
    const rule = composes ? bytesOf(compose(decodeLatin1(line))) : line;
    const pattern = rule.replace(/^!/, "").replace(/\/$/, "");
    if (pattern === "" || rule.startsWith("#")) continue;
    const whole = pattern.includes("/") ? pattern.replace(/^\//, "") : `**/${pattern}`;
    allowance.expect(bytesOfPieces(whole) + SEGMENT_BYTES * whole.length);
    const segments = segmentsOf(whole, dialect);
    const rank = base + 2 * index + Number(rule.startsWith("!"));
    if (segments) rules.add(segments, rule.endsWith("/"), rank, dialect, allowance);
  }
}
