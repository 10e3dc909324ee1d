// The scan of the node and bun backends on the calling thread: a stat, and one `readdir` if the
// stat allows that. Any other directory is scanned through a pass. A failure is final.

import type * as Fs from "node:fs";
import type { Child, ChildRequest } from "../../core/backend.ts";
import { codeOf, fault } from "../../core/dir_error.ts";
import { isUnicode } from "../../core/names.ts";
import type { Steps } from "../../core/steps.ts";
import { hostFault } from "../host/errors.ts";
import { machine } from "../host/runtime.ts";
import type { Driver } from "../portable/driver.ts";
import { scanThroughPass } from "../portable/open_ahead.ts";
import { type FsCalls, isLstatFailure } from "./fs_calls.ts";

const LISTING = { withFileTypes: true, encoding: "latin1" } as const;

/** `mayReadWhole` tells from its stats whether a directory is to be read with one call. */
export function fsScan(calls: FsCalls, mayReadWhole: (stats: Fs.Stats) => boolean): Driver["scan"] {
  const { fs, hidesFailures } = calls;
  if (!calls.isReal || calls.lacksTypes || machine().os === "win32") return undefined;

  // It calls node:fs itself: each generator that it delegated to would cost as much as it does.
  return function* scan(driver: Driver, request: ChildRequest): Steps<Child> {
    const { path, follow, keepsAll, sync } = request;
    let stats: Fs.Stats | undefined;
    let entries: Fs.Dirent[] | undefined;
    try {
      if (!request.stats && isUnicode(path)) {
        if (!keepsAll || hidesFailures) {
          // The lstat also keeps out of a directory that has been swapped for a link.
          stats = sync ? (follow ? fs.statSync : fs.lstatSync)(path) : (yield new Promise(
            (resolve, reject) => {
              (follow ? fs.stat : fs.lstat)(
                path,
                (error, it) => error ? reject(error) : resolve(it),
              );
            },
          )) as Fs.Stats;
          if (!stats.isDirectory()) throw fault("ENOTDIR");
        }
        if (!stats || (mayReadWhole(stats) && (!hidesFailures || calls.mayBeWhole(stats)))) {
          entries = sync ? fs.readdirSync(path, LISTING) : (yield new Promise((resolve, reject) => {
            fs.readdir(path, LISTING, (error, it) => error ? reject(error) : resolve(it));
          })) as Fs.Dirent[];
        }
      }
    } catch (thrown) {
      const error = hostFault(thrown);
      // Neither says anything of the directory: a signal, and one entry whose type was not found.
      const isOfEntry = (stats !== undefined || keepsAll) && isLstatFailure(error);
      if (codeOf(error) !== "EINTR" && !isOfEntry) throw error;
    }
    if (entries && (!hidesFailures || calls.isWhole(entries, stats))) {
      const batch = calls.batchOf(entries, true);
      // Only a name that had to be decoded can have been decoded twice.
      let same = 0;
      while (same < entries.length && entries[same]!.name === batch.names[same]) same++;
      if (same === entries.length || !calls.mayBeText(entries)) return { handle: null, batch };
    }
    return yield* scanThroughPass(driver, request);
  };
}
