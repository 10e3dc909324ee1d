// The program of the thread that counts a directory for recount.ts, and the memory that they share.

import { type DenoDirEntry, host } from "../host/runtime.ts";

/** The words of a request and its answer. The path, or the text of an error, begins at byte TEXT. */
export const STATE = 0, VALUE = 1, TEXT = 16;
/** The values of STATE. */
export const ASKED = 1, BEGUN = 2, COUNTED = 3, FAILED = 4, FORBIDDEN = 5, RETIRED = 6;
/** The thread ends after so long without a request. */
export const IDLE_MS = 1000;

/** Waits for a request. False if the thread has retired instead. */
function awaitRequest(words: Int32Array): boolean {
  while (true) {
    const seen = Atomics.load(words, STATE);
    if (seen === ASKED) return true;
    const isIdle = Atomics.wait(words, STATE, seen, IDLE_MS) === "timed-out";
    if (isIdle && Atomics.compareExchange(words, STATE, seen, RETIRED) === seen) return false;
  }
}

/** Writes the answer's value and text, and gives its state. */
async function answer(words: Int32Array, text: Uint8Array): Promise<number> {
  const Deno = host.Deno!;
  const path = new TextDecoder().decode(text.slice(0, words[VALUE]));
  let entries: AsyncIterator<DenoDirEntry> | undefined;
  try {
    if (Deno.permissions.querySync({ name: "read", path }).state !== "granted") return FORBIDDEN;
    entries = Deno.readDir(path)[Symbol.asyncIterator]();
    words[VALUE] = 0;
    while (!(await entries.next()).done) words[VALUE]++;
    return COUNTED;
  } catch (error) {
    try {
      // Deno leaves the directory open after a failed read.
      await entries?.return?.();
    } catch { /* The first failure is the one to tell. */ }
    const message = new TextEncoder().encode((error as Error).message).subarray(0, 200);
    text.set(message);
    words[VALUE] = message.length;
    return FAILED;
  }
}

export async function serveCounts(memory: SharedArrayBuffer): Promise<void> {
  const words = new Int32Array(memory);
  while (awaitRequest(words)) {
    Atomics.store(words, STATE, BEGUN);
    Atomics.store(words, STATE, await answer(words, new Uint8Array(memory, TEXT)));
    Atomics.notify(words, STATE);
  }
}
