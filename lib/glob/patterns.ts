// Takes patterns apart: alternatives, then the root, then segments.

import { isEncodable } from "../core/names.ts";
import { canonical } from "../core/path.ts";
import { isWindows, rootOf, type Syntax } from "../core/path_syntax.ts";
import {
  type Allowance,
  bytesOfPieces,
  PATTERN_BYTES,
  SEGMENT_BYTES,
  WILDCARD_BYTES,
} from "./allowance.ts";
import { GLOBSTAR, type Segment, type Wildcard } from "./automaton.ts";
import { alternativesIn, checkExpansion, expandBraces, product, sizeOf } from "./braces.ts";
import { append, groupsIn, parseSegment, type Piece } from "./pieces.ts";

/** The longest pattern, in UTF-16 units. */
export const MAX_PATTERN_LENGTH = 8192;

/** A pattern with no alternatives that span a slash. */
export interface Pattern {
  /** With slashes. Empty for a pattern that starts at `cwd`. */
  readonly root: string;
  readonly segments: readonly Segment[];
  /** Or in `/.`. It then matches only directories. */
  readonly endsInSlash: boolean;
}

export function patternList(name: string, patterns: string | readonly string[]): string[] {
  const list: unknown[] = Array.isArray(patterns) ? patterns : [patterns];
  return list.map((pattern) => {
    if (typeof pattern !== "string" || pattern === "") {
      throw new TypeError(`${name} must be a string that is not empty, or an array of such`);
    }
    if (pattern.length <= MAX_PATTERN_LENGTH) return pattern;
    throw new RangeError(
      `A pattern has ${pattern.length} characters, and the limit is ${MAX_PATTERN_LENGTH}`,
    );
  });
}

export function nameOf(segment: Segment | undefined): string | undefined {
  return typeof segment === "string" ? segment : undefined;
}

/** A pattern that matches one path and nothing else. */
export function escapePath(path: string, syntax: Syntax): string {
  if (!isWindows(syntax)) return path.replace(/^!|[\\*?[\]{}()|,]/g, "\\$&");
  const device = /^[\\/]{2}[?.][\\/]/.exec(path)?.[0] ?? "";
  // There a backslash before `*`, `?` or `|` is a separator.
  const rest = path.slice(device.length).replaceAll("\\", "/").replace(/^!|[[\]{}(),]/g, "\\$&");
  return device.replaceAll("\\", "/") + rest.replace(/[*?|]/g, "[$&]");
}

/** Writes out the groups that hold a slash, so that segments line up. */
function expandGroups(text: string): string[] {
  let heads = [""];
  let done = 0;
  for (const [open, cuts] of [...groupsIn(text)].sort(([a], [b]) => a - b)) {
    if (open < done || !text.slice(open, cuts.at(-1)).includes("/")) continue;
    const kind = /(?<!\\)[@?*+!]$/.exec(text.slice(done, open))?.[0] ?? "";
    if (/[*+!]/.test(kind)) {
      throw new TypeError(`${kind}(…) cannot hold a slash, as it does in '${text}'`);
    }
    const parts = alternativesIn(text, open, cuts, expandGroups);
    if (kind === "?") parts.unshift("");
    if (kind === "") {
      parts.push(
        text.slice(open, cuts.at(-1)! + 1).replace(/\\.|[(|)]/gs, (it) => it.padStart(2, "\\")),
      );
    }
    heads = product(heads, text.slice(done, open - kind.length), parts);
    done = cuts.at(-1)! + 1;
  }
  return product(heads, text.slice(done), [""]);
}

/** A segment's usual reading, and those in which its brackets are as they were typed. */
function readingsOf(text: string, pieces: Piece[]): Segment {
  const readings = [pieces];
  if (pieces.some((piece) => "bracket" in piece) && !text.includes("\\")) {
    const isWord = (piece: Piece): piece is Piece & { typed: string } =>
      "typed" in piece && /^\[[^-*+?.^!${}(|)[\]]+\]$/.test(piece.typed);
    const typed = pieces.map((piece): Piece =>
      isWord(piece) ? { kind: "text", text: piece.typed } : piece
    );
    if (pieces.some(isWord)) readings.push(typed.reduce(append, []));
    readings.push([{ kind: "text", text }]);
  }
  return readings.map((pieces): Wildcard => ({ key: text, pieces }));
}

const SPECIAL = /[\\*?[(]/;

function segmentOf(text: string): Segment {
  if (text === "**") return GLOBSTAR;
  if (!SPECIAL.test(text)) return text;
  const pieces = parseSegment(text);
  return pieces.length === 1 && pieces[0]!.kind === "text"
    ? pieces[0]!.text
    : readingsOf(text, [...pieces]);
}

/** Parses each text once, since the patterns that braces stand for share most of theirs. */
function segmentParser(allowance: Allowance): (text: string) => Segment {
  const known = new Map<string, Segment>();
  return (text) => {
    let segment = known.get(text);
    if (segment === undefined) {
      segment = segmentOf(text);
      const readings = Array.isArray(segment) ? segment.length : 0;
      allowance.spend(readings * (WILDCARD_BYTES + bytesOfPieces(text)));
      known.set(text, segment);
    }
    return segment;
  };
}

function parseOne(text: string, syntax: Syntax, parse: (text: string) => Segment): Pattern {
  const root = rootOf(text.replaceAll("\\", "\0"), syntax);
  // A plain relative path stays one string, so that a long list of them costs little.
  const isPlain = root === "" && !SPECIAL.test(text) && !/(?:^|\/)\.{0,2}(?:\/|$)/.test(text);
  if (isPlain) return { root, segments: [text], endsInSlash: false };
  const texts = text.slice(root.length).split("/");
  const segments: Segment[] = [];
  let last: Segment | undefined;
  for (const [index, each] of texts.entries()) {
    // An escaped slash is a slash.
    last = parse(index < texts.length - 1 ? each.replace(/(?<!\\)((?:\\\\)*)\\$/, "$1") : each);
    const isIdle = nameOf(last) === "" || nameOf(last) === "." ||
      (last === GLOBSTAR && segments.at(-1) === last);
    if (!isIdle) segments.push(last);
  }
  const endsInSlash = nameOf(last) === "" || nameOf(last) === ".";
  return { root: root.replaceAll("\0", ""), segments: [...segments], endsInSlash };
}

export function parsePatterns(
  texts: readonly string[],
  syntax: Syntax,
  allowance: Allowance,
): Pattern[] {
  const parse = segmentParser(allowance);
  return texts.flatMap((text) => {
    // No name holds these.
    if (text.includes("\0") || !(isWindows(syntax) || isEncodable(text))) return [];
    // No Windows name holds `*`, `?` or `|` either, so there they are never escaped.
    const slashed = isWindows(syntax)
      ? text.replace(/\\(?![[\]{}(),])(?<!^\\(?=!))/g, "/")
      : canonical(text);
    let count = 0, size = 0;
    const all = expandBraces(slashed).flatMap((each) => {
      const more = each.includes("(") ? expandGroups(each) : [each];
      checkExpansion(count += more.length, size += sizeOf(more));
      return more;
    });
    allowance.spend(count * PATTERN_BYTES + size);
    return all.filter((each) => each !== "").map((each) => {
      const pattern = parseOne(each, syntax, parse);
      allowance.spend(pattern.segments.length * SEGMENT_BYTES);
      return pattern;
    });
  });
}
