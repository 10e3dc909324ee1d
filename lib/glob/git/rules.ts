// Reads the lines of an ignore file as git does. git matches bytes, so the text here has one
// character for each.

import { encodeName, isEncodable, latin1, NOT_ASCII } from "../../core/names.ts";
import { GLOBSTAR, Node, type Segment, type State } from "../automaton.ts";
import { readBracket } from "../brackets.ts";
import { appendPlain, type Piece } from "../pieces.ts";
import type { Dialect } from "../wildcard.ts";

export const GIT: Dialect = { dot: true, folds: false };
const ANY_NAME: Segment = [{ key: "*", pieces: [{ kind: "star" }] }];

/** A name with a character for each of its bytes. */
export function bytesOf(name: string): string {
  return NOT_ASCII.test(name) ? latin1(encodeName(name, !isEncodable(name))) : name;
}

/** A later rule has a higher rank, and a rank is odd for a rule that brings an entry back. */
export function isIgnored(rules: State, name: string, isDirectory: boolean): boolean {
  return name === ".git" || (rules.rank(bytesOf(name), isDirectory) & 1) === 0;
}

/** The segments of a wildcard pattern. Undefined for one that is malformed, and matches nothing. */
export function segmentsOf(pattern: string): Segment[] | undefined {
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
          pieces.length < 2 && only.kind === "text" ? { name: only.text } : [{ key, pieces }],
        );
      } else if (segments.at(-1) !== GLOBSTAR) segments.push(GLOBSTAR);
      pieces = [];
      start = at += slash;
    } else if (pattern[at] === "[") {
      const bracket = readBracket(pattern, at, true);
      if (!bracket) return undefined;
      pieces.push({ kind: "one", bracket, typed: pattern.slice(at, at = bracket.end) });
    } else if (pattern[at] === "\\" && at === pattern.length - 1) return undefined;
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

/** The rules of a file. Their ranks go up from `rank`, by two at most for each byte. */
export function parseRules(bytes: Uint8Array, rank: number): Node {
  const rules = new Node();
  for (const line of latin1(bytes).replace(/^\xef\xbb\xbf/, "").split("\n")) {
    // To git, a NUL ends the line.
    const rule = withoutTrailingSpaces(line.replace(/\r$/, "").split("\0", 1)[0]!);
    const pattern = rule.replace(/^!/, "").replace(/\/$/, "");
    const segments = pattern === "" || rule.startsWith("#")
      ? undefined
      : segmentsOf(pattern.includes("/") ? pattern.replace(/^\//, "") : `**/${pattern}`);
    if (segments) {
      rules.add(segments, rule.endsWith("/"), (rank += 2) + Number(rule.startsWith("!")), GIT);
    }
  }
  return rules;
}
