import type { WalkEntry } from "../core/entry.ts";
import type { PathLike } from "../core/path.ts";
import type { WalkOptions } from "../walk/options.ts";

/** An entry that matched. */
export interface GlobEntry extends WalkEntry {
  /** The path as the pattern saw it: from `cwd` unless the pattern is absolute, with slashes. */
  readonly relativePath: string;
}

/** What `gitignore` takes in place of `true`. */
export interface GitignoreOptions {
  /**
   * Also applies the file that git's `core.excludesFile` names, or else `~/.config/git/ignore`.
   * That reads git's configuration, and the environment variables that say where it is.
   * @default {false}
   */
  global?: boolean | undefined;
}

/** What `glob` takes, besides the walker's options. */
export interface GlobOptions<E extends GlobEntry = GlobEntry> extends WalkOptions<E> {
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
   * Whether letter case counts, in the patterns and in `ignore`.
   * @default {true}
   */
  caseSensitive?: boolean | undefined;
}

export const GLOB_KEYS: readonly string[] = ["cwd", "ignore", "dot", "gitignore", "caseSensitive"];
