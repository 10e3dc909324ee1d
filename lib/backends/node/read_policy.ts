// Chooses how Node reads a directory, on whichever thread.
//
// libuv fills a batch of `fs.Dir` by calling readdir(3) many times. If one of those gives EINTR, it
// frees the entries that it has, starts the batch again, and tells nobody. Only a batch of one is
// safe from that, and that is slow: 1.6 times in a sync call, and a trip to the thread pool per
// entry in an async one. So the size of the directory and its file system choose among three ways.

import { holdsAtMost, isLocal, type Sizes } from "../portable/directory_size.ts";

/**
 * - `whole`: one `fs.readdir`, which starts from the top after EINTR.
 * - `batches`: an `fs.Dir` with large batches, where getdents64 is never interrupted.
 * - `singly`: an `fs.Dir` with batches of one.
 */
export type ReadMethod = "whole" | "batches" | "singly";

/** `mostBytes` is the size up to which the caller has room for a whole directory. */
export function readMethod(
  fileSystem: number,
  stats: Sizes | undefined,
  mostBytes: number,
): ReadMethod {
  if (stats && holdsAtMost(mostBytes, fileSystem, stats)) return "whole";
  return isLocal(fileSystem) ? "batches" : "singly";
}
