// The steps that change nothing: each makes one call of the contract, and checks its whole answer.

import assert from "node:assert/strict";
import type {
  Batch,
  Child,
  ChildRequest,
  DirHandle,
  FileHandle,
  RawStats,
} from "../../lib/core/backend.ts";
import { notAFile } from "../../lib/core/contents.ts";
import { codeOf } from "../../lib/core/dir_error.ts";
import { isUnicode } from "../../lib/core/names.ts";
import { batchesOf, call, formOf, has, withHandle } from "../direct.ts";
import type { Context } from "../row.ts";
import {
  checkContents,
  checkListing,
  chunksOf,
  directoryAt,
  expectAnswer,
  expectStatsOrError,
  readable,
  type Wanted,
} from "./answers.ts";
import { checkIno, checkStats } from "./stats.ts";
import { Inode, join, split } from "./tree.ts";
import { quoted, type Step, type Trial } from "./trial.ts";

/** A call as source text, in the mode of the run. */
export function callText(context: Context, method: string, ...args: unknown[]): string {
  const show = (value: unknown): string => {
    if (Array.isArray(value)) {
      return `[${value.slice(0, 5).map(show).join(", ")}${value.length > 5 ? ", …" : ""}]`;
    }
    return typeof value === "string" ? quoted(value) : String(value);
  };
  return `${formOf(context, method)}(${args.map(show).join(", ")})`;
}

export function stat(context: Context, path: string, follow: boolean): Step {
  const text = callText(context, "stat", path, follow);
  const run = (trial: Trial): Promise<void> =>
    expectAnswer(
      trial,
      text,
      trial.tree.resolve(path, follow),
      () => call<RawStats>(context, trial.context.backend, "stat", trial.whole(path), follow),
      (inode, stats) => checkStats(trial, inode, stats, text),
    );
  return { text, run };
}

export function list(context: Context, path: string, once: boolean): Step {
  const text = `${callText(context, "open", path, once)}, read to its end`;
  async function run(trial: Trial): Promise<void> {
    const wanted = directoryAt(trial, path, true);
    const read = async (handle: DirHandle): Promise<Batch[]> => {
      // The open must fail, and not the first read.
      if (!(wanted instanceof Inode)) return [];
      if (handle.dots?.ino) checkIno(wanted, handle.dots.ino(0), `dots.ino(0) of ${text}`);
      return await batchesOf(context, handle);
    };
    await expectAnswer(
      trial,
      text,
      wanted,
      () => withHandle(trial.context, trial.whole(path), once, read),
      (directory, batches) => checkListing(trial, directory, batches, text),
    );
  }
  return { text, run };
}

export function openFile(context: Context, path: string, follow: boolean): Step {
  const text = `${callText(context, "openFile", path, follow)}, read to its end`;
  async function run(trial: Trial): Promise<void> {
    const { backend } = trial.context;
    const refusal = ({ type }: Inode): string | undefined => String(codeOf(notAFile(type)));
    const wanted = readable(trial, trial.tree.resolve(path, follow), "file", refusal);
    const read = async (): Promise<Uint8Array[]> => {
      const file = await call<FileHandle>(context, backend, "openFile", trial.whole(path), follow);
      if (wanted instanceof Inode) return await chunksOf(trial, file);
      await call(context, file, "close");
      return [];
    };
    await expectAnswer(trial, text, wanted, read, (file, it) => checkContents(file, it, text));
  }
  return { text, run };
}

export function readFile(context: Context, path: string): Step {
  const text = callText(context, "readFile", path);
  const run = (trial: Trial): Promise<void> =>
    expectAnswer(
      trial,
      text,
      // The core reads only what it knows to be a regular file.
      readable(trial, trial.tree.resolve(path, true), "file", () => undefined),
      () => call<Uint8Array>(context, trial.context.backend, "readFile", trial.whole(path)),
      (file, bytes) => checkContents(file, [bytes], text),
    );
  return { text, run };
}

export function readLink(context: Context, path: string): Step {
  const text = callText(context, "readLink", path);
  const run = (trial: Trial): Promise<void> =>
    expectAnswer(
      trial,
      text,
      readable(trial, trial.tree.resolve(path, false), "symlink", () => "EINVAL"),
      () => call<string>(context, trial.context.backend, "readLink", trial.whole(path)),
      ({ target }, given) => assert.equal(given, target, text),
    );
  return { text, run };
}

