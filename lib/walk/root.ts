import type { RawStats } from "../core/backend.ts";
import type { Io } from "../core/backend_calls.ts";
import { Entry, type Origin } from "../core/entry.ts";
import { baseName, parentOf, withoutFinalSeparator } from "../core/path_syntax.ts";
import { toStats } from "../core/stats.ts";
import { orNothing, type Steps } from "../core/steps.ts";
import type { Settings } from "./options.ts";

/** Where a traversal starts. */
export interface Root {
  readonly entry: Entry;
  readonly stats: RawStats;
  /** What goes before a name in `relativePath`. */
  readonly prefix: string;
  /** Whether it is yielded, as far as a glob is concerned. */
  readonly isMatch: boolean;
  readonly mayBePruned: boolean;
  /** The paths of directories above it that count as ancestors, so that a link to one is a loop. */
  readonly above?: readonly string[];
}

export function* findRoot(
  io: Io,
  given: string,
  settings: Settings,
  relativePath = ".",
): Steps<Root> {
  const { backend } = io;
  io.begin(given, "stat");
  // Even lstat follows a link whose name has a separator after it.
  const bare = withoutFinalSeparator(given, backend);
  const own = yield* orNothing(io.stat(bare, false));
  const isLink = own?.type === "symlink";
  const isKept = isLink && !settings.followRoot;
  const isKnown = isKept || own?.type === "directory" || (own && !isLink && bare === given);
  const stats = isKnown ? own! : yield* io.stat(given, true);
  const root = rootFrom(io, isKept ? bare : given, stats, settings, relativePath);
  root.entry.viaSymlink = isLink && !isKept;
  return root;
}

export function rootFrom(
  { anchor, backend }: Io,
  path: string,
  stats: RawStats,
  settings: Settings,
  relativePath: string,
): Root {
  const origin: Origin = {
    anchor,
    path: parentOf(path, backend),
    follows: settings.followRoot ? "always" : "never",
    isGlob: settings.isGlob,
  };
  const name = baseName(path, backend);
  const entry = new Entry(origin, undefined, stats.ino, name, path, stats.type, 0, relativePath);
  if (settings.stats) entry.stats = toStats(stats);
  return { entry, stats, prefix: "", isMatch: true, mayBePruned: true };
}
