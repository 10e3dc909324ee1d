// The steps that make a call fail: a read that the storage refuses, and rights that are taken away.

import assert from "node:assert/strict";
import type { Batch, DirHandle, FileHandle } from "../../lib/core/backend.ts";
import { codeOf } from "../../lib/core/dir_error.ts";
import type { ErrorCode } from "../../lib/core/error_codes.ts";
import { ignore } from "../../lib/core/steps.ts";
import { batchesOf, call, formOf, outcomeOf, withHandle } from "../direct.ts";
import type { Context } from "../row.ts";
import { checkContents, checkListing, chunksOf, mayRefuse } from "./answers.ts";
import { chmod } from "./changes.ts";
import { callText } from "./questions.ts";
import { split } from "./tree.ts";
import { quoted, type Step, type Trial } from "./trial.ts";

/** Whether a call fails with the code. Any other failure is the backend's fault. */
async function failsWith(code: ErrorCode, work: Promise<unknown>, what: string): Promise<boolean> {
  const outcome = await outcomeOf(work, () => "an answer");
  if (outcome !== "an answer") assert.equal(outcome, `fails with ${code}`, what);
  return outcome !== "an answer";
}

function listing({ context }: Trial, path: string): Promise<Batch[]> {
  return withHandle(context, path, true, (handle) => batchesOf(context, handle));
}

/**
 * Makes the first read of a directory fail, or with `isLate` the second. After a rewind, the same
 * handle must give everything.
 */
export function failListing(
  context: Context,
  path: string,
  code: ErrorCode,
  isLate: boolean,
): Step {
  const inject = `failRead(${quoted(path)}, "${code}")`;
  const open = callText(context, "open", path, false);
  const start = isLate ? `${open}, ${formOf(context, "read")}(), ${inject}` : `${inject}, ${open}`;
  const text = `${start}, read to its end`;
  async function run(trial: Trial): Promise<void> {
    const { fixture } = trial.context;
    const directory = trial.tree.at(path);
    if (directory?.type !== "directory" || mayRefuse(trial, text, directory)) return;
    const whole = trial.whole(path);
    let hasFailed = false;
    async function read(handle: DirHandle): Promise<void> {
      const first = isLate ? await call<Batch | null>(context, handle, "read") : undefined;
      if (isLate) fixture.failRead!(whole, code);
      const rest = first === null
        ? Promise.resolve([])
        : batchesOf(context, handle, first && [first]);
      hasFailed = await failsWith(code, rest, text);
      if (!hasFailed) return await checkListing(trial, directory!, await rest, text);
      await call(context, handle, "rewind");
      const again = await batchesOf(context, handle);
      await checkListing(trial, directory!, again, `${text}, and again after a rewind`);
    }
    if (!isLate) fixture.failRead!(whole, code);
    try {
      await withHandle(trial.context, whole, false, read);
    } catch (error) {
      // A backend that reads at the open fails there.
      if (isLate || hasFailed || codeOf(error) !== code) throw error;
      hasFailed = true;
    }
    // Where the first read had everything, the failure is still due.
    if (isLate && !hasFailed) await failsWith(code, listing(trial, whole), text);
    else assert.equal(hasFailed ? "a failure" : "the whole listing", "a failure", text);
  }
  return { text, run };
}

/**
 * Makes a read of a file fail. It is not known whether the fixture can, so the whole contents pass
 * as well as the failure. The file must not be read again, since the failure may still be due.
 */
export function failFile(
  context: Context,
  path: string,
  code: ErrorCode,
  way: "readFile" | "first read" | "second read",
): Step {
  const inject = `failRead(${quoted(path)}, "${code}")`;
  const open = callText(context, "openFile", path, false);
  const text = {
    "readFile": `${inject}, ${callText(context, "readFile", path)}`,
    "first read": `${inject}, ${open}, read to its end`,
    "second read": `${open}, ${formOf(context, "read")}(), ${inject}, read to its end`,
  }[way];
  async function run(trial: Trial): Promise<void> {
    const { fixture, backend } = trial.context;
    const file = trial.tree.at(path);
    if (file?.type !== "file") return;
    const whole = trial.whole(path);
    function inject(): void {
      try {
        fixture.failRead!(whole, code);
      } catch {
        // This fixture takes only a directory.
      }
    }
    async function read(): Promise<Uint8Array[]> {
      if (way !== "second read") inject();
      if (way === "readFile") return [await call<Uint8Array>(context, backend, "readFile", whole)];
      const handle = await call<FileHandle>(context, backend, "openFile", whole, false);
      return await chunksOf(trial, handle, way === "second read" ? inject : undefined);
    }
    const chunks = read();
    if (await failsWith(code, chunks, text)) return;
    checkContents(file, await chunks, text);
    if (way === "first read") trial.notes.add("the fixture cannot make the read of a file fail");
    // A fixture that does not heed the path would fail the next listing.
    await listing(trial, trial.whole(split(path)[0])).catch(ignore);
  }
  return { text, run };
}

/** Takes all rights to an object away, asks some questions without them, and gives them back. */
export function withoutRights(path: string, questions: readonly Step[]): Step {
  const [take, giveBack] = [chmod(path, 0), chmod(path, 0o755)];
  async function run(trial: Trial): Promise<void> {
    const { context: { fixture }, tree } = trial;
    const inode = tree.at(path);
    if (inode?.type !== "file" && inode?.type !== "directory") return;
    await take.run(trial);
    tree.forbidden = inode;
    await fixture.unprivileged!(async () => {
      for (const question of questions) await question.run(trial);
    });
    tree.forbidden = undefined;
    await giveBack.run(trial);
  }
  const asked = questions.map(({ text }) => text).join("; ");
  return { text: `${take.text}; unprivileged: ${asked}; ${giveBack.text}`, run };
}
