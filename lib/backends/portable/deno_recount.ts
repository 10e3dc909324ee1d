// `Deno.readDirSync` takes a failed read for the end of the directory. `Deno.readDir` reports it.
// So a sync listing that has the shape of a cut one is counted again, by `Deno.readDir` on a
// helper thread. A read that fails after the kernel gave part of a buffer leaves no such shape.

import { fault } from "../../core/dir_error.ts";
import { linuxRecordLength } from "../../core/names.ts";
import { type DenoApi, machine } from "../host.ts";
import { hostFault } from "../host_error.ts";
import { startThread, type Thread } from "../thread.ts";

/** glibc's buffer for getdents64, the longest record, and the two dot entries. */
const BUFFER = 32768, RECORD_MAX = 280, DOT_RECORDS = 48;
/** How long the helper may take to begin. Once it has, the disk sets the pace. */
const START_MS = 30_000;

/** Whether a listing is empty, or ends where a buffer would have been full. */
export function mayBeCut(batches: readonly (readonly string[])[]): boolean {
  if (batches.length === 0) return true;
  if (machine().os !== "linux") return false;
  // The dots may have come anywhere, so fill buffers both with them first and without them.
  let early = DOT_RECORDS, late = 0, lead = 0;
  for (const names of batches) {
    for (const name of names) {
      const record = linuxRecordLength(name);
      if ((early += record) > BUFFER) early = record, lead++;
      if ((late += record) > BUFFER) late = record, lead--;
    }
  }
  return lead !== 0 || early > BUFFER - RECORD_MAX;
}

// The words of an answer, and its states. The text of an error follows the words.
const STATE = 0, VALUE = 1, TEXT = 8;
const BEGUN = 1, COUNTED = 2, FAILED = 3, FORBIDDEN = 4;

/** Runs on the helper, as text, so it spells the constants out. */
async function count({ path, answer }: { path: string; answer: SharedArrayBuffer }): Promise<void> {
  const { Deno } = globalThis as unknown as { Deno: DenoApi };
  const words = new Int32Array(answer, 0, 2);
  let state = 2;
  Atomics.store(words, 0, 1);
  try {
    if (Deno.permissions.querySync({ name: "read", path }).state !== "granted") state = 4;
    else for await (const _ of Deno.readDir(path)) words[1]!++;
  } catch (error) {
    const text = new TextEncoder().encode((error as Error).message).subarray(0, 200);
    new Uint8Array(answer).set(text, 8);
    words[1] = text.length;
    state = 3;
  }
  Atomics.store(words, 0, state);
  Atomics.notify(words, 0);
}

let helper: Thread | undefined;

/** The number of entries that `Deno.readDir` finds. Throws what it throws. */
export function recount(path: string): number {
  const isFresh = helper === undefined;
  helper ??= startThread(String(count), { message(): void {}, death: () => helper = undefined });
  const answer = new SharedArrayBuffer(256);
  const words = new Int32Array(answer, 0, 2);
  helper.send({ path, answer });
  Atomics.wait(words, STATE, 0, START_MS);
  Atomics.wait(words, STATE, BEGUN);
  const state = Atomics.load(words, STATE);
  if (state === COUNTED) return words[VALUE]!;
  if (state === FAILED) {
    const text = new Uint8Array(answer).slice(TEXT, TEXT + words[VALUE]!);
    throw hostFault(new Error(new TextDecoder().decode(text)));
  }
  helper.stop();
  helper = undefined;
  // A thread has the permissions of the moment when it started.
  if (state === FORBIDDEN && !isFresh) return recount(path);
  throw fault("EIO", "the helper thread that checks Deno.readDirSync did not answer");
}
