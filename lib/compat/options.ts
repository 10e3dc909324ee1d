import type { DirError } from "../core/dir_error.ts";
import type { PatternOptions } from "../glob/options.ts";

/** A function with the signature of one in `node:fs`. */
// deno-lint-ignore no-explicit-any
export type FileSystemCall = (...args: any[]) => unknown;

/** Calls to make in place of those of `node:fs`. Each one that is missing is the real one. */
export interface FileSystemAdapter {
  /** As in `node:fs`, called with `withFileTypes`. */
  readdir?: FileSystemCall | undefined;
  /** As in `node:fs`, called with `withFileTypes`. */
  readdirSync?: FileSystemCall | undefined;
  /** As in `node:fs`. It is called only where there are links. */
  realpath?: FileSystemCall | undefined;
  /** As in `node:fs`. It is called only where there are links. */
  realpathSync?: FileSystemCall | undefined;
  /** As in `node:fs`. It is called for links. */
  stat?: FileSystemCall | undefined;
  /** As in `node:fs`. It is called for links. */
  statSync?: FileSystemCall | undefined;
  /** As in `node:fs`. It is called for ignore files. */
  readFile?: FileSystemCall | undefined;
  /** As in `node:fs`. It is called for ignore files. */
  readFileSync?: FileSystemCall | undefined;
}

/** tinyglobby's options, and four of dirstream's. */
export interface GlobOptions
  extends Pick<PatternOptions, "gitignore" | "ignoreFiles" | "ignoreRules"> {
  /**
   * Gives absolute paths, rather than paths from `cwd`.
   * @default {false}
   */
  absolute?: boolean | undefined;
  /**
   * Expands braces, as in `{a,b}` and `{1..9}`.
   * @default {true}
   */
  braceExpansion?: boolean | undefined;
  /**
   * Whether letter case counts.
   * @default {true}
   */
  caseSensitiveMatch?: boolean | undefined;
  /** The directory to search. The default is the working directory. */
  cwd?: string | URL | undefined;
  /**
   * Prints the patterns as they were understood.
   * @default {false}
   */
  debug?: boolean | undefined;
  /** How many levels of directories to enter. With 0, only `cwd` is listed. */
  deep?: number | undefined;
  /**
   * Whether wildcards match a name that starts with a dot, in `ignore` too.
   * @default {false}
   */
  dot?: boolean | undefined;
  /**
   * Whether a pattern that names a directory matches all below it.
   * @default {true}
   */
  expandDirectories?: boolean | undefined;
  /**
   * Enables extended patterns, such as `@(a|b)` and `+(a)`.
   * @default {true}
   */
  extglob?: boolean | undefined;
  /**
   * Follows symbolic links. If false, they are left out.
   * @default {true}
   */
  followSymbolicLinks?: boolean | undefined;
  /** The file system to search, in place of the real one. */
  fs?: FileSystemAdapter | undefined;
  /**
   * Lets `**` match any number of directories. If false, it is `*`.
   * @default {true}
   */
  globstar?: boolean | undefined;
  /** Patterns to leave out. */
  ignore?: string | readonly string[] | undefined;
  /**
   * Gives only directories, each with a final slash. It overrides `onlyFiles`.
   * @default {false}
   */
  onlyDirectories?: boolean | undefined;
  /**
   * Gives only files.
   * @default {true}
   */
  onlyFiles?: boolean | undefined;
  /** The patterns, where the options are the only argument. */
  patterns?: string | readonly string[] | undefined;
  /** Stops the search. As in tinyglobby, the call then succeeds without a whole result. */
  signal?: AbortSignal | undefined;
  /** Is called for each directory that cannot be read. Without it, the first logs a warning. */
  onError?: ((error: DirError) => void) | undefined;
}

/** The options as tinyglobby reads them, which checks no type: a value is true or false by itself. */
export function settled(options: GlobOptions): GlobOptions {
  const isOn = (value: unknown): boolean => value === undefined || Boolean(value);
  return {
    ...options,
    caseSensitiveMatch: isOn(options.caseSensitiveMatch),
    deep: Number.isNaN(Number(options.deep)) ? undefined : options.deep,
    expandDirectories: isOn(options.expandDirectories),
    followSymbolicLinks: isOn(options.followSymbolicLinks),
    ignore: typeof options.ignore === "string" ? [options.ignore] : [...options.ignore ?? []],
    onlyFiles: isOn(options.onlyFiles),
    signal: options.signal || undefined,
  };
}
