// A literal segment is checked with stat, which needs no permission to list its directory. Where a
// directory has very many to check, one listing is quicker, and stat serves only if that fails.

import { mayRead } from "../backends/host/environment.ts";
import type { Batch, RawStats } from "../core/backend.ts";
import { caught, type Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { byteLength } from "../core/names.ts";
import { isSame, unknownStats } from "../core/stats.ts";
import type { Steps } from "../core/steps.ts";
import { isMissing } from "../core/vanished.ts";
import { loosest } from "./dialect.ts";
import type { StoredNames } from "./stored_names.ts";
import type { State } from "./state.ts";

const NAME_MAX = 255;
/** The most names that are looked up in a directory which can be listed. */
const MOST_LOOK_UPS = 256;

/** How the names of a directory are found. */
export interface Plan {
  /** Why it is listed: for wildcards, for other spellings of `spelled`, or to save stats. */
  readonly listing: "needed" | "for spellings" | "for speed" | undefined;
  /** The literal names here. They are looked up if the listing fails. */
  readonly spelled: readonly string[];
  /** Those of them that are looked up in any case, and never taken from the listing. */
  readonly lookUps: ReadonlySet<string>;
  /** Those that are too many for that, by their loosest form. */
  readonly tooMany: ReadonlyMap<string, readonly string[]> | undefined;
}

const plans = /* @__PURE__ */ new WeakMap<State, Plan>();

export function planOf(state: State): Plan {
  return plans.get(state) ?? plans.set(state, makePlan(state)).get(state)!;
}

function makePlan({ nodes, dialect: { folds } }: State): Plan {
  const spelled = [...new Set(nodes.flatMap((node) => [...node.spelled]))];
  // After `**` the listing is at hand, and a look-up in every directory would double the cost.
  const wanted = nodes.flatMap((node) => node.loops || folds ? [] : [...node.spelled]);
  const isTooMany = wanted.length > MOST_LOOK_UPS;
  // Windows lists no short names, such as PROGRA~1.
  const lookUps = new Set(isTooMany ? wanted.filter((name) => /~\d/.test(name)) : wanted);
  if (spelled.includes("..")) lookUps.add("..");
  let listing: Plan["listing"];
  if (nodes.some(({ loops, wild }) => loops || wild)) listing = "needed";
  else if (isTooMany) listing = "for speed";
  else if (lookUps.size < spelled.length) listing = "for spellings";
  return { listing, spelled, lookUps, tooMany: isTooMany ? byLoosestForm(wanted) : undefined };
}

function byLoosestForm(names: readonly string[]): Map<string, string[]> {
  const forms = new Map<string, string[]>();
  for (const name of names) forms.set(loosest(name), [...forms.get(loosest(name)) ?? [], name]);
  return forms;
}

/** For those listed names that the disk takes for others in `tooMany`: which others. */
export function* otherSpellings(
  io: Io,
  path: string,
  listed: readonly string[],
  tooMany: ReadonlyMap<string, readonly string[]>,
): Steps<Map<string, string[]>> {
  const typed = new Map<string, string[]>();
  for (const name of listed) {
    const others = tooMany.get(loosest(name))?.filter((other) => other !== name) ?? [];
    if (others.length === 0) continue;
    const [own, ...results] = yield* io.statEach({ path, handle: null }, [name, ...others], false);
    const isIt = (found: RawStats | DirError): boolean =>
      !(found instanceof DirError || own instanceof DirError) && isSame(own, found) !== false;
    const same = others.filter((_, i) => isIt(results[i]!));
    if (same.length > 0) typed.set(name, same);
  }
  return typed;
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
  readonly batch: Batch;
  /** The spellings that found a stored name, where they differ from it. */
  readonly typed: ReadonlyMap<string, readonly string[]>;
  /** Whether some name does not exist, and the failures that say anything else. */
  readonly missesAny: boolean;
  readonly failures: readonly DirError[];
}

export function* lookUp(
  io: Io,
  storedNames: StoredNames,
  path: string,
  wanted: readonly string[],
  isOnlyPassed: (name: string) => boolean,
): Steps<Found> {
  const found = new Map<string, RawStats>();
  const typed = new Map<string, string[]>();
  const failures: DirError[] = [];
  let missesAny = false;
  const fail = (error: DirError): void => {
    if (isMissing(error)) missesAny = true;
    else failures.push(error);
  };
  let results: (RawStats | DirError)[] = [];
  for (const [i, name] of wanted.entries()) {
    // The errors for a great many names would take much memory.
    if (i % MOST_LOOK_UPS === 0) {
      results = yield* io.statEach(
        { path, handle: null },
        wanted.slice(i, i + MOST_LOOK_UPS),
        false,
      );
    }
    const result = results[i % MOST_LOOK_UPS]!;
    if (result instanceof DirError && isOnlyPassed(name) && isOutOfSight(io, result)) {
      found.set(name, UNSEEN_DIRECTORY);
      continue;
    }
    if (result instanceof DirError) {
      if (result.code !== "ENAMETOOLONG" || byteLength(name) <= NAME_MAX) fail(result);
      continue;
    }
    const stored = yield* caught(storedNames.stored(path, name, result.dev));
    if (stored instanceof DirError) {
      fail(stored);
      continue;
    }
    found.set(stored, result);
    if (stored !== name) typed.set(stored, [...typed.get(stored) ?? [], name]);
  }
  const stats = [...found.values()];
  const types = stats.map(({ type }) => type);
  const batch: Batch = { names: [...found.keys()], types, ino: (i) => stats[i]!.ino, stats };
  return { batch, typed, missesAny, failures };
}
