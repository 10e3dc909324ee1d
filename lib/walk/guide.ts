import type { DirHandle, RawStats } from "../core/backend.ts";
import type { DirError } from "../core/dir_error.ts";
import type { Page } from "../core/page.ts";
import type { Steps } from "../core/steps.ts";
import type { Findings } from "./findings.ts";

/**
 * All that the walker knows of globs: what to take in one directory. A plain walk has none, and
 * directories that are judged alike share one.
 */
export interface Guide {
  /** Whether a literal segment led to the directory, so that it may be a link, or `..`. */
  readonly isNamed: boolean;
  /** False if the directory need not be listed, since `amend` finds its literal names by stat. */
  readonly lists: boolean;
  /** Whether `amend` may open rule files. */
  readonly readsFiles: boolean;
  readonly scope: NameTests;
  /** Whether a page has to go through `amend` and `passes`. */
  needsToSee(page: Page): boolean;
  /** Sees what was read, and may change it. Gives the guide that then judges the names. */
  amend(reading: Reading, findings: Findings): Steps<Guide>;
  /** The guide for a subdirectory, if that is entered. `prefix` is as in `relativePath`. */
  below(prefix: string, name: string, isNamed: boolean): Guide | undefined;
  /** The same for one that holds this directory. Only `**` could go round that loop for ever. */
  pastLoop(name: string, isNamed: boolean): Guide | undefined;
}

export interface NameTests {
  /** Whether the target of a link matters, though the walk follows no links. */
  passes(name: string): boolean;
  /** Whether an entry is yielded. `isNamed` is for the target of a link that only `passes`. */
  matches(name: string, isDirectory: boolean, isNamed: boolean): boolean;
}

/** Gets a path that was stat-ed, whether a link was followed, and the stats if it had any. */
export type RuleFileListener = (path: string, follow: boolean, stats: RawStats | undefined) => void;

/** A page of a directory, as it was read. */
export interface Reading {
  readonly path: string;
  page: Page;
  readonly isFirst: boolean;
  /** Whether it is the whole listing. */
  isWhole: boolean;
  /** Why the directory could not be opened. It is reported unless the guide clears it. */
  refusal: DirError | undefined;
  /** The directory's handle, if it is still open. */
  readonly handle: DirHandle | null;
  /** A guide around another may set this, to spare it the look-ups of names that it would drop. */
  isWanted?: (name: string) => boolean;
  /** It may also set this, to hear of each file that the directory's rules depend on. */
  onRuleFile?: RuleFileListener;
  /** The guide sets this if no more of the directory is to be read. */
  isAbandoned?: boolean;
  /** The guide may set this, to hear when the walk is done with the directory and all below it. */
  onDone?: () => void;
}
