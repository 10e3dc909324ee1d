// Reads an ordinary directory for the walker with two calls of node:fs, and nothing around them.

import type * as Fs from "node:fs";
import type { Child, ChildRequest } from "../../core/backend.ts";
import { machine } from "../host/runtime.ts";
import type { FsCalls } from "./fs_calls.ts";
import type { QuickReader } from "../portable/driver.ts";

const LISTING = { withFileTypes: true, encoding: "latin1" } as const;

/** `fits` says whether a directory may be read whole. */
export function quickReader(
  calls: FsCalls,
  fits: (stats: Fs.Stats) => boolean,
): QuickReader | undefined {
  const { fs, hidesFailures } = calls;
  if (!calls.isReal || calls.lacksTypes || machine().os === "win32") return undefined;
  // The lstat also keeps out of a directory that the caller has swapped for a link.
  const isOrdinary = (stats: Fs.Stats): boolean =>
    stats.isDirectory() && fits(stats) && (!hidesFailures || calls.mayBeWhole(stats));

  function childOf(entries: Fs.Dirent[], stats: Fs.Stats | undefined): Child | undefined {
    if (hidesFailures && !calls.isWhole(entries, stats)) return undefined;
    const child = { handle: null, batch: calls.batchOf(entries, true) };
    for (let i = 0; i < entries.length; i++) {
      // Only a name that had to be decoded can have been decoded twice.
      if (entries[i]!.name === child.batch.names[i]) continue;
      return calls.mayBeText(entries) ? undefined : child;
    }
    return child;
  }

  function readSync({ path, follow, keepsAll }: ChildRequest): Child | undefined {
    try {
      const needsStats = !keepsAll || hidesFailures;
      const stats = needsStats ? (follow ? fs.statSync : fs.lstatSync)(path) : undefined;
      if (stats && !isOrdinary(stats)) return undefined;
      return childOf(fs.readdirSync(path, LISTING), stats);
    } catch {
      return undefined;
    }
  }

  function read(request: ChildRequest, otherwise: () => Promise<Child>): Promise<Child> {
    const { path, follow, keepsAll } = request;
    return new Promise((resolve) => {
      let known: Fs.Stats | undefined;
      // A throw within a callback would end the process.
      const onEntries = (error: unknown, entries: Fs.Dirent[]): void => {
        try {
          resolve((!error && childOf(entries, known)) || otherwise());
        } catch {
          resolve(otherwise());
        }
      };
      const list = (error?: unknown, stats?: Fs.Stats): void => {
        known = stats;
        try {
          if (error || (stats && !isOrdinary(stats))) resolve(otherwise());
          else fs.readdir(path, LISTING, onEntries);
        } catch {
          resolve(otherwise());
        }
      };
      if (keepsAll && !hidesFailures) list();
      else (follow ? fs.stat : fs.lstat)(path, list);
    });
  }

  return { readSync, read };
}
