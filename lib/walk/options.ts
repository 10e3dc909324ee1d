import { expectCount, expectType } from "../core/arguments.ts";
import type { EntryType } from "../core/backend.ts";
import type { DirError } from "../core/dir_error.ts";
import type { WalkEntry } from "../core/entry.ts";
import { rootOf, type Syntax } from "../core/path_syntax.ts";
import type { BackendOptions } from "../stream/options.ts";
import { ErrorHandler } from "./error_handler.ts";

/**
 * The options of `walk`. `E` is the type of entry that the callbacks get. If a callback throws, the
 * walk ends with that error. In an async call, `filter`, `prune` and `onError` may return a promise.
 */
export interface WalkOptions<E extends WalkEntry = WalkEntry> extends BackendOptions {
  /** Aborts the walk, which closes its descriptors and throws the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Hides entries above this depth. The root is at 0, so 1 leaves it out. */
  minDepth?: number | undefined;
  /** Stops the walk at this depth. Nothing deeper is yielded or opened. */
  maxDepth?: number | undefined;
  /** Yields only entries of these types. Directories are still entered. */
  types?: readonly EntryType[] | undefined;
  /** Yields only the entries for which this returns true. Directories are still entered. */
  filter?: ((entry: E) => unknown) | undefined;
  /**
   * Return true to skip a directory's contents. The directory itself is still yielded. It is called
   * for the root too. Except with `postOrder`, it is called after the directory was yielded, and
   * perhaps after its siblings were.
   */
  prune?: ((entry: E) => unknown) | undefined;
  /**
   * Follows symbolic links below the root. A followed link keeps its path and takes its target's
   * type, and a dangling link stays a link. A link that makes a loop is not entered: `onError` is
   * called with ELOOP, and without `onError` nothing is thrown.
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
   * With `sort: true`, a relative path: only what follows it is yielded. It need not exist. Nothing
   * before it is opened or stat-ed, except the directories on the way to it.
   */
  startAfter?: string | undefined;
  /**
   * Yields a directory after its contents.
   * @default {false}
   */
  postOrder?: boolean | undefined;
  /**
   * Yields no entry before a shallower one. It cannot be combined with `postOrder`.
   * @default {false}
   */
  breadthFirst?: boolean | undefined;
  /**
   * Gives each entry `stats`. One that vanished before its stat is left out.
   * @default {false}
   */
  stats?: boolean | undefined;
  /**
   * Is called once for each failure, and the walk goes on. Without it, the first failure throws. A
   * missing root always throws, and an entry that was deleted is not a failure.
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

export const ENTRY_TYPES: readonly EntryType[] = [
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
  "startAfter",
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
  /** Without a `./` before it or a slash after it. */
  readonly startAfter: string | undefined;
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
  /** Whether so many entries are yielded that it pays to stat all as they are listed. */
  readonly yieldsMost: boolean;
  /** Whether a sorted walk may open a few directories before it has yielded their entries. */
  readonly looksAhead: boolean;
  /**
   * Is called before each failure is reported, with the relative path at or below which entries may
   * be missing. A walk that has it reports each failure before it yields any later entry.
   */
  readonly onGap: GapListener | undefined;
}

export type GapListener = (relativePath: string, error: DirError) => void;

function startAfterOf(options: WalkOptions, syntax: Syntax, isGlob: boolean): string | undefined {
  const { startAfter, sort, postOrder, breadthFirst } = options;
  expectType("startAfter", startAfter, "string");
  if (startAfter === undefined) return undefined;
  if (sort !== true || postOrder || breadthFirst) {
    throw new TypeError("startAfter needs sort: true, with neither postOrder nor breadthFirst");
  }
  const root = rootOf(startAfter, syntax);
  const names = startAfter.slice(root.length).split("/").filter((it) => it !== "" && it !== ".");
  // The patterns of a glob may be absolute, or climb.
  if (startAfter === "" || (!isGlob && (root !== "" || names.includes("..")))) {
    throw notRelativePath(startAfter);
  }
  return root + names.join("/") || ".";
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
  if (
    types !== undefined && (!Array.isArray(types) || types.some((it) => !ENTRY_TYPES.includes(it)))
  ) {
    throw new TypeError(
      `types must be an array of ${ENTRY_TYPES.join(", ")}, not ${JSON.stringify(types)}`,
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
    startAfter: startAfterOf(options, syntax, isGlob),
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
    yieldsMost: !isGlob && options.startAfter === undefined,
    looksAhead: false,
    onGap: undefined,
  };
}

export function notRelativePath(startAfter: string): TypeError {
  return new TypeError(`startAfter must be an entry's relativePath, not '${startAfter}'`);
}
