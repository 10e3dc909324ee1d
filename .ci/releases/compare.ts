// Finds the differences between what a release did and what the candidate did.

import type { Shaped } from "../../lib/testing/shaped.ts";
import type { Outcome } from "./perform.ts";
import type { Call, Scenario } from "./scenarios.ts";

export type Aspect =
  | "results"
  | "errors"
  | "thrown"
  | "directories read"
  | "new calls"
  | "number of calls"
  | "requests in flight"
  | "round trips"
  | "descriptors"
  | "breaches";

export interface Difference {
  aspect: Aspect;
  /** What only the release had, and what only the candidate has. */
  lost: string[];
  gained: string[];
}

/** What one version did in a round. The backend is known only if it was a shaped one. */
export interface Observation {
  outcomes: Outcome[];
  shaped?: Shaped;
  calls?: string[];
}

function without(all: readonly string[], others: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const item of others) counts.set(item, (counts.get(item) ?? 0) + 1);
  return all.filter((item) => {
    const count = counts.get(item) ?? 0;
    counts.set(item, count - 1);
    return count <= 0;
  });
}

function inAnyOrder(aspect: Aspect, old: readonly string[], now: readonly string[]): Difference[] {
  const [lost, gained] = [without(old, now), without(now, old)];
  return lost.length + gained.length > 0 ? [{ aspect, lost, gained }] : [];
}

function inOrder(aspect: Aspect, old: readonly string[], now: readonly string[]): Difference[] {
  const inContents = inAnyOrder(aspect, old, now);
  if (inContents.length > 0 || old.every((item, i) => item === now[i])) return inContents;
  return [{ aspect, lost: [`in the order ${old}`], gained: [`in the order ${now}`] }];
}

function unless(isFine: boolean, aspect: Aspect, old: number, now: number): Difference[] {
  return isFine ? [] : [{ aspect, lost: [`${old}`], gained: [`${now}`] }];
}

function isCutShort({ form }: Call, { thrown }: Outcome): boolean {
  return thrown !== undefined || form === "break" || form === "abort";
}

function compareOutcomes(call: Call, old: Outcome, now: Outcome): Difference[] {
  const isWalk = ["walk", "glob", "compat"].includes(call.kind);
  const isOrdered = !isWalk || (call.kind !== "compat" && Boolean(call.options.sort));
  const thrown = ({ thrown }: Outcome): string[] => thrown === undefined ? [] : [thrown];
  // A close goes on beside the walk, so its failure has no place in the order.
  const closeFailed = ({ thrown }: Outcome): boolean => thrown?.includes(" closedir ") === true;
  const bothStop = /break|abort/.test(call.form) || (old.thrown && now.thrown);
  if (isWalk && bothStop && (closeFailed(old) || closeFailed(now))) return [];
  // A call that has no order may be left before it comes to a failure.
  const mayNotGetThere = !isOrdered && !call.goesOn && /break|abort/.test(call.form);
  if (mayNotGetThere && [old, now].some(({ thrown }) => thrown?.startsWith("E"))) return [];
  // It may also come to any of several first, after any of its entries.
  if (!isOrdered && old.thrown !== undefined && now.thrown !== undefined) {
    const [oldKind, nowKind] = [old, now].map(({ thrown }) => thrown!.replace(/^E.*/s, "DirError"));
    return inAnyOrder("thrown", [oldKind!], [nowKind!]);
  }
  const differences = inAnyOrder("thrown", thrown(old), thrown(now));
  if (differences.length > 0) return differences;
  const isWhole = !isCutShort(call, old);
  const [oldCount, nowCount] = [old.results.length, now.results.length];
  if (isOrdered) differences.push(...inOrder("results", old.results, now.results));
  else if (isWhole) differences.push(...inAnyOrder("results", old.results, now.results));
  else differences.push(...unless(oldCount === nowCount, "results", oldCount, nowCount));
  if (isWhole) differences.push(...inAnyOrder("errors", old.errors, now.errors));
  return differences;
}

/** The different calls that a backend saw. A wrapper can count on no more than that of them. */
function distinct({ calls }: Observation): string[] {
  return [...new Set(calls!.map((call) => call.replace(/(?<=[^ ])\/\.?$/, "")))];
}

/** Fewer calls and trips are never a difference, and a schedule may shift by a quarter. */
function compareTraffic(old: Observation, now: Observation): Difference[] {
  const [oldClock, nowClock] = [old.shaped!.clock, now.shaped!.clock];
  const isRead = (call: string): boolean => call.startsWith("read ");
  const gained = without(distinct(now), distinct(old))
    .filter((call) => !/^(?:open|read|close) /.test(call));
  const atMost = (aspect: Aspect, before: number, after: number): Difference[] =>
    unless(after <= before * 1.25 + 4, aspect, before, after);
  const [oldPeak, nowPeak] = [oldClock.peakInFlight, nowClock.peakInFlight];
  return [
    ...inAnyOrder("directories read", distinct(old).filter(isRead), distinct(now).filter(isRead)),
    ...gained.length > 0 ? [{ aspect: "new calls" as const, lost: [], gained }] : [],
    ...atMost("number of calls", old.calls!.length, now.calls!.length),
    ...atMost("round trips", oldClock.now, nowClock.now),
    ...unless(nowPeak * 2 + 4 >= oldPeak, "requests in flight", oldPeak, nowPeak),
  ];
}

/** These hold whatever the release did, except that it may have held more than `maxOpen` too. */
function checkResources(scenario: Scenario, round: Call[], old: Shaped, now: Shaped): Difference[] {
  const limits = round.map(({ options }) =>
    options.maxOpen as number | undefined ?? scenario.shape.spareDescriptors ?? 32
  );
  const allowed = Math.max(old.peakOpen, limits.reduce((sum, limit) => sum + limit + 1, 0));
  const breaches = [...now.breaches];
  if (now.openCount > 0) breaches.push("a directory was left open");
  if (now.pendingChildren > 0) breaches.push("a child was neither taken nor cancelled");
  return [
    ...unless(now.peakOpen <= allowed, "descriptors", old.peakOpen, now.peakOpen),
    ...inAnyOrder("breaches", [], breaches),
  ];
}

export function compare(
  scenario: Scenario,
  round: Call[],
  old: Observation,
  now: Observation,
): Difference[] {
  const differences = round.flatMap((call, i) =>
    compareOutcomes(call, old.outcomes[i]!, now.outcomes[i]!)
  );
  if (!old.shaped || !now.shaped) return differences;
  // Other results take other calls, and how far a walk has read ahead at a stop is not promised.
  const isComparable = differences.length === 0 &&
    round.every((call, i) => !isCutShort(call, old.outcomes[i]!));
  if (isComparable) differences.push(...compareTraffic(old, now));
  return [...differences, ...checkResources(scenario, round, old.shaped, now.shaped)];
}
