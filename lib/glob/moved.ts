// A directory's rule files are read by path, after its listing. If it has been moved in between,
// they are missed, and the names that they hide would be yielded.

import { caught, type Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { filterPage } from "../core/page.ts";
import { prefixOf } from "../core/path_syntax.ts";
import type { Steps } from "../core/steps.ts";
import { isMissing, namesIn } from "../core/vanished.ts";
import { retryOnShortage } from "../walk/budget.ts";
import type { Findings } from "../walk/findings.ts";
import type { Reading } from "../walk/guide.ts";
import type { RuleReader } from "./rule_reader.ts";

/** Whether the path of a directory may no longer lead to the one that was listed. */
function* isInDoubt(io: Io, reading: Reading, reader: RuleReader): Steps<boolean> {
  const { path, page, isWhole } = reading;
  const index = reader.findRuleFile(page.names);
  const name = page.names[index];
  const ino = name === undefined ? undefined : page.ino?.(index);
  // The part of a huge directory that has not been read may hold one.
  if (name === undefined && (isWhole || reading.refusal)) return false;
  const stats = yield* caught(io.stat(prefixOf(path, io.backend) + (name ?? "."), false));
  if (stats instanceof DirError) return isMissing(stats);
  return ino !== undefined && stats.ino !== 0n && stats.ino !== ino;
}

/**
 * Runs after the rules were read. In case of doubt, it keeps only those names that are at the
 * directory's path now, for which the rules at that path are the right ones.
 */
export function* confirmListing(
  io: Io,
  reading: Reading,
  reader: RuleReader,
  findings: Findings,
): Steps<void> {
  if (!(yield* isInDoubt(io, reading, reader))) return;
  const now = yield* caught(retryOnShortage(io, () => namesIn(io, reading.path, () => true)));
  if (now instanceof DirError && !isMissing(now)) findings.report(now);
  if (now instanceof DirError) yield* findings.checkRoot();
  const present = new Set(now instanceof DirError ? [] : now);
  reading.page = filterPage(reading.page, (name) => present.has(name));
  reading.isAbandoned = now instanceof DirError;
}
