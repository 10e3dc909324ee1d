// Writes braces out as bash does. Backslashes stay, for the parser of segments to read.

/** The most patterns, and the most characters in all of them, that one pattern may stand for. */
export const MOST_PATTERNS = 100_000, MOST_CHARACTERS = 10_000_000;

const NUMBERS = /^([-+]?\d{1,15})\.\.([-+]?\d{1,15})(?:\.\.([-+]?\d{1,15}))?$/;
const LETTERS = /^([a-z])\.\.([a-z])(?:\.\.([-+]?\d{1,15}))?$/i;

export function checkExpansion(patterns: number, characters: number): void {
  if (patterns <= MOST_PATTERNS && characters <= MOST_CHARACTERS) return;
  throw new RangeError(
    `A pattern may expand to ${MOST_PATTERNS} patterns of ${MOST_CHARACTERS} characters in all, ` +
      `and this one gives at least ${patterns} of ${characters}`,
  );
}

export function sizeOf(texts: readonly string[]): number {
  return texts.reduce((sum, { length }) => sum + length, 0);
}

/** Each of `heads`, then `between`, then each of `tails`. */
export function product(heads: string[], between: string, tails: string[]): string[] {
  const count = heads.length * tails.length;
  checkExpansion(
    count,
    sizeOf(heads) * tails.length + sizeOf(tails) * heads.length + count * between.length,
  );
  return heads.flatMap((head) => tails.map((tail) => head + between + tail));
}

/** All that the alternatives of the list at `open` expand to. Each ends at one of `cuts`. */
export function alternativesIn(
  text: string,
  open: number,
  cuts: readonly number[],
  expand: (alternative: string) => string[],
): string[] {
  let count = 0, size = 0;
  return cuts.flatMap((cut, i) => {
    const more = expand(text.slice((cuts[i - 1] ?? open) + 1, cut));
    count += more.length;
    size += sizeOf(more);
    checkExpansion(count, size);
    return more;
  });
}

/** The places of the commas of the brace at `open`, and last of its end. None if it has no end. */
function cutsOf(text: string, open: number): number[] | undefined {
  const cuts: number[] = [];
  for (let at = open + 1, depth = 0, isList = false; at < text.length; at++) {
    const character = text[at];
    if (character === "\\") at++;
    else if (character === "{") depth++;
    else if (depth > 0) depth -= character === "}" ? 1 : 0;
    else if (character === ",") isList = cuts.push(at) > 0;
    else if (character === "." && text[at + 1] === "." && text[at + 2] !== "}") isList = true;
    else if (character === "}" && isList) return [...cuts, at];
  }
  return undefined;
}

function sequence(text: string): string[] | undefined {
  const isNumbers = NUMBERS.test(text);
  const [, first, last, by = "1"] = (isNumbers ? NUMBERS : LETTERS).exec(text) ?? [];
  if (first === undefined || last === undefined) return undefined;
  const [from, to] = [first, last].map((end) => isNumbers ? Number(end) : end.charCodeAt(0)) as [
    number,
    number,
  ];
  const step = (Math.abs(Number(by)) || 1) * (to < from ? -1 : 1);
  const length = Math.floor((to - from) / step) + 1;
  const width = /^-?0./.test(first) || /^-?0./.test(last) ? Math.max(first.length, last.length) : 0;
  checkExpansion(length, length);
  return Array.from({ length }, (_, i) => {
    const value = from + i * step;
    if (!isNumbers) return String.fromCharCode(value).replace(/[[\\\]]/, "\\$&");
    return value < 0 ? `-${`${-value}`.padStart(width - 1, "0")}` : `${value}`.padStart(width, "0");
  });
}

export function expandBraces(text: string): string[] {
  let heads = [""];
  let done = 0;
  for (let at = 0; at < text.length; at++) {
    const isOpen = text[at] === "{";
    if (text[at] === "\\") at++;
    const cuts = isOpen && !(at === done && text[at + 1] === "}") ? cutsOf(text, at) : undefined;
    if (!cuts) continue;
    const end = cuts.at(-1)!;
    const inside = text.slice(at + 1, end);
    const parts = inside.replace(/\\./gs, "").includes(",")
      ? alternativesIn(text, at, cuts, expandBraces)
      : sequence(inside) ?? [`{${inside}}`];
    heads = product(heads, text.slice(done, at), parts);
    done = (at = end) + 1;
  }
  return product(heads, text.slice(done), [""]);
}
