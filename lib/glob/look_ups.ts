// A literal segment is checked with stat, which needs no permission to list its directory.

import { mayRead } from "../backends/host/environment.ts";
import type { RawStats } from "../core/backend.ts";
import { caught, type Io, type TypedBatch } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { byteLength } from "../core/names.ts";
import { unknownStats } from "../core/stats.ts";
import type { Steps } from "../core/twins.ts";
import type { State } from "./automaton.ts";
import type { Spellings } from "./spellings.ts";

const NAME_MAX = 255;

/** How the names of a directory are found. */
export interface Plan {
  readonly lists: boolean;
  /** Whether that is only to find other spellings of `spelled`, so that it may fail. */
  readonly mayFail: boolean;
  /** The literal names here. They are looked up if the listing fails. */
  readonly spelled: readonly string[];
  /** Those of them that are looked up in any case, and never taken from the listing. */
  readonly lookUps: ReadonlySet<string>;
}

const plans = /* @__PURE__ */ new WeakMap<State, Plan>();

export function planOf(state: State): Plan {
  const known = plans.get(state);
  if (known) return known;
  const { nodes, dialect: { folds } } = state;
  const searches = nodes.some(({ loops, wild }) => loops || wild);
  const spelled = [...new Set(nodes.flatMap((node) => [...node.spelled ?? []]))];
  // After `**` the listing is at hand, and a look-up in every directory would double the cost.
  const isListed = (name: string): boolean =>
    name !== ".." && (folds || nodes.every((node) => node.loops || !node.spelled?.has(name)));
  const lookUps = new Set(spelled.filter((name) => !isListed(name)));
  const plan = {
    lists: searches || lookUps.size < spelled.length,
    mayFail: !searches,
    spelled,
    lookUps,
  };
  plans.set(state, plan);
  return plan;
}

/**
 * Whether a failure is the runtime's refusal of a path. A program that may read `a/b` alone cannot
 * stat `a`, and can still go through it.
 */
export function isOutOfSight({ anchor }: Io, { code, path }: DirError): boolean {
  return code === "EACCES" && !mayRead(anchor.resolve(path));
}

/** What such a directory is taken to be. */
export const UNSEEN_DIRECTORY: RawStats = /* @__PURE__ */ unknownStats("directory");

export interface Found {
  /** Those names that exist, as they are stored. */
  readonly batch: TypedBatch;
  /** The spellings that found a stored name, where they differ from it. */
  readonly typed: ReadonlyMap<string, readonly string[]>;
  readonly failures: readonly DirError[];
}

export function* lookUp(
  io: Io,
  spellings: Spellings,
  path: string,
  wanted: readonly string[],
  isOnlyPassed: (name: string) => boolean,
): Steps<Found> {
  const found = new Map<string, RawStats>();
  const typed = new Map<string, string[]>();
  const failures: DirError[] = [];
  const results = yield* io.statEach({ path, handle: null }, wanted, false);
  for (const [i, result] of results.entries()) {
    const name = wanted[i]!;
    if (result instanceof DirError && isOnlyPassed(name) && isOutOfSight(io, result)) {
      found.set(name, UNSEEN_DIRECTORY);
      continue;
    }
    if (result instanceof DirError) {
      if (result.code !== "ENAMETOOLONG" || byteLength(name) <= NAME_MAX) failures.push(result);
      continue;
    }
    const stored = yield* caught(spellings.stored(path, name, result.dev));
    if (stored instanceof DirError) {
      failures.push(stored);
      continue;
    }
    found.set(stored, result);
    if (stored !== name) typed.set(stored, [...typed.get(stored) ?? [], name]);
  }
  const stats = [...found.values()];
  const types = stats.map(({ type }) => type);
  const batch: TypedBatch = { names: [...found.keys()], types, ino: (i) => stats[i]!.ino, stats };
  return { batch, typed, failures };
}
