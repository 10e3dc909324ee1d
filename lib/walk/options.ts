import { expectCount, expectType } from "../core/arguments.ts";
import type { EntryType } from "../core/backend.ts";
import type { DirError } from "../core/dir_error.ts";
import type { WalkEntry } from "../core/entry.ts";
import type { BackendOptions } from "../stream/options.ts";

/** What `walk` takes. Callbacks are synchronous; what one throws ends the walk. */
export interface WalkOptions extends BackendOptions {
  /** Ends the walk: descriptors are closed, and it fails with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Yields nothing above this depth. The root is at 0. */
  minDepth?: number | undefined;
  /** Yields and opens nothing below this depth. */
  maxDepth?: number | undefined;
  /** Yields only these types. The walk still goes through directories. */
  types?: readonly EntryType[] | undefined;
  /** Yields only the entries for which this is truthy. The walk still goes through the others. */
  filter?: ((entry: WalkEntry) => unknown) | undefined;
  /** Asked of each directory that could be entered. If truthy, it is yielded but never opened. */
  prune?: ((entry: WalkEntry) => unknown) | undefined;
  /**
   * Follows links, as is always done for the root. A followed link keeps its path and takes its
   * target's type; one that leads nowhere stays a link. A loop is not entered and is told to
   * `onError` as ELOOP, but never throws.
   * @default {false}
   */
  followSymlinks?: boolean | undefined;
  /**
   * Yields a directory on another device, but does not enter it.
   * @default {false}
   */
  sameFileSystem?: boolean | undefined;
  /**
   * `true` for byte order, or a comparator. Makes the walk depth-first and repeatable. Without
   * it, the only promise is that a directory comes before its contents.
   */
  sort?: boolean | ((a: WalkEntry, b: WalkEntry) => number) | undefined;
  /**
   * Yields a directory after its contents.
   * @default {false}
   */
  postOrder?: boolean | undefined;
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
   * itself on EMFILE. At 1, the native backend takes a second while it steps to a subdirectory.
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

export function checkWalkOptions(options: WalkOptions): void {
  expectCount("minDepth", options.minDepth, 0);
  expectCount("maxDepth", options.maxDepth, 0);
  expectCount("maxOpen", options.maxOpen, 1);
  expectType("sort", options.sort, "boolean", "function");
  for (const name of ["filter", "prune", "onError"] as const) {
    expectType(name, options[name], "function");
  }
  for (const name of ["followSymlinks", "sameFileSystem", "postOrder"] as const) {
    expectType(name, options[name], "boolean");
  }
  const { types = [] } = options;
  if (!Array.isArray(types) || types.some((type) => !TYPES.includes(type))) {
    throw new TypeError(
      `types must be an array of ${TYPES.join(", ")}, not ${JSON.stringify(types)}`,
    );
  }
}

/** The test for what is yielded, or nothing if all is. */
export function acceptor(
  { minDepth = 0, types, filter }: WalkOptions,
): ((entry: WalkEntry) => unknown) | undefined {
  if (minDepth === 0 && !types) return filter;
  return (entry) =>
    entry.depth >= minDepth && (!types || types.includes(entry.type)) && (!filter || filter(entry));
}
