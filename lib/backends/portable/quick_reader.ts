// Reads an ordinary directory for the walker with two calls of node:fs, and nothing around them.

import type * as Fs from "node:fs";
import type { Batch, ChildRequest } from "../../core/backend.ts";
import { isUnicode } from "../../core/names.ts";
import { machine } from "../host/runtime.ts";
import type { FsCalls } from "./fs_calls.ts";
import type { QuickReader } from "./runtime_calls.ts";

const LISTING = { withFileTypes: true, encoding: "latin1" } as const;

/** `fits` says whether a directory may be read whole. */
export function quickReader(
  calls: FsCalls,
  fits: (stats: Fs.Stats) => boolean,
): QuickReader | undefined {
  const { fs } = calls;
  if (!calls.isReal || machine().os === "win32") return undefined;
  // The lstat also keeps out of a directory that the caller has swapped for a link.
  const isOrdinary = (stats: Fs.Stats): boolean =>
    stats.isDirectory() && fits(stats) && calls.mayBeWhole(stats);

  function batchOf(entries: Fs.Dirent[], stats: Fs.Stats | undefined): Batch | undefined {
    if (!calls.isWhole(entries, stats)) return undefined;
    const batch = calls.batchOf(entries, true);
    for (let i = 0; i < entries.length; i++) {
      // Only a name that had to be decoded can have been decoded twice.
      if (entries[i]!.name !== batch.names[i]) return calls.mayBeText(entries) ? undefined : batch;
    }
    return batch;
  }

  function readSync({ path, follow, keepsAll }: ChildRequest): Batch | undefined {
    try {
      const needsStats = !keepsAll || calls.hidesFailures;
      const stats = needsStats ? (follow ? fs.statSync : fs.lstatSync)(path) : undefined;
      if (stats && !isOrdinary(stats)) return undefined;
      return batchOf(fs.readdirSync(path, LISTING), stats);
    } catch {
      return undefined;
    }
  }

  function read({ path, follow, keepsAll }: ChildRequest): Promise<Batch | undefined> {
    return new Promise((resolve) => {
      // A throw within a callback would end the process.
      const attempt = (step: () => void): void => {
        try {
          step();
        } catch {
          resolve(undefined);
        }
      };
      let known: Fs.Stats | undefined;
      const onEntries = (error: unknown, entries: Fs.Dirent[]): void =>
        attempt(() => resolve(error ? undefined : batchOf(entries, known)));
      const list = (): void => fs.readdir(path, LISTING, onEntries);
      const onStats = (error: unknown, stats: Fs.Stats): void => {
        known = stats;
        attempt(() => error || !isOrdinary(stats) ? resolve(undefined) : list());
      };
      const needsStats = !keepsAll || calls.hidesFailures;
      attempt(needsStats ? () => (follow ? fs.stat : fs.lstat)(path, onStats) : list);
    });
  }

  return (request) => {
    if (!isUnicode(request.path)) return undefined;
    return request.sync ? readSync(request) : read(request);
  };
}
