// Turns a call of tinyglobby's into one of glob, and that one's results into tinyglobby's.

import { separator, workingDirectory } from "../backends/host/environment.ts";
import { mockedFs } from "../backends/host/mocked_fs.ts";
import { defaultBackend } from "../backends/default.ts";
import { DirError } from "../core/dir_error.ts";
import { pathText } from "../core/path.ts";
import { isAbsolute, isWindows, normalize, resolve, type Syntax } from "../core/path_syntax.ts";
import { isMissing } from "../core/vanished.ts";
import { AS_TINYGLOBBY, type TinyglobbyOptions } from "../glob/departures.ts";
import type { GlobEntry } from "../glob/options.ts";
import { warnOnce } from "../stream/warnings.ts";
import { adapterBackend } from "./adapter.ts";
import { type GlobOptions, settled } from "./options.ts";
import { shortest, translate } from "./patterns.ts";

export type GlobInput = string | readonly string[] | GlobOptions;

export interface Search {
  readonly patterns: readonly string[];
  readonly options: TinyglobbyOptions;
  /** Whether `spell` needs entries, or can do with relative paths. */
  readonly needsEntries: boolean;
  spell(found: string[] | GlobEntry[]): string[];
  /** The result after a failure that tinyglobby would not throw. */
  recover(error: unknown): string[];
}

function warnOfFailure(error: DirError): void {
  if (error.code === "ELOOP") return;
  warnOnce(
    "compat",
    `glob has passed over what it cannot read: ${error.message}; pass onError to see each failure`,
  );
}

/** Without `followSymbolicLinks`, tinyglobby enters no link below its start, named or not. */
function isLinkBelowStart({ depth, isSymlink, viaSymlink }: GlobEntry): boolean {
  return depth > 0 && (isSymlink || viaSymlink);
}

/** How many levels below `cwd` a path is, where each `..` counts as one up. */
function levelOf(path: string): number {
  if (path === ".") return 0;
  return path.split("/").reduce((level, name) => level + (name === ".." ? -1 : 1), 0);
}

function joined(cwd: string, path: string, syntax: Syntax): string {
  if (path.startsWith(".")) {
    return normalize(`${cwd}/${path}`, syntax).replaceAll(syntax.separator ?? "/", "/");
  }
  return cwd.endsWith("/") ? cwd + path : `${cwd}/${path}`;
}

/** Undefined if nothing can match. */
export function searchFor(input: GlobInput, given: GlobOptions | undefined): Search | undefined {
  if (input && given?.patterns) {
    throw new Error("Cannot pass patterns as both an argument and an option");
  }
  const hasPatterns = typeof input === "string" || Array.isArray(input);
  // The options of `glob(undefined, options)` would be dropped, and every file found.
  if (!hasPatterns && (typeof input !== "object" || input === null)) {
    throw new TypeError(
      `The patterns must be a string or an array of strings, not ${String(input)}`,
    );
  }
  const options = settled((hasPatterns ? given : input as GlobOptions) ?? {});
  const { absolute, deep, onlyDirectories, onlyFiles, signal } = options;
  const syntax = { separator: separator() };
  const typed = pathText(options.cwd || ".", syntax);
  const whole = normalize(
    isAbsolute(typed, syntax) ? typed : resolve(workingDirectory(), typed, syntax),
    syntax,
  );
  const cwd = isWindows(syntax) ? whole.replaceAll("\\", "/") : whole;
  const patterns = [hasPatterns ? input as string[] : options.patterns ?? "**/*"].flat();
  const cwdNames = cwd.split("/").filter(Boolean);
  const translation = translate(patterns, options, cwdNames, syntax);
  const { base, climbs, top } = translation;
  const levels = deep === undefined ? Infinity : Math.round(deep) + 1;
  const maxDepth = levels + climbs - base.length;
  if (options.debug) console.log("[dirstream]", { cwd, ...translation });
  if (translation.patterns.length === 0 || maxDepth < 0) return undefined;

  const fs = options.fs || mockedFs();
  const start = [cwd, ...base].join("/").replace(/^\/\//, "/");
  const backend = fs ? adapterBackend(fs, start, syntax) : defaultBackend();
  const needsEntries = Boolean(onlyDirectories) || !onlyFiles;
  const onError = options.onError ?? warnOfFailure;

  function spell(found: string[] | GlobEntry[]): string[] {
    // tinyglobby enters a link to a directory, and does not list it.
    const isListed = (entry: GlobEntry): boolean =>
      !entry.viaSymlink || entry.depth === 0 ||
      (entry.isFile && options.followSymbolicLinks !== false);
    const spellOne = (path: string, isDirectory: boolean): string => {
      const spelled = absolute ? joined(cwd, path, syntax) : path;
      const isBare = spelled === "." || spelled === top || spelled.endsWith("/");
      return isDirectory && !isBare ? `${spelled}/` : spelled;
    };
    if (!needsEntries && !absolute && climbs === 0) return (found as string[]).sort();
    const results: string[] = [];
    for (const each of found) {
      const isPath = typeof each === "string";
      if (!isPath && !isListed(each)) continue;
      let path: string | undefined = isPath ? each : each.relativePath;
      if (climbs > 0) {
        path = levelOf(path) <= levels ? shortest(path, cwdNames, translation.patterns) : undefined;
      }
      if (path !== undefined) results.push(spellOne(path, !isPath && each.isDirectory));
    }
    // A path that leaves cwd and comes back may be one that was also found from there.
    return (climbs > 0 ? [...new Set(results)] : results).sort();
  }

  function recover(error: unknown): string[] {
    const isAborted = signal?.aborted && error === signal.reason;
    // glob throws if the start goes between its stat and its listing.
    const hasGone = error instanceof DirError && isMissing(error) &&
      error.path === normalize(start, syntax);
    if (!isAborted && !hasGone) throw error;
    return [];
  }

  return {
    patterns: translation.patterns,
    needsEntries,
    spell,
    recover,
    options: {
      [AS_TINYGLOBBY]: { base, cwdNames },
      backend,
      cwd: whole,
      ignore: translation.ignore,
      dot: Boolean(options.dot),
      caseSensitive: options.caseSensitiveMatch !== false,
      followSymlinks: options.followSymbolicLinks !== false,
      types: onlyDirectories ? ["directory"] : onlyFiles ? ["file"] : ["file", "directory"],
      maxDepth,
      prune: options.followSymbolicLinks ? undefined : isLinkBelowStart,
      gitignore: options.gitignore,
      ignoreFiles: options.ignoreFiles,
      ignoreRules: options.ignoreRules,
      signal,
      onError,
    },
  };
}
