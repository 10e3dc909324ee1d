// Bracket expressions, such as `[a-c]` and `[![:digit:]]`.

/** The classes of a UTF-8 locale. */
const CLASSES: Record<string, string> = {
  alnum: "[\\p{Alpha}\\p{Nd}]",
  alpha: "(?!\\d)[\\p{Alpha}\\p{Nd}]",
  ascii: "[\\0-\\x7f]",
  blank: "(?![\\xa0\\u2007\\u202f])[\\t\\p{Zs}]",
  cntrl: "\\p{Cc}",
  digit: "\\d",
  graph: "[^\\p{Cc}\\p{Cs}\\p{Cn}\\p{space}]",
  lower: "\\p{Lower}",
  print: "[^\\p{Cc}\\p{Cs}\\p{Cn}]",
  punct: "[^\\p{Cc}\\p{Cs}\\p{Cn}\\p{space}\\p{Alpha}\\p{Nd}]",
  space: "(?![\\xa0\\u2007\\u202f])\\p{space}",
  upper: "\\p{Upper}",
  word: "[\\p{Alpha}\\p{Nd}_]",
  xdigit: "[\\da-fA-F]",
};

export interface Bracket {
  /** The index after its `]`. */
  readonly end: number;
  readonly isNegated: boolean;
  /** Whether a character is among those that it names. */
  has(point: number): boolean;
  /** The same for its upper case. */
  hasUpper(point: number): boolean;
}

/**
 * Reads the expression that starts at `open`. Undefined if it has no end. git's dialect works on
 * bytes, so its classes hold ASCII alone, and to it an unknown class is a mistake too.
 */
export function readBracket(text: string, open: number, isGit: boolean): Bracket | undefined {
  if (!text.includes("]", open + 2)) return undefined;
  const ranges: number[] = [];
  const singles: number[] = [];
  const classes: RegExp[] = [];
  const isNegated = text[open + 1] === "!" || text[open + 1] === "^";
  let at = open + (isNegated ? 2 : 1);
  const character = (): number => {
    const symbol = !isGit && text[at] === "[" && /^\[([.=])(.)\1\]/su.exec(text.slice(at, at + 6));
    if (symbol) {
      at += symbol[0].length;
      return symbol[2]!.codePointAt(0)!;
    }
    const point = text.codePointAt(text[at] === "\\" ? ++at : at) ?? 0;
    at += point > 0xffff ? 2 : 1;
    return point;
  };
  for (const first = at; text[at] !== "]" || at === first;) {
    if (at >= text.length) return undefined;
    const [whole, name] =
      text.startsWith("[:", at) && /^\[:([^\]]*):\]/.exec(text.slice(at, at + 40)) || [];
    if (whole !== undefined) {
      const isKnown = Object.hasOwn(CLASSES, name!);
      if (isGit && (!isKnown || name === "word" || name === "ascii")) return undefined;
      if (isKnown) classes.push(new RegExp(CLASSES[name!]!, "u"));
      at += whole.length;
      continue;
    }
    const low = character();
    const isRange = text[at] === "-" && at + 1 < text.length && text[at + 1] !== "]";
    // git has tested the low end by itself before it sees the dash.
    if (!isRange || isGit) singles.push(low);
    if (!isRange) continue;
    at++;
    ranges.push(low, character());
  }
  const spans = (point: number): boolean => {
    for (let i = 0; i < ranges.length; i += 2) {
      if (point >= ranges[i]! && point <= ranges[i + 1]!) return true;
    }
    return (point < 0x80 || !isGit) &&
      classes.some((test) => test.test(String.fromCodePoint(point)));
  };
  const has = (point: number): boolean => singles.includes(point) || spans(point);
  const hasUpper = (point: number): boolean => {
    const [upper, more] = String.fromCodePoint(point).toUpperCase();
    // git tries the upper case on ranges and classes alone.
    if (isGit) return point < 0x80 && spans(upper!.charCodeAt(0));
    return more === undefined && has(upper!.codePointAt(0)!);
  };
  return { end: at + 1, isNegated, has, hasUpper };
}
