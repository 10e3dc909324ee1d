// `Deno.readDirSync` takes a failed read for the end of the directory. `Deno.readDir` reports it.
// So a sync listing that has the shape of a cut one is counted again, by `Deno.readDir` on a
// helper thread. A server's listing may be cut anywhere, and so is always counted. On a local
// disk, a read that fails after the kernel gave part of a buffer goes unnoticed. Off Linux the buffers
// differ, and a listing is counted unless the directory's link count vouches for it.

import type { RawStats } from "../../core/backend.ts";
import { codeOf } from "../../core/dir_error.ts";
import { latin1, linuxRecordLength } from "../../core/names.ts";
import { COUNTER } from "../helper/texts.ts";
import { hasNoDevice } from "../host/devices.ts";
import { denoGrants, host, machine } from "../host/runtime.ts";
import { hostFault } from "../host/errors.ts";
import { hasRoomForThread, type SystemFiles } from "../pool/room.ts";
import { expectSpare, startThread, type Thread, THREAD_DESCRIPTORS } from "../pool/thread.ts";
import { vouchesFor } from "../portable/directory_size.ts";
import {
  ASKED,
  BEGUN,
  COUNTED,
  FAILED,
  FORBIDDEN,
  IDLE_MS,
  RETIRED,
  STATE,
  TEXT,
  VALUE,
} from "./counter.ts";

/** glibc's buffer for getdents64, the longest record, and the two dot entries. */
const BUFFER = 32768, RECORD_MAX = 280, DOT_RECORDS = 48;
/** How long the helper may take to begin. Once it has, the disk sets the pace. */
const START_MS = 30_000;
/** The room for a path. */
const TEXT_BYTES = 3 * 32768;

/** Whether a listing is empty, may be a server's, or ends where a buffer would have been full. */
export function mayBeCut(
  batches: readonly (readonly string[])[],
  stats: RawStats | undefined,
): boolean {
  const { os } = machine();
  if (batches.length === 0) return true;
  if (os === "win32") return false;
  if (os !== "linux") return !vouchesFor(stats, batches.reduce((sum, it) => sum + it.length, 0));
  // To tell a server's file system from tmpfs, overlayfs and Btrfs takes more than read permission.
  if (hasNoDevice(stats?.dev ?? 0n)) return true;
  // The dots may have come anywhere, so fill buffers both with them first and without them.
  let early = DOT_RECORDS, late = 0, lead = 0;
  for (const names of batches) {
    for (const name of names) {
      const record = linuxRecordLength(name);
      early += record;
      late += record;
      lead += Number(early > BUFFER) - Number(late > BUFFER);
      if (early > BUFFER) early = record;
      if (late > BUFFER) late = record;
    }
  }
  return lead !== 0 || early > BUFFER - RECORD_MAX;
}

let helper: { thread: Thread; words: Int32Array; text: Uint8Array } | undefined;
let failedAt = -Infinity;

/** The limits are in /proc, which takes --allow-all. Deno does not prompt for that. */
const SYSTEM_FILES: SystemFiles = {
  readText: (path) => latin1(host.Deno!.readFileSync(path)),
  list: (path) => [...host.Deno!.readDirSync(path)].map(({ name }) => name),
};

/** Throws where the machine cannot afford a thread. */
function start(path: string): NonNullable<typeof helper> {
  // Windows counts no descriptors, and Deno cannot open a directory there.
  if (machine().os !== "win32") {
    expectSpare(THREAD_DESCRIPTORS, () => host.Deno!.openSync(path), (file) => file.close());
  }
  const seesLimits = machine().os === "linux" && denoGrants("read");
  if (seesLimits && !hasRoomForThread(SYSTEM_FILES)) throw new Error("no room for a thread");
  const memory = new SharedArrayBuffer(TEXT + TEXT_BYTES);
  const thread = startThread(COUNTER, { message(): void {}, death(): void {} });
  thread.send(memory);
  return { thread, words: new Int32Array(memory, 0, 4), text: new Uint8Array(memory, TEXT) };
}

/** Gives the state that the request ends in. */
function ask(words: Int32Array): number {
  if (Atomics.exchange(words, STATE, ASKED) === RETIRED) return RETIRED;
  Atomics.notify(words, STATE);
  const deadline = performance.now() + START_MS;
  // To be woken proves nothing: the notify for the last answer may come only now.
  while (true) {
    const state = Atomics.load(words, STATE);
    const left = state === BEGUN ? Infinity : state === ASKED ? deadline - performance.now() : 0;
    if (left <= 0) return state;
    Atomics.wait(words, STATE, state, left);
  }
}

/** The number of entries that `Deno.readDir` finds. Throws what it throws. Undefined without a helper. */
export function recount(path: string): number | undefined {
  const isFresh = !helper;
  if (isFresh && Math.abs(performance.now() - failedAt) < IDLE_MS) return undefined;
  try {
    helper ??= start(path);
  } catch (error) {
    // A directory that has gone says nothing of the machine.
    if (codeOf(hostFault(error)) !== "ENOENT") failedAt = performance.now();
    return undefined;
  }
  const { thread, words, text } = helper;
  const spelled = new TextEncoder().encode(path);
  text.set(spelled);
  words[VALUE] = spelled.length;
  const state = ask(words);
  if (state === COUNTED) return words[VALUE]!;
  if (state === FAILED) {
    throw hostFault(new Error(new TextDecoder().decode(text.slice(0, words[VALUE]))));
  }
  thread.stop();
  helper = undefined;
  // A thread has the permissions of the moment when it started.
  if (state === RETIRED || (state === FORBIDDEN && !isFresh)) return recount(path);
  failedAt = performance.now();
  return undefined;
}
