// tinyglobby matches with picomatch, which reads some patterns otherwise than bash does. Those that
// people rely on are respelled for glob. The others get a warning, which quotes them as typed.

import { printable } from "../core/names.ts";
import { expandBraces } from "../glob/braces.ts";
import { groupsIn } from "../glob/pieces.ts";
import { warnOnce } from "../stream/warnings.ts";
import type { GlobOptions } from "./options.ts";
import { escapePath } from "./syntax.ts";

/** glob takes patterns a little longer than this, and picomatch ones eight times as long. */
const LONG = 8000;
/** An escaped character, or a bracket with any plus after it that begins no group. */
const TOKEN = /\\[^]|\[\^?\]?(?:\[:\w+:\]|[^\]/])*\](?:\+(?!\())?/g;
/** The syntax of regular expressions that picomatch lets through, and its quotes. */
const FOREIGN = /\(\?[:=!<]|(?<!\\)(?:\\[dDwWsSb]|\}\+(?!\()|"[^"]*"|\[\/\])|\/\)\?(?!\()/;
/** A bracket that names the dot, at the start of a longer segment. */
const BRACKET_WITH_DOT = /(?<=^|\/)\[(?![!^])[^\]/]*\.[^\]/]*\](?=[^+/])/g;
/** Parentheses around plain text, which glob also matches as they are typed. */
const PLAIN_PARENTHESES = /(?<![!+@])\([^()[\]/]*\)/g;

function warnOf(pattern: string, what: string): void {
  warnOnce(`pattern ${pattern}`, `the pattern '${printable(pattern)}' ${what}`);
}

/** Whether a pattern has a `|` outside of every group, which to picomatch parts two patterns. */
function hasBareBar(pattern: string): boolean {
  if (!pattern.includes("|")) return false;
  let depth = 0;
  for (const [token] of pattern.matchAll(/\\[^]|\[[^\]/]+\]|[(|)]/g)) {
    if (token === "|" && depth === 0) return true;
    if (token === "(") depth++;
    if (token === ")" && depth > 0) depth--;
  }
  return false;
}

/** Whether a pattern may be meant as one path, which as a pattern it might not match. */
function isPathWithGroup(pattern: string): boolean {
  return !/[*?\\]/.test(pattern) && pattern.replace(PLAIN_PARENTHESES, "_").includes("(");
}

function respelledToken(token: string, pattern: string, { extglob }: GlobOptions): string {
  if (!token.endsWith("]+")) return token;
  // As in a regular expression, a plus repeats a bracket. For bash it is itself.
  const bracket = token.slice(0, -1);
  if (extglob !== false) return `@(+(${bracket})|${bracket}[+])`;
  warnOf(pattern, "has a + after a bracket, which is plain text here since extglob is off");
  return token;
}

/** glob takes no slash in `!(…)`, `+(…)` or `*(…)`. Each such group becomes the nearest that may. */
function withSlashesAllowed(pattern: string): string {
  let text = "";
  let done = 0;
  for (const [open, cuts] of [...groupsIn(pattern)].sort(([a], [b]) => a - b)) {
    const end = cuts.at(-1)!;
    if (open < done || !pattern.slice(open, end).includes("/")) continue;
    const operator = /(?<!\\)[!+*]$/.exec(pattern.slice(done, open))?.[0];
    if (operator === undefined) continue;
    text += pattern.slice(done, open - 1);
    if (operator === "!") {
      warnOf(pattern, "has a slash in !(…), which then leaves nothing out; use ignore");
      text += "@(*|*/**/*)";
      done = end + 1;
    } else {
      warnOf(pattern, `has a slash in ${operator}(…), which then matches at most once`);
      text += operator === "+" ? "@" : "?";
      done = open;
    }
  }
  return text + pattern.slice(done);
}

/** The patterns that give what picomatch makes of one. */
export function asPicomatchReads(
  pattern: string,
  options: GlobOptions,
  isWindows: boolean,
): string[] {
  if (FOREIGN.test(isWindows ? pattern.replaceAll("\\", "/") : pattern) || hasBareBar(pattern)) {
    warnOf(pattern, "has syntax that only picomatch knows, and may match other files here");
  }
  let text = options.extglob === false ? pattern : withSlashesAllowed(pattern);
  if (options.extglob === false && /^(?:\.\/)?!\(/.test(pattern)) {
    warnOf(pattern, "starts with !(, which is plain text here since extglob is off");
  }
  // In these two forms alone, `**` crosses directories though it is not a whole segment. The first
  // must be the whole pattern, which it no longer is once it has been expanded.
  if (options.globstar !== false) {
    if (!options.expandDirectories) text = text.replace(/^(?:\.\/)?\*\*(?=(?:\.\w+)+\/?$)/, "**/*");
    text = text.replace(/(^|\/)\*\*(?=\{)/g, "$1**/*");
  }
  const repeating = text.replace(TOKEN, (token) => respelledToken(token, pattern, options));
  // A bracket that is put in a group no longer matches itself, as `[...slug]` should. So the form
  // without the group stays, unless it would let through what a `!(…)` leaves out.
  const forms = new Set(text.includes("!(") ? [repeating] : [repeating, text]);
  // For bash, no bracket matches the dot that starts a name.
  if (options.extglob !== false) forms.add(repeating.replace(BRACKET_WITH_DOT, "@(.|$&)"));
  // picomatch also takes a path that is the pattern's own text, such as `+page@(app).svelte`.
  if (!options.expandDirectories && isPathWithGroup(pattern)) forms.add(escapePath(pattern));
  return [...forms].flatMap((form) =>
    form.length > LONG && options.braceExpansion !== false ? expandBraces(form) : [form]
  );
}
