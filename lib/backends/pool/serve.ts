// What any thread does with the jobs in the shared memory, and the life of a helper.
//
// No job is ever left without a helper, by this rule. An idle helper first sets its flag to LEAVING,
// and then listens to the bell once more. The owner first rings the bell, and then reads the flags.
// So one of them sees the other. Whoever then swaps the flag first decides: the helper stays, or the
// owner counts it as gone and starts another.

import { spareOptimizer } from "../host/optimizer.ts";
import {
  BELL,
  COUNT,
  DONE,
  END,
  ERRNO,
  FINISHED,
  FIRST_ROW,
  FIRST_SHARED,
  FLAGS,
  FOUND,
  KEEP_FIRST,
  type Kernel,
  LEAVING,
  MOST_REGULAR,
  NEEDED,
  NEXT,
  OP,
  OUTPUT,
  PATH_LENGTH,
  ROW_ROOM,
  ROW_WORDS,
  ROWS,
  SCAN,
  SLOT_BYTES,
  SLOTS,
  SLOW,
  SLOW_CALL_MS,
  SLOWNESS,
  START,
  STARTING,
  STAT_BYTES,
  STATES,
  STATTED,
  URGENT,
  WAITING,
  WANTED,
} from "./layout.ts";

/** To sleep and be woken costs as much as several calls, so a helper lingers first. */
const LINGER_MS = 0.05;
/** A helper ends if it has not been needed for so long. That is also how it follows its owner. */
const IDLE_MS = 1000;
/** The first may stay for so long, since to start one takes longer than a small listing does. */
const KEPT_MS = 60_000;

/** Takes the job in a slot for thread `id`, if it waits. It may turn urgent meanwhile, never back. */
export function claim(words: Int32Array, slot: number, id: number): boolean {
  return Atomics.compareExchange(words, STATES + slot, WAITING, id) === WAITING ||
    Atomics.compareExchange(words, STATES + slot, URGENT, id) === URGENT;
}

/**
 * Does the rows of a job, one at least. It stops when the slot is full, when the disk turns slow,
 * and when the owner takes the rest away, as it does from behind a call that hangs.
 */
export function perform(words: Int32Array, kernel: Kernel, slot: number): void {
  const head = slot * SLOT_BYTES >> 2;
  const last = (slot + 1) * SLOT_BYTES - ROW_ROOM;
  const wasSlow = words[SLOWNESS]! >= SLOW;
  let out = slot * SLOT_BYTES + OUTPUT;
  let before = performance.now();
  do {
    const index = Atomics.add(words, head + NEXT, 1);
    if (index >= words[head + ROWS]!) return;
    const row = head + FIRST_ROW + index * ROW_WORDS;
    words[row + START] = words[row + END] = out;
    words[row + ERRNO] =
      words[row + COUNT] =
      words[row + STATTED] =
      words[row + FOUND] =
        0;
    kernel.run(row);
    out = words[row + END]! + words[row + STATTED]! * STAT_BYTES + 7 & ~7;
    const now = performance.now();
    if (now - before > SLOW_CALL_MS || words[SLOWNESS] !== 0) noteSpeed(words, row, now - before);
    before = now;
  } while (out <= last && (wasSlow || words[SLOWNESS]! < SLOW));
}

/** The note is a hint, and so may race. */
function noteSpeed(words: Int32Array, row: number, ms: number): void {
  // Even from the cache, a listing takes as long as a system call for each 2 KiB, and a path
  // for each 128 bytes.
  const calls = (words[row + OP] === SCAN ? 3 : 1) + words[row + STATTED]! +
    (words[row + END]! - words[row + START]! >> 11) + (words[row + PATH_LENGTH]! >> 7);
  const slowness = words[SLOWNESS]!;
  if (ms > SLOW_CALL_MS * calls) words[SLOWNESS] = Math.min(slowness + 1 + (calls >> 2), 8 * SLOW);
  else if (slowness > 0) words[SLOWNESS] = slowness >> 1;
}

/** Whether stats that began at `start` are so slow that other threads should get the rest. */
export function isWorthSharing(start: number, done: number, count: number): boolean {
  return count - done > 32 && (done & 7) === 4 &&
    performance.now() - start > SLOW_CALL_MS * (done + 2);
}

/** A replacement leaves what is merely read ahead, or one hung walk would take every thread. */
function claimNext(words: Int32Array, slot: number, id: number, isReplacement: boolean): number {
  for (let left = SLOTS - FIRST_SHARED; left > 0; left--) {
    slot = slot + 1 === SLOTS ? FIRST_SHARED : slot + 1;
    const state = words[STATES + slot];
    const isOffered = state === URGENT || (state === WAITING && !isReplacement);
    if (isOffered && claim(words, slot, id)) return slot;
  }
  return 0;
}

/** Whether the bell rings before the helper has been idle for too long. */
function waitForBell(words: Int32Array, bell: number, idleMs: number): boolean {
  const until = performance.now() + LINGER_MS;
  while (performance.now() < until) if (Atomics.load(words, BELL) !== bell) return true;
  return Atomics.wait(words, BELL, bell, idleMs) !== "timed-out";
}

/** Marks as many helpers as needed as there are jobs running. Any helper may take any job. */
function markNeeded(words: Int32Array): void {
  let running = 0;
  for (let slot = FIRST_SHARED; slot < SLOTS; slot++) {
    if (words[STATES + slot]! > 0) words[NEEDED + running++] = 1;
  }
}

/** The life of helper number `index`. `wake` sends its owner a message. */
export function serve(words: Int32Array, kernel: Kernel, index: number, wake: () => void): void {
  const { id } = kernel;
  spareOptimizer([
    serve,
    waitForBell,
    markNeeded,
    claimNext,
    perform,
    noteSpeed,
    ...kernel.hotCode ?? [],
  ]);
  const flag = FLAGS + index;
  if (Atomics.compareExchange(words, flag, STARTING, id) !== STARTING) return;
  let neededAt = performance.now();

  const isNeeded = (): boolean => {
    if (Atomics.exchange(words, NEEDED + index, 0) !== 0) neededAt = performance.now();
    return index === 0 || performance.now() - neededAt < IDLE_MS;
  };

  for (let last = SLOTS - 1;;) {
    const idleMs = index === 0 && words[KEEP_FIRST] !== 0 ? KEPT_MS : IDLE_MS;
    const bell = Atomics.load(words, BELL);
    const slot = claimNext(words, last, id, index >= MOST_REGULAR);
    if (slot !== 0) {
      markNeeded(words);
      perform(words, kernel, slot);
      last = slot;
      Atomics.store(words, STATES + slot, DONE);
      Atomics.add(words, FINISHED, 1);
      Atomics.notify(words, FINISHED);
      if (Atomics.exchange(words, WANTED, 0) !== 0) wake();
    } else if (!isNeeded() || !waitForBell(words, bell, idleMs)) {
      Atomics.store(words, flag, LEAVING);
      if (Atomics.load(words, BELL) === bell) return wake();
      if (Atomics.compareExchange(words, flag, LEAVING, id) !== LEAVING) return;
    }
  }
}
