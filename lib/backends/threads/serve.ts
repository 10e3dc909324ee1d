// What any thread does with the jobs in the shared memory, and the life of a helper.

import { spareOptimizer } from "../optimizer.ts";
import {
  BELL,
  DONE,
  FINISHED,
  FIRST_SHARED,
  type Kernel,
  LENGTH,
  MOST_REGULAR,
  QUEUED,
  RETIRED,
  SERVING,
  SLEEPING,
  SLOT_BYTES,
  SLOTS,
  SLOW,
  SLOW_CALL_MS,
  SLOWNESS,
  STATES,
  THREAD_IDS,
  URGENT,
  WAITING,
  WANTED,
} from "./layout.ts";

/** To sleep and be woken costs as much as several jobs, so a helper lingers first. */
const LINGER_MS = 0.05;
/** A helper ends after so long without a job. That is also how it follows an owner that ended. */
const IDLE_MS = 1000;
/** A helper for which there is no core ends after so many jobs in a row on a quick disk. */
const MOST_NEEDLESS = 500;

/** Takes the job in a slot for thread `id`, if it waits. */
export function claim(words: Int32Array, slot: number, id: number): boolean {
  const state = words[STATES + slot]!;
  if (state !== WAITING && state !== URGENT) return false;
  if (Atomics.compareExchange(words, STATES + slot, state, id) !== state) return false;
  Atomics.sub(words, QUEUED, 1);
  return true;
}

function claimNext(words: Int32Array, slot: number, id: number, onlyUrgent: boolean): number {
  for (let left = SLOTS - FIRST_SHARED; left > 0; left--, slot++) {
    if (slot === SLOTS) slot = FIRST_SHARED;
    if ((!onlyUrgent || words[STATES + slot] === URGENT) && claim(words, slot, id)) return slot;
  }
  return 0;
}

/** Does a job, and notes whether the disk was slow. Both notes are hints, and so may race. */
export function perform(words: Int32Array, kernel: Kernel, slot: number): void {
  const at = slot * SLOT_BYTES;
  const slowness = words[SLOWNESS]!;
  if ((words[FINISHED]!++ & 7) !== 0 && slowness === 0) return void kernel.run(at);
  const start = performance.now();
  const calls = kernel.run(at);
  // Even from the cache, a buffer of records takes as long as a call for each 2 KiB of names.
  const allowed = SLOW_CALL_MS * (calls + (words[(at >> 2) + LENGTH]! >> 11));
  words[SLOWNESS] = performance.now() - start > allowed
    ? Math.min(slowness + Math.min(1 + (calls >> 2), SLOW), 8 * SLOW)
    : slowness >> 1;
}

/** Marks a job done. True if the owner should now get a message. */
function finish(words: Int32Array, slot: number): boolean {
  Atomics.store(words, STATES + slot, DONE);
  Atomics.notify(words, STATES + slot);
  if (Atomics.load(words, WANTED) <= 0) return false;
  if (Atomics.sub(words, WANTED, 1) > 1 && Atomics.load(words, QUEUED) > 0) return false;
  Atomics.store(words, WANTED, 0);
  return true;
}

function serveAny(words: Int32Array, kernel: Kernel, isExtra: boolean, wake: () => void): void {
  for (let last = FIRST_SHARED, idleSince = 0, needless = 0; needless < MOST_NEEDLESS;) {
    const slot = Atomics.load(words, QUEUED) > 0 ? claimNext(words, last, kernel.id, false) : 0;
    if (slot !== 0) {
      perform(words, kernel, last = slot);
      if (finish(words, slot)) wake();
      needless = isExtra && words[SLOWNESS] === 0 ? needless + 1 : 0;
      idleSince = 0;
    } else if (performance.now() - (idleSince ||= performance.now()) > LINGER_MS) {
      Atomics.add(words, SLEEPING, 1);
      const outcome = Atomics.wait(words, QUEUED, 0, IDLE_MS);
      Atomics.sub(words, SLEEPING, 1);
      if (outcome === "timed-out") return;
      idleSince = 0;
    }
  }
}

/** A stand-in leaves what is merely read ahead, or one hung walk would take every thread. */
function serveUrgent(words: Int32Array, kernel: Kernel, wake: () => void): void {
  while (true) {
    const bell = Atomics.load(words, BELL);
    const slot = claimNext(words, FIRST_SHARED, kernel.id, true);
    if (slot !== 0) {
      perform(words, kernel, slot);
      finish(words, slot);
      wake();
    } else if (Atomics.wait(words, BELL, bell, IDLE_MS) === "timed-out") return;
  }
}

/** The life of helper number `index`. */
export function serve(
  words: Int32Array,
  kernel: Kernel,
  { index, cores }: { index: number; cores: number },
  wake: () => void,
): void {
  spareOptimizer(serveAny, claimNext, claim, perform, finish, ...kernel.hotCode ?? []);
  Atomics.store(words, THREAD_IDS + index, kernel.id);
  if (index >= MOST_REGULAR) serveUrgent(words, kernel, wake);
  else {
    Atomics.add(words, SERVING, 1);
    serveAny(words, kernel, index >= cores, wake);
    Atomics.sub(words, SERVING, 1);
  }
  Atomics.store(words, THREAD_IDS + index, RETIRED);
  wake();
}

/** Whether stats that began at `start` are so slow that other threads should get the rest. */
export function isWorthSharing(start: number, done: number, count: number): boolean {
  return count - done > 32 && done > 0 && (done & 3) === 0 &&
    performance.now() - start > SLOW_CALL_MS * (done + 2);
}
