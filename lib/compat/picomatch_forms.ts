// tinyglobby matches with picomatch, which reads some patterns otherwise than bash does. Those that
// people rely on are respelled for glob. The others get a warning, which quotes them as typed.

import { printable } from "../core/names.ts";
import { expandBraces } from "../glob/braces.ts";
import { warnOnce } from "../stream/warnings.ts";
import type { GlobOptions } from "./options.ts";

/** glob takes patterns a little longer than this, and picomatch ones eight times as long. */
const LONG = 8000;
/** A bracket, an escaped character, or a group that holds no other. Each keeps what follows it. */
const TOKEN = /\\[^]|\[\^?\]?(?:\[:\w+:\]|[^\]/])*\]\+?\(?|[!+*]\([^()]*\)/g;
/** The syntax of regular expressions that picomatch lets through, and its quotes. */
const FOREIGN = /\(\?[:=!<]|(?<!\\)(?:\\[dDwWsSb]|\}\+(?!\()|"[^"]*"|\[\/\])|\/\)\?(?!\()/;
/** A bracket at the start of a segment, which names the dot. */
const BRACKET_WITH_DOT = /(?<=^|\/)\[(?![!^])[^\]/]*\.[^\]/]*\](?!\+)/g;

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

function respelledToken(token: string, pattern: string, { extglob }: GlobOptions): string {
  if (token[0] === "[") {
    if (!token.endsWith("]+")) return token;
    // As in a regular expression, a plus repeats a bracket. For bash it is itself.
    if (extglob !== false) return `@(+(${token.slice(0, -1)})|${token.slice(0, -1)}[+])`;
    warnOf(pattern, "has a + after a bracket, which is plain text here since extglob is off");
    return token;
  }
  if (token[0] === "\\" || !token.includes("/") || extglob === false) return token;
  if (token[0] === "!") {
    warnOf(pattern, "has a slash in !(…), which then leaves nothing out; use ignore");
    return "@(*|*/**/*)";
  }
  warnOf(pattern, `has a slash in ${token[0]}(…), which then matches at most once`);
  return (token[0] === "+" ? "@" : "?") + token.slice(1);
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
  let text = pattern.replace(TOKEN, (token) => respelledToken(token, pattern, options));
  // For bash, no bracket matches the dot that starts a name.
  if (options.extglob !== false) text = text.replace(BRACKET_WITH_DOT, "@(.|$&)");
  if (options.extglob === false && /^(?:\.\/)?!\(/.test(pattern)) {
    warnOf(pattern, "starts with !(, which is plain text here since extglob is off");
  }
  // In these two forms alone, `**` crosses directories though it is not a whole segment. The first
  // must be the whole pattern, which it no longer is once it has been expanded.
  if (options.globstar !== false) {
    if (!options.expandDirectories) text = text.replace(/^(?:\.\/)?\*\*(?=(?:\.\w+)+\/?$)/, "**/*");
    text = text.replace(/(^|\/)\*\*(?=\{)/g, "$1**/*");
  }
  return text.length > LONG && options.braceExpansion !== false ? expandBraces(text) : [text];
}
