// Turns a call of tinyglobby's into one of glob, and that one's results into tinyglobby's.

import { separator, workingDirectory } from "../backends/host/environment.ts";
import { defaultBackend } from "../backends/default.ts";
import { DirError, leadsNowhere } from "../core/dir_error.ts";
import { pathText } from "../core/path.ts";
import { isAbsolute, isWindows, normalize, resolve, type Syntax } from "../core/path_syntax.ts";
import { AS_TINYGLOBBY, type TinyglobbyOptions } from "../glob/departures.ts";
import type { GlobEntry } from "../glob/options.ts";
import { warnOnce } from "../stream/warnings.ts";
import { adapterBackend } from "./adapter.ts";
import type { GlobOptions } from "./options.ts";
import { translate, type Translation } from "./patterns.ts";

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

/** Keeps out of the directories that tinyglobby would not enter, and glob would. */
function pruneFor(
  { base }: Translation,
  options: GlobOptions,
  ignoresCase: boolean,
): ((entry: GlobEntry) => boolean) | undefined {
  const skipsLinks = options.followSymbolicLinks === false;
  // The base is a path to tinyglobby, and so its case is the disk's business.
  const checksCase = options.caseSensitiveMatch === false && base.length > 0 && !ignoresCase;
  if (!skipsLinks && !checksCase) return undefined;
  return ({ depth, name, isSymlink, viaSymlink }) =>
    depth <= base.length
      ? checksCase && name !== base[depth - 1]
      : skipsLinks && (isSymlink || viaSymlink);
}

/** How many levels below `cwd` a path is, where each `..` counts as one up. */
function levelOf(path: string): number {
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
  const options = (hasPatterns ? given : input as GlobOptions) ?? {};
  const { absolute, deep, fs, onlyDirectories, onlyFiles = true, signal } = options;
  const syntax = { separator: separator() };
  const typed = pathText(options.cwd || ".", syntax);
  const whole = normalize(
    isAbsolute(typed, syntax) ? typed : resolve(workingDirectory(), typed, syntax),
    syntax,
  );
  const cwd = isWindows(syntax) ? whole.replaceAll("\\", "/") : whole;
  const patterns = [hasPatterns ? input as string[] : options.patterns ?? "**/*"].flat();
  const translation = translate(patterns, options, cwd.split("/").filter(Boolean), syntax);
  const { base, climbs, top } = translation;
  const levels = deep === undefined ? Infinity : Math.round(deep) + 1;
  if (options.debug) console.log("[dirstream]", { cwd, ...translation });
  if (translation.patterns.length === 0 || levels + climbs < 0) return undefined;

  const backend = fs
    ? adapterBackend(fs, [cwd, ...base].join("/").replace(/^\/\//, "/"), syntax)
    : defaultBackend();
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
    const isNear = (path: string): boolean => climbs === 0 || levelOf(path) <= levels;
    if (needsEntries) {
      const listed = (found as GlobEntry[]).filter((it) => isListed(it) && isNear(it.relativePath));
      return listed.map((it) => spellOne(it.relativePath, it.isDirectory)).sort();
    }
    const paths = climbs === 0 ? found as string[] : (found as string[]).filter(isNear);
    return (absolute ? paths.map((path) => spellOne(path, false)) : paths).sort();
  }

  function recover(error: unknown): string[] {
    if (signal?.aborted && error === signal.reason) return [];
    // glob throws for cwd itself, even with onError.
    if (!(error instanceof DirError) || error.path !== whole || hasFailedInCallback) throw error;
    if (!leadsNowhere(error)) onError(error);
    return [];
  }

  let hasFailedInCallback = false;
  return {
    patterns: translation.patterns,
    needsEntries,
    spell,
    recover,
    options: {
      [AS_TINYGLOBBY]: { sparedLevels: base.length },
      backend,
      cwd: whole,
      ignore: translation.ignore,
      dot: Boolean(options.dot),
      caseSensitive: options.caseSensitiveMatch !== false,
      followSymlinks: options.followSymbolicLinks !== false,
      types: onlyDirectories ? ["directory"] : onlyFiles ? ["file"] : ["file", "directory"],
      maxDepth: levels + climbs,
      prune: pruneFor(
        translation,
        options,
        isWindows(syntax) || backend.ignoresNormalization === true,
      ),
      gitignore: options.gitignore,
      ignoreFiles: options.ignoreFiles,
      ignoreRules: options.ignoreRules,
      signal,
      onError(error): void {
        // What the caller's own function throws must not be taken for a failure of cwd.
        hasFailedInCallback = true;
        const result = onError(error);
        hasFailedInCallback = false;
        return result;
      },
    },
  };
}