/** Asks a handle on `directory` for the stats of some names, in both ways that it may have. */
export async function checkStatsAt(
  trial: Trial,
  handle: DirHandle,
  directory: string,
  names: readonly string[],
  follow: boolean,
  ofWhat: string,
): Promise<void> {
  const { context, tree } = trial;
  const wantedFor = (name: string): Wanted => tree.resolve(join(directory, name), follow);
  for (const name of has(context, handle, "statAt") ? names.slice(0, 2) : []) {
    const what = `${callText(context, "statAt", name, follow)} on ${ofWhat}`;
    await expectAnswer(
      trial,
      what,
      wantedFor(name),
      () => call<RawStats>(context, handle, "statAt", name, follow),
      (inode, stats) => checkStats(trial, inode, stats, what),
    );
  }
  if (!has(context, handle, "statMany")) return;
  const entries = names.filter((name) => name !== "");
  const what = `${callText(context, "statMany", entries, follow)} on ${ofWhat}`;
  const results = await call<(RawStats | Error)[]>(context, handle, "statMany", entries, follow);
  assert.equal(results.length, entries.length, `the number of results of ${what}`);
  for (const [i, name] of entries.entries()) {
    await expectStatsOrError(trial, `result ${i} of ${what}`, wantedFor(name), results[i]!);
  }
}

/** Runs `body` on a handle, if the path leads to a directory that the backend can open. */
async function onDirectory(
  trial: Trial,
  path: string,
  once: boolean,
  body: (handle: DirHandle) => Promise<void>,
): Promise<void> {
  const { context } = trial;
  if (!(directoryAt(trial, path, true) instanceof Inode)) return;
  if (!isUnicode(path) && !context.backend.capabilities.losslessNames) return;
  await withHandle(context, trial.whole(path), once, body);
}

export function statsAt(
  context: Context,
  directory: string,
  names: readonly string[],
  follow: boolean,
  once: boolean,
): Step {
  const opened = callText(context, "open", directory, once);
  return {
    text: `statAt and ${callText(context, "statMany", names, follow)} on ${opened}`,
    run: (trial) =>
      onDirectory(
        trial,
        directory,
        once,
        (handle) => checkStatsAt(trial, handle, directory, names, follow, opened),
      ),
  };
}

async function batchesOfChild(trial: Trial, { handle, batch }: Child): Promise<Batch[]> {
  const first = batch ? [batch] : [];
  if (!handle) return first;
  try {
    return batch ? await batchesOf(trial.context, handle, first) : [];
  } finally {
    await call(trial.context, handle, "close");
  }
}

/** Opens a directory as the walker does, by `openChild` on its parent or by `openAhead`. */
export function openChild(
  context: Context,
  method: "openChild" | "openAhead",
  path: string,
  way: Pick<ChildRequest, "follow" | "stats">,
): Step {
  const [parent, name] = split(path);
  const text = `${method} of ${quoted(path)} with ${JSON.stringify(way)}, read to its end`;
  async function run(trial: Trial): Promise<void> {
    const sync = context.mode === "sync";
    const signal = sync ? undefined : new AbortController().signal;
    const request = { name, path: trial.whole(path), read: true, sync, signal, ...way };
    const wanted = directoryAt(trial, path, way.follow);
    async function ask(opener: Pick<DirHandle, "openChild">): Promise<void> {
      let isDeclined = false;
      const read = async (): Promise<Batch[]> => {
        const pending = opener.openChild?.(request);
        isDeclined = pending === undefined;
        return pending ? await batchesOfChild(trial, await pending.take()) : [];
      };
      const answer = read();
      await answer.catch(() => {});
      if (isDeclined) return;
      const check = (directory: Inode, batches: Batch[]): Promise<void> =>
        checkListing(trial, directory, batches, text);
      await expectAnswer(trial, text, wanted, () => answer, check);
    }
    if (wanted === undefined) return;
    if (method === "openChild") await onDirectory(trial, parent, true, ask);
    else await ask({ openChild: (it) => trial.context.backend.openAhead?.(it)! });
  }
  return { text, run };
}
