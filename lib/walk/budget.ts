// The descriptors that the walks of one JavaScript thread share. A walk never waits for its share:
// its caller may be in the middle of another walk, and would wait for itself. So each may always
// hold one, and only a walk that the system refuses waits for the others.

import type { Io } from "../core/backend_calls.ts";
import { codeOf } from "../core/dir_error.ts";
import { sleep } from "../backends/host/event_loop.ts";
import type { Steps } from "../core/steps.ts";

/** How long it waits while no walk gets anywhere. */
const LONGEST_WAIT_MS = 3000;
const LONGEST_PAUSE_MS = 64;

export const budget: { walks: number; claimed: number; progress: number } = {
  /** The walks that have begun and not ended. */
  walks: 0,
  /** The descriptors that they may hold before each asks for its share again. */
  claimed: 0,
  /** Changes whenever one of them has opened a directory. */
  progress: 0,
};

/**
 * How many descriptors one of several walks may hold, if it has claimed `own` so far. All share half of the
 * process's. A walk that is paused gives nothing back, so each takes only half of what the others
 * have left, and a quarter of the share is kept for the one that each late walk needs.
 */
export function shareOf(processLimit: number, own: number): number {
  const shared = processLimit >> 1;
  const left = shared - (shared >> 2) - (budget.claimed - own);
  return Math.max(1, Math.min(shared / budget.walks | 0, left >> 1));
}

/** The last progress that a walk which waits has seen, and the longest that one has waited since. */
let seen: { progress: number; waitedMs: number } = { progress: -1, waitedMs: 0 };

export function isShortage(error: unknown): boolean {
  return codeOf(error) === "EMFILE" || codeOf(error) === "ENFILE";
}

/** Lets the other walks go on, before try number `tries` of a call. False if that is no use. */
export function* waitForOthers(sync: boolean, tries: number): Steps<boolean> {
  if (budget.progress !== seen.progress) seen = { progress: budget.progress, waitedMs: 0 };
  const since = seen;
  // The last of the others may have ended since the failure.
  if (sync || (budget.walks < 2 && tries > 1) || since.waitedMs > LONGEST_WAIT_MS) {
    return false;
  }
  const pause = Math.min(2 ** tries, LONGEST_PAUSE_MS);
  const waitedMs = since.waitedMs + pause;
  yield sleep(pause);
  since.waitedMs = Math.max(since.waitedMs, waitedMs);
  return true;
}

/** Makes a call that needs a descriptor for a moment, again while a walk may give one back. */
export function* retryOnShortage<T>(io: Io, call: () => Steps<T>): Steps<T> {
  for (let tries = 1;;) {
    try {
      return yield* call();
    } catch (error) {
      if (!isShortage(error)) throw error;
      if (io.walk && (yield* io.walk.freeDescriptors())) continue;
      if (!(yield* waitForOthers(io.sync, tries++))) throw error;
    }
  }
}
