// The steps on handles that stay open while the tree changes, and the count of what is open.

import assert from "node:assert/strict";
import { sleep } from "../../lib/backends/host/event_loop.ts";
import type { Batch, DirHandle } from "../../lib/core/backend.ts";
import { codeOf } from "../../lib/core/dir_error.ts";
import { isUnicode } from "../../lib/core/names.ts";
import { call, expectSame, formOf, MOST_BATCHES } from "../direct.ts";
import type { Context } from "../row.ts";
import { checkBatch } from "../shape.ts";
import { checkType } from "./answers.ts";
import { callText, checkStatsAt } from "./questions.ts";
import { type Inode, isWithin } from "./tree.ts";
import { quoted, type Step, type Stream, type Trial } from "./trial.ts";

function atStart(directory: Inode): Omit<Stream, "path" | "handle" | "directory"> {
  const untouched = new Set(directory.children.keys());
  return { untouched, touched: new Set(), given: new Set(), isAtEnd: false };
}

/** Tells the streams on a directory that a name has come or gone. */
export function touchName({ streams }: Trial, directory: Inode, name: string): void {
  for (const stream of streams.values()) {
    if (stream.directory !== directory) continue;
    stream.untouched.delete(name);
    stream.touched.add(name);
  }
}

async function close(trial: Trial, id: string): Promise<void> {
  const { handle } = trial.streams.get(id)!;
  trial.streams.delete(id);
  await call(trial.context, handle, "close");
}

/** Closes the streams in a directory that is about to move or go, where backends may differ. */
export async function closeWithin(trial: Trial, directory: string): Promise<void> {
  for (const [id, { path }] of trial.streams) if (isWithin(path, directory)) await close(trial, id);
}

async function readOnce({ context }: Trial, stream: Stream, what: string): Promise<void> {
  const { handle, directory, untouched, touched, given } = stream;
  let batch: Batch | null;
  try {
    batch = await call<Batch | null>(context, handle, "read");
  } catch (error) {
    stream.isAtEnd = true;
    const mayRefuse = !context.backend.capabilities.losslessNames &&
      ![...untouched, ...touched].every(isUnicode);
    if (codeOf(error) === "EILSEQ" && mayRefuse) return;
    throw error;
  }
  if (batch !== null) checkBatch(batch, what);
  for (const [index, name] of batch?.names.entries() ?? []) {
    if (touched.has(name)) continue;
    const isDue = untouched.has(name) && !given.has(name);
    if (!isDue) expectSame([name], [], `the names from ${what}`);
    checkType(directory.children.get(name)!, batch!, index, what);
    given.add(name);
  }
  stream.isAtEnd = batch === null || batch.last === true;
  if (!stream.isAtEnd) return;
  const lasting = [...given].filter((name) => untouched.has(name));
  expectSame(lasting, [...untouched], `the names that were there all the while, from ${what}`);
}

function onStream(
  id: string,
  text: string,
  body: (trial: Trial, stream: Stream) => Promise<void>,
): Step {
  return {
    text,
    async run(trial): Promise<void> {
      const stream = trial.streams.get(id);
      if (stream) await body(trial, stream);
    },
  };
}

export function openStream(context: Context, id: string, path: string): Step {
  return {
    text: `${id} = ${callText(context, "open", path, false)}`,
    async run(trial): Promise<void> {
      const directory = trial.tree.at(path);
      if (directory?.type !== "directory") return;
      const { backend } = trial.context;
      const handle = await call<DirHandle>(context, backend, "open", trial.whole(path), false);
      trial.streams.set(id, { path, handle, directory, ...atStart(directory) });
    },
  };
}

export function readStream(context: Context, id: string): Step {
  const text = `${id}.${formOf(context, "read")}()`;
  return onStream(id, text, async (trial, stream) => {
    if (!stream.isAtEnd) await readOnce(trial, stream, text);
  });
}

export function finishStream(context: Context, id: string): Step {
  const text = `${id}.${formOf(context, "read")}(), to the end`;
  return onStream(id, text, async (trial, stream) => {
    for (let count = 0; !stream.isAtEnd; count++) {
      assert.ok(count < MOST_BATCHES, `the batches from ${text} come to an end`);
      await readOnce(trial, stream, text);
    }
  });
}

export function rewindStream(context: Context, id: string): Step {
  return onStream(id, `${id}.${formOf(context, "rewind")}()`, async (_, stream) => {
    await call(context, stream.handle, "rewind");
    Object.assign(stream, atStart(stream.directory));
  });
}

export function statOnStream(context: Context, id: string, name: string, follow: boolean): Step {
  return onStream(
    id,
    `statAt and ${callText(context, "statMany", [name], follow)} on ${id}`,
    (trial, { handle, path }) => checkStatsAt(trial, handle, path, [name], follow, id),
  );
}

export function closeStream(context: Context, id: string): Step {
  return onStream(id, `${id}.${formOf(context, "close")}()`, (trial) => close(trial, id));
}

/** Checks that no more is open than the sequence holds. A close may still be under way. */
export function countOpen(path: string): Step {
  const text = `countDescriptors(${quoted(path)})`;
  async function run(trial: Trial): Promise<void> {
    const { fixture } = trial.context;
    const type = trial.tree.at(path)?.type;
    if (type !== "file" && type !== "directory") return;
    const count = (): number => fixture.countDescriptors?.(trial.whole(path)) ?? 0;
    // A backend that rewinds by opening anew may hold two for a stream.
    const most = 2 * trial.streams.size;
    let open = count();
    for (let pause = 1; pause < 500 && open > most; pause *= 2) {
      await sleep(pause);
      open = count();
    }
    if (open > most) assert.equal(open, trial.streams.size, text);
  }
  return { text, run };
}
