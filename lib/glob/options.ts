import type { WalkEntry } from "../core/entry.ts";
import type { PathLike } from "../core/path.ts";
import type { WalkOptions } from "../walk/options.ts";

/** An entry that matched. */
export interface GlobEntry extends WalkEntry {
  /** The path as the pattern saw it: from `cwd` unless the pattern is absolute, with slashes. */
  readonly relativePath: string;
}

/** The options that `gitignore` takes in place of `true`. */
export interface GitignoreOptions {
  /**
   * Also applies the file that git's `core.excludesFile` names, or else `~/.config/git/ignore`.
   * That reads git's configuration, and the environment variables that say where it is.
   * @default {false}
   */
  global?: boolean | undefined;
}

/** The options that `glob` and `globMatcher` have in common. */
export interface PatternOptions {
  /**
   * Where relative patterns start.
   * @default {"."}
   */
  cwd?: PathLike | undefined;
  /** Patterns to leave out. They match dot names too. A directory that matches is not opened. */
  ignore?: string | readonly string[] | undefined;
  /**
   * Whether wildcards match a name that starts with a dot.
   * @default {false}
   */
  dot?: boolean | undefined;
  /**
   * Leaves out `.git`, and what `.gitignore` files and `.git/info/exclude` ignore. Inside a
   * repository, the files above `cwd` count too.
   * @default {false}
   */
  gitignore?: boolean | GitignoreOptions | undefined;
  /**
   * Files of rules in git's syntax. A name, such as `".ignore"`, is read in `cwd` and in each
   * directory below it. An item with a separator is the path of one file, whose rules start at its
   * own directory. A later item overrides an earlier one, and each overrides `gitignore`.
   */
  ignoreFiles?: string | readonly string[] | undefined;
  /** Rules in git's syntax, relative to `cwd`, as text or lines. They override all rule files. */
  ignoreRules?: string | readonly string[] | undefined;
  /**
   * Whether letter case counts: in the patterns, `ignore`, `ignoreFiles` and `ignoreRules`.
   * @default {true}
   */
  caseSensitive?: boolean | undefined;
}

/** The options of `glob`. */
export interface GlobOptions<E extends GlobEntry = GlobEntry>
  extends PatternOptions, WalkOptions<E> {}

/** The options of `globMatcher`: those of `glob` that need no entry. */
export interface MatcherOptions
  extends
    PatternOptions,
    Pick<WalkOptions, "backend" | "types" | "minDepth" | "maxDepth" | "onError"> {}

/** The rule that leaves a path out. */
export interface IgnoreRule {
  /** The path of its file, from `cwd` unless it is git's global one; or the name of its option. */
  readonly source: string;
  /** Its line in the file, or its place in the option, from 1. */
  readonly line: number;
  /** Its text. */
  readonly rule: string;
}

/**
 * Tells what a glob would do with a single path. A path is absolute or relative to `cwd`, and need not exist.
 * Only a final slash says that it is a directory.
 */
export interface GlobMatcher {
  /** The fewest directories, joined to `cwd`, that hold every match. They need not exist. */
  readonly bases: readonly string[];
  /** Whether the glob would yield a path. A path outside all of `bases` never matches. */
  matches(path: PathLike): Promise<boolean>;
  /** The synchronous form of `matches`. */
  matchesSync(path: PathLike): boolean;
  /** A quick test: false if nothing below a directory can match. It may give false positives. */
  mayContain(path: PathLike): Promise<boolean>;
  /** The synchronous form of `mayContain`. */
  mayContainSync(path: PathLike): boolean;
  /** The rule that leaves a path out, or a directory above it, whatever the patterns say. */
  ignoredBy(path: PathLike): Promise<IgnoreRule | undefined>;
  /** The synchronous form of `ignoredBy`. */
  ignoredBySync(path: PathLike): IgnoreRule | undefined;
  /** Drops the rule files that it has read. */
  forget(): void;
}

export const PATTERN_KEYS: readonly string[] = [
  "cwd",
  "ignore",
  "dot",
  "gitignore",
  "ignoreFiles",
  "ignoreRules",
  "caseSensitive",
];
