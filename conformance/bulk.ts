// Makes or removes thousands of objects. The calls of an async fixture overlap, or a remote one
// would take minutes for each row.

import { isPromise, later } from "../lib/core/steps.ts";
import type { Awaitable, Fixture } from "./fixture.ts";
import { reportProgress } from "./progress.ts";

const AT_ONCE = 32;

/** Ends a case whose fixture has refused or lost calls that overlapped. The case is run again. */
export class CannotOverlap extends Error {}

/** The fixtures that get one call at a time. */
export const SERIAL_FIXTURES: WeakSet<Fixture> = new WeakSet();

type Change = (path: string) => Awaitable<void>;

async function overlap(paths: readonly string[], change: Change): Promise<void> {
  const outcomes = await Promise.allSettled(paths.map((path) => later(() => change(path))));
  if (outcomes.some(({ status }) => status === "rejected")) throw new CannotOverlap();
  reportProgress();
}

async function changeAll(
  fixture: Fixture,
  paths: readonly string[],
  change: Change,
  existsAfter: boolean,
): Promise<void> {
  const mayOverlap = paths.length > 2 * AT_ONCE && !SERIAL_FIXTURES.has(fixture);
  let done = 0;
  while (done < paths.length) {
    const result = change(paths[done++]!);
    await result;
    reportProgress();
    if (mayOverlap && isPromise(result)) break;
  }
  const trial = paths.slice(done, done + AT_ONCE);
  await overlap(trial, change);
  const exists = (path: string): Promise<boolean> =>
    later(() => fixture.backend.stat(path, false)).then(() => true, () => false);
  if ((await Promise.all(trial.map(exists))).includes(!existsAfter)) throw new CannotOverlap();
  for (done += AT_ONCE; done < paths.length; done += AT_ONCE) {
    await overlap(paths.slice(done, done + AT_ONCE), change);
  }
}

/** Makes an object at each path, by default an empty file. None may lie below another. */
export function makeAll(
  fixture: Fixture,
  paths: readonly string[],
  make: Change = (path) => fixture.touch(path),
): Promise<void> {
  return changeAll(fixture, paths, make, true);
}

export function removeAll(fixture: Fixture, paths: readonly string[]): Promise<void> {
  return changeAll(fixture, paths, (path) => fixture.remove(path), false);
}
