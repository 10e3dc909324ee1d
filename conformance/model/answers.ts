// Compares a backend's answers with the model.

import assert from "node:assert/strict";
import type { Batch, FileHandle, RawStats } from "../../lib/core/backend.ts";
import { codeOf } from "../../lib/core/dir_error.ts";
import { isUnicode } from "../../lib/core/names.ts";
import { call, expectSame, namesIn } from "../direct.ts";
import { checkBatch } from "../shape.ts";
import { checkIno, checkStats } from "./stats.ts";
import { type Destination, Inode } from "./tree.ts";
import { quoted, type Trial } from "./trial.ts";

/** An object, an errno, or undefined if the model has no answer. */
export type Wanted = Inode | string | undefined;

/** What a call that needs an object of one type, and the right to read it, should give. */
export function readable(
  { tree }: Trial,
  found: Destination,
  type: Inode["type"],
  refusal: (other: Inode) => string | undefined,
): Wanted {
  if (!(found instanceof Inode)) return found;
  if (found.type !== type) return found === tree.forbidden ? undefined : refusal(found);
  return found === tree.forbidden ? "EACCES" : found;
}

export function directoryAt(trial: Trial, path: string, follow: boolean): Wanted {
  return readable(trial, trial.tree.resolve(path, follow), "directory", () => "ENOTDIR");
}

/** Whether a backend that cannot express bytes may say so, in place of what is wanted. */
export function mayRefuse({ context }: Trial, what: string, wanted: Wanted): boolean {
  if (context.backend.capabilities.losslessNames) return false;
  // In `what`, such a byte is an escape.
  if (/\\udc[89a-f]/.test(what)) return true;
  if (!(wanted instanceof Inode)) return false;
  // U+FFFD in a target cannot be told from a byte that was replaced. A name can be looked up.
  const { target, children } = wanted;
  return target.includes("\ufffd") || ![target, ...children.keys()].every(isUnicode);
}

/** Makes a call, unless the model has no answer. It must fail with the errno, or pass `check`. */
export async function expectAnswer<T>(
  trial: Trial,
  what: string,
  wanted: Wanted,
  ask: () => Promise<T>,
  check: (inode: Inode, answer: T) => void | Promise<void>,
): Promise<void> {
  if (wanted === undefined) return;
  const wantedOutcome = wanted instanceof Inode ? "an answer" : `fails with ${wanted}`;
  let answer: T;
  try {
    answer = await ask();
  } catch (error) {
    if (error instanceof assert.AssertionError) throw error;
    const isRefusal = codeOf(error) === "EILSEQ" || codeOf(error) === "ECONVERT";
    if (isRefusal && mayRefuse(trial, what, wanted)) return;
    assert.equal(`fails with ${codeOf(error) ?? error}`, wantedOutcome, what);
    return;
  }
  assert.equal("an answer", wantedOutcome, what);
  await check(wanted as Inode, answer);
}

/** Checks one of several stats, which is an error where that name has failed. */
export function expectStatsOrError(
  trial: Trial,
  what: string,
  wanted: Wanted,
  given: RawStats | Error,
): Promise<void> {
  const ask = (): Promise<RawStats> =>
    "ino" in Object(given) ? Promise.resolve(given as RawStats) : Promise.reject(given);
  return expectAnswer(trial, what, wanted, ask, (inode, it) => checkStats(trial, inode, it, what));
}

export function checkType(inode: Inode, batch: Batch, index: number, what: string): void {
  const type = batch.types[index];
  if (type === inode.type || type === "unknown") return;
  assert.equal(type, inode.type, `the type of ${quoted(batch.names[index]!)} from ${what}`);
}

/** Checks all the batches of a directory that has not changed since it was opened. */
export async function checkListing(
  trial: Trial,
  directory: Inode,
  batches: readonly Batch[],
  what: string,
): Promise<void> {
  for (const batch of batches) checkBatch(batch, what);
  expectSame(namesIn(batches), [...directory.children.keys()], `the names from ${what}`);
  for (const batch of batches) {
    for (const [index, name] of batch.names.entries()) {
      const inode = directory.children.get(name)!;
      checkType(inode, batch, index, what);
      if (batch.ino && inode.known.ino) {
        checkIno(inode, batch.ino(index), `Batch.ino of ${quoted(name)} in ${what}`);
      }
      const stats = batch.stats?.[index];
      if (stats) {
        await expectStatsOrError(trial, `Batch.stats of ${quoted(name)} in ${what}`, inode, stats);
      }
    }
  }
}

/** Reads a file to its end and closes it. `between` runs after the first chunk. */
export async function chunksOf(
  { context }: Trial,
  file: FileHandle,
  between?: () => void,
): Promise<Uint8Array[]> {
  const chunks: Uint8Array[] = [];
  try {
    for (let chunk; (chunk = await call<Uint8Array | null>(context, file, "read")) !== null;) {
      assert.ok(chunks.push(chunk) < 1e6, "the reads of a file come to null");
      if (chunks.length === 1) between?.();
    }
  } finally {
    await call(context, file, "close");
  }
  return chunks;
}

export function checkContents({ contents }: Inode, chunks: Uint8Array[], what: string): void {
  let offset = 0;
  for (const chunk of chunks) {
    assert.ok(ArrayBuffer.isView(chunk), `${what} gave ${typeof chunk}, and must give bytes`);
    const length = Math.min(chunk.length, contents.length - offset);
    for (let i = 0; i < length; i++) {
      if (chunk[i] === contents[offset + i]) continue;
      assert.equal(chunk[i], contents[offset + i], `byte ${offset + i} from ${what}`);
    }
    offset += chunk.length;
  }
  assert.equal(offset, contents.length, `the number of bytes from ${what}`);
}
