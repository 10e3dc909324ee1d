import { expectCount, expectType } from "../core/arguments.ts";
import type { EntryType } from "../core/backend.ts";
import type { DirError } from "../core/dir_error.ts";
import type { WalkEntry } from "../core/entry.ts";
import type { Syntax } from "../core/path_syntax.ts";
import type { BackendOptions } from "../stream/options.ts";
import { ErrorHandler } from "./error_handler.ts";

/**
 * What `walk` takes. `E` is what its callbacks see, and what one throws ends the walk. `filter` and
 * `prune` may give a promise in an async call.
 */
export interface WalkOptions<E extends WalkEntry = WalkEntry> extends BackendOptions {
  /** Ends the walk: descriptors are closed, and it fails with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Yields nothing above this depth. The root is at 0. */
  minDepth?: number | undefined;
  /** Yields and opens nothing below this depth. */
  maxDepth?: number | undefined;
  /** Yields only these types. The walk still goes through directories. */
  types?: readonly EntryType[] | undefined;
  /** Yields only the entries for which this is truthy. The walk still goes through the others. */
  filter?: ((entry: E) => unknown) | undefined;
  /**
   * Asked of each directory that could be entered, a walk's root too. If truthy, it is yielded but
   * never opened. Except in post-order, it is asked after the directory's entry was yielded.
   */
  prune?: ((entry: E) => unknown) | undefined;
  /**
   * Follows links below the root. A followed link keeps its path and takes its
   * target's type; one that leads nowhere stays a link. A loop is not entered and is told to
   * `onError` as ELOOP, but never throws.
   * @default {false}
   */
  followSymlinks?: boolean | undefined;
  /**
   * Follows a root that is a link. If false, that is yielded as a link, and not entered.
   * @default {true}
   */
  followRoot?: boolean | undefined;
  /**
   * Yields a directory on another device, but does not enter it.
   * @default {false}
   */
  sameFileSystem?: boolean | undefined;
  /**
   * `true` for byte order, or a comparator. Makes the walk repeatable, and depth-first unless it is
   * `breadthFirst`. Without it, the only promise is that a directory comes before its contents.
   */
  sort?: boolean | ((a: E, b: E) => number) | undefined;
  /**
   * Yields a directory after its contents.
   * @default {false}
   */
  postOrder?: boolean | undefined;
  /**
   * Yields no entry before a shallower one. It cannot go with `postOrder`.
   * @default {false}
   */
  breadthFirst?: boolean | undefined;
  /**
   * Gives each entry `stats`. One that vanished before its stat is left out.
   * @default {false}
   */
  stats?: boolean | undefined;
  /**
   * Hears of each failure once, and the walk goes on. Without it the first failure throws. An
   * entry that vanished is no failure, and a missing root always throws.
   */
  onError?: ((error: DirError) => void) | undefined;
  /**
   * The most descriptors held at once. Results do not depend on it, and the walk lowers it by
   * itself on EMFILE. At 1, the native backend holds two for a moment as it steps down.
   * The default is 32, and on the native backend a quarter of the process's limit, up to 192.
   * Walks that run at once share half of that limit.
   */
  maxOpen?: number | undefined;
}

const TYPES: readonly EntryType[] = [
  "file",
  "directory",
  "symlink",
  "fifo",
  "socket",
  "block-device",
  "char-device",
  "unknown",
];

export const WALK_KEYS: readonly string[] = [
  "minDepth",
  "maxDepth",
  "maxOpen",
  "types",
  "sort",
  "filter",
  "prune",
  "onError",
  "followSymlinks",
  "followRoot",
  "sameFileSystem",
  "postOrder",
  "breadthFirst",
];

/** The options as the walker reads them: checked, copied, and always of one shape. */
export interface Settings {
  readonly minDepth: number;
  readonly maxDepth: number;
  readonly maxOpen: number | undefined;
  readonly types: readonly EntryType[] | undefined;
  readonly sort: WalkOptions["sort"];
  readonly prune: WalkOptions["prune"];
  readonly errors: ErrorHandler | undefined;
  readonly followSymlinks: boolean;
  readonly followRoot: boolean;
  readonly sameFileSystem: boolean;
  readonly postOrder: boolean;
  readonly breadthFirst: boolean;
  readonly stats: boolean;
  /** Whether `sort` is a comparator. */
  readonly comparesEntries: boolean;
  /** Whether a callback sees the entry of each directory that could be entered, yielded or not. */
  readonly showsDirectories: boolean;
  readonly separator: string;
  readonly isGlob: boolean;
}

export function settingsOf(options: WalkOptions, syntax: Syntax, isGlob: boolean): Settings {
  const { minDepth = 0, maxDepth = Infinity, maxOpen, types, sort, prune, onError } = options;
  const flag = (name: keyof WalkOptions, otherwise = false): boolean => {
    expectType(name, options[name], "boolean");
    return options[name] as boolean | undefined ?? otherwise;
  };
  expectCount("minDepth", minDepth, 0);
  expectCount("maxDepth", maxDepth, 0);
  expectCount("maxOpen", maxOpen, 1);
  expectType("sort", sort, "boolean", "function");
  expectType("filter", options.filter, "function");
  expectType("prune", prune, "function");
  expectType("onError", onError, "function");
  if (types !== undefined && (!Array.isArray(types) || types.some((it) => !TYPES.includes(it)))) {
    throw new TypeError(
      `types must be an array of ${TYPES.join(", ")}, not ${JSON.stringify(types)}`,
    );
  }
  if (flag("breadthFirst") && flag("postOrder")) {
    throw new TypeError("breadthFirst and postOrder exclude each other");
  }
  return {
    minDepth,
    maxDepth,
    maxOpen,
    types,
    sort,
    prune,
    errors: onError && new ErrorHandler(onError),
    followSymlinks: flag("followSymlinks"),
    followRoot: flag("followRoot", true),
    sameFileSystem: flag("sameFileSystem"),
    postOrder: flag("postOrder"),
    breadthFirst: flag("breadthFirst"),
    stats: flag("stats"),
    comparesEntries: typeof sort === "function",
    showsDirectories: typeof sort === "function" || prune !== undefined,
    separator: syntax.separator ?? "/",
    isGlob,
  };
}
