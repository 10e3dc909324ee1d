import type { TypedBatch } from "../core/backend_calls.ts";
import type { DirError } from "../core/dir_error.ts";
import type { Page } from "../core/page.ts";
import type { Steps } from "../core/twins.ts";
import type { Failures } from "./failures.ts";

/** All that the walker knows of globs: what to take in one directory. A plain walk has none. */
export interface Guide {
  /** Whether the directory was named rather than found, so that it may be a link, or `..`. */
  readonly isNamed: boolean;
  /** Runs, once or more, when the directory's turn is near. False if it need not be listed. */
  prepare(path: string): boolean;
  /** Whether a whole listing can do without `amend` and `passes`. */
  isPlain(page: Page): boolean;
  /** Sees what was read before any of it is judged, and may change it. */
  amend(reading: Reading, failures: Failures): Steps<void>;
  /** Whether the target of a link matters, though the walk follows no links. */
  passes(name: string): boolean;
  /** Whether an entry is yielded. `isNamed` is for the target of a link that only `passes`. */
  matches(name: string, isDirectory: boolean, isNamed: boolean): boolean;
  /** The guide for a subdirectory, if that is entered. */
  below(name: string, isNamed: boolean): Guide | undefined;
}

/** Some batches of a directory. */
export interface Reading {
  readonly path: string;
  batches: TypedBatch[];
  readonly isFirst: boolean;
  /** Whether they are all that a listing gave. */
  readonly isWhole: boolean;
  /** Why the directory could not be opened. It is reported unless it is taken away. */
  refusal: DirError | undefined;
}
