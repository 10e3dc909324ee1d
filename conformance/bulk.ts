// Makes or removes thousands of objects. The calls of an async fixture overlap, or a remote one
// would take minutes for each row.

import { isPromise, later } from "../lib/core/steps.ts";
import type { Awaitable, Fixture } from "./fixture.ts";
import { reportProgress } from "./progress.ts";

const AT_ONCE = 32;
/** How much longer than one by one calls that overlap may take, before they count as lost. */
const PATIENCE_MS = 5000;

/** Ends a case whose fixture has refused or lost calls that overlapped. The case is run again. */
export class CannotOverlap extends Error {}

/** The fixtures that get one call at a time. */
export const SERIAL_FIXTURES: WeakSet<Fixture> = new WeakSet();

type Change = (path: string) => Awaitable<void>;

/** Makes some calls at once. They may take `patienceMs`. */
async function overlap(
  paths: readonly string[],
  change: Change,
  patienceMs: number,
): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const outcomes = await Promise.race([
    Promise.allSettled(paths.map((path) => later(() => change(path)))),
    new Promise<undefined>((resolve) => timer = setTimeout(() => resolve(undefined), patienceMs)),
  ]);
  clearTimeout(timer);
  if (outcomes?.some(({ status }) => status === "rejected") ?? true) throw new CannotOverlap();
  reportProgress();
}

async function changeAll(
  fixture: Fixture,
  paths: readonly string[],
  change: Change,
  existsAfter: boolean,
): Promise<void> {
  const mayOverlap = paths.length > 2 * AT_ONCE && !SERIAL_FIXTURES.has(fixture);
  const start = Date.now();
  let done = 0;
  while (done < paths.length) {
    const result = change(paths[done++]!);
    await result;
    reportProgress();
    if (mayOverlap && isPromise(result)) break;
  }
  if (done === paths.length) return;
  const patienceMs = PATIENCE_MS + AT_ONCE * (Date.now() - start);
  const trial = paths.slice(done, done + AT_ONCE);
  await overlap(trial, change, patienceMs);
  const exists = (path: string): Promise<boolean> =>
    later(() => fixture.backend.stat(path, false)).then(() => true, () => false);
  if ((await Promise.all(trial.map(exists))).includes(!existsAfter)) throw new CannotOverlap();
  for (done += AT_ONCE; done < paths.length; done += AT_ONCE) {
    await overlap(paths.slice(done, done + AT_ONCE), change, patienceMs);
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
