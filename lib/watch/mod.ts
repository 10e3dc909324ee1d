/**
 * Tells what has changed among the files that match some patterns: `watch` while a program runs,
 * and `changesSince` from one run to the next.
 *
 * ```ts
 * import { watch } from "@dirstream/dirstream/watch";
 *
 * for await (const changes of watch("src/**", { gitignore: true })) {
 *   for (const { kind, relativePath } of changes) console.log(kind, relativePath);
 *   break; // The first batch has all that is there.
 * }
 * ```
 *
 * @module
 */

import { openHints } from "../backends/hints/choice.ts";
import type { Io } from "../core/backend_calls.ts";
import type { Steps } from "../core/steps.ts";
import { AsyncListingIterator, ListingIterator } from "../stream/iterators.ts";
import { ioFor } from "../stream/options.ts";
import { handled } from "../walk/error_handler.ts";
import { Comparison } from "./comparison.ts";
import type {
  AsyncScan,
  ChangesSinceOptions,
  EntryState,
  Scan,
  ScanResult,
  Watcher,
  WatchOptions,
} from "./options.ts";
import { PreviousStates, type States } from "./previous_states.ts";
import { CHANGE_KEYS, refuseOptions, Request } from "./request.ts";
import { BatchIterator } from "./watcher.ts";

export type {
  AsyncScan,
  Change,
  ChangedEntry,
  ChangedPath,
  ChangeOptions,
  ChangesSinceOptions,
  EntryState,
  Scan,
  ScanResult,
  Watcher,
  WatchOptions,
} from "./options.ts";

/**
 * Yields batches of changes. Once the disk is quiet, the changes so far add up to what `glob` gives
 * with the same patterns and options. The first batch is that glob's result, as additions, and no
 * later one is empty. `break`, disposal and `signal` end it.
 */
export function watch(patterns: string | readonly string[], options: WatchOptions = {}): Watcher {
  return new BatchIterator(patterns, options, openHints);
}

/**
 * Compares a glob with the states that the last scan gave, in memory that does not grow with the
 * tree. Results come in the order of `comparePaths`. What could not be read is never called removed.
 *
 * ```ts
 * import { changesSince, type EntryState } from "@dirstream/dirstream/watch";
 *
 * const previous: EntryState[] = []; // A first scan.
 * const next: EntryState[] = [];
 * for await (const { kind, relativePath, state } of changesSince(previous, "*.md")) {
 *   if (kind !== "same") console.log(kind, relativePath);
 *   if (state) next.push(state);
 * }
 * ```
 */
export function changesSince(
  previous: Iterable<EntryState> | AsyncIterable<EntryState>,
  patterns: string | readonly string[],
  options: ChangesSinceOptions = {},
): AsyncScan {
  return new AsyncListingIterator<ScanResult>(...plan(previous, patterns, options, false));
}

/** The synchronous form of {@linkcode changesSince}. */
export function changesSinceSync(
  previous: Iterable<EntryState>,
  patterns: string | readonly string[],
  options: ChangesSinceOptions = {},
): Scan {
  return new ListingIterator<ScanResult>(...plan(previous, patterns, options, true));
}

function plan(
  previous: States,
  patterns: string | readonly string[],
  options: ChangesSinceOptions,
  sync: boolean,
): [Steps<void>, Io] {
  const io = ioFor(options, sync, "changesSince", CHANGE_KEYS);
  refuseOptions("changesSince", options, ["sort", "postOrder", "breadthFirst"]);
  const request = new Request(io, patterns, options, { sort: true });
  const { settings, query } = request;
  query.checkStartAfter(settings.startAfter, io.backend);
  const comparison = new Comparison(request, new PreviousStates(previous, request));
  return [handled(comparison.run(), settings.errors, io), io];
}
