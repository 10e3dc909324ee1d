// Calls a backend directly, in the mode of the run, and describes what comes back. Each check names
// the call that it made, since that is what a backend's author has to look for.

import assert from "node:assert/strict";
import type { Batch, DirHandle, RawStats } from "../lib/core/backend.ts";
import { codeOf } from "../lib/core/dir_error.ts";
import { printable } from "../lib/core/names.ts";
import type { WalkOptions } from "../lib/walk/options.ts";
import type { WalkEntry, WithStats } from "../mod.ts";
import { reportProgress } from "./progress.ts";
import type { Context } from "./row.ts";

/** No row has more batches, or a walk of more entries. What does will never end. */
export const MOST_BATCHES = 20_000;
const MOST_ENTRIES = 60_000, MOST_DEPTH = 20;

/** The name of a method in the mode of the run. */
export function formOf({ mode }: Pick<Context, "mode">, method: string): string {
  return mode === "sync" ? `${method}Sync` : method;
}

export function has(context: Context, object: object, method: string): boolean {
  return typeof Reflect.get(object, formOf(context, method)) === "function";
}

/** Calls a method, or in a sync run its `Sync` form. */
export async function call<T>(
  context: Context,
  object: object,
  method: string,
  ...args: unknown[]
): Promise<T> {
  const name = formOf(context, method);
  assert.ok(has(context, object, method), `${name} is missing`);
  const result = Reflect.get(object, name).apply(object, args);
  const isPromise = typeof result?.then === "function";
  if (context.mode === "sync") assert.equal(isPromise, false, `whether ${name} gives a promise`);
  try {
    return await result;
  } finally {
    reportProgress();
  }
}

/** A path as a message shows it, from the fixture's root. */
export function pathShown({ at, fixture }: Context, path: string): string {
  const relative = path === fixture.root ? "." : path.replace(at(""), "");
  return `"${printable(relative.length > 100 ? `${relative.slice(0, 100)}…` : relative)}"`;
}

/** A call as a message shows it. */
export function shown(context: Context, method: string, ...args: unknown[]): string {
  const show = (value: unknown): string =>
    typeof value === "string" ? pathShown(context, value) : String(value);
  return `${formOf(context, method)}(${args.map(show).join(", ")})`;
}

/** What a call gave, as `describe` puts it, or the code that it failed with. */
export async function outcomeOf<T>(
  result: Promise<T>,
  describe: (value: T) => string | Promise<string>,
): Promise<string> {
  try {
    return await describe(await result);
  } catch (error) {
    if (error instanceof assert.AssertionError) throw error;
    return `fails with ${codeOf(error) ?? error}`;
  }
}

/** What tells one object from another. */
export function identityOf(stats: RawStats | Error): string {
  if (!("ino" in stats)) return `fails with ${codeOf(stats) ?? stats}`;
  return `${stats.type} ${stats.dev}:${stats.ino}${
    stats.type === "file" ? `, ${stats.size} bytes` : ""
  }`;
}

/** That, by the backend's own `stat`. */
export function identityAt(context: Context, path: string, follow: boolean): Promise<string> {
  return outcomeOf(call<RawStats>(context, context.backend, "stat", path, follow), identityOf);
}

/** Runs `body` on a handle, and closes that. */
export async function withHandle<T>(
  context: Context,
  path: string,
  once: boolean,
  body: (handle: DirHandle) => Promise<T>,
): Promise<T> {
  const handle = await call<DirHandle>(context, context.backend, "open", path, once);
  try {
    return await body(handle);
  } finally {
    await call(context, handle, "close");
  }
}

/** Reads a handle to its end, and adds the batches to those that it has given. */
export async function batchesOf(
  context: Context,
  handle: DirHandle,
  batches: Batch[] = [],
): Promise<Batch[]> {
  while (!batches.at(-1)?.last) {
    const batch = await call<Batch | null>(context, handle, "read");
    if (batch === null) break;
    assert.ok(batches.push(batch) < MOST_BATCHES, "the batches end");
  }
  return batches;
}

export function namesIn(batches: readonly Batch[]): string[] {
  return batches.flatMap(({ names }) => names);
}

/** Keeps the report of a failure readable, and quick to make, when thousands of lines differ. */
function firstFew(lines: readonly string[]): readonly string[] {
  const most = 20;
  return lines.length <= most
    ? lines
    : [...lines.slice(0, most), `and ${lines.length - most} more`];
}

/** Compares two lists in any order, and shows only where they differ. */
export function expectSame(found: string[], wanted: string[], what: string): void {
  const left = new Set(wanted);
  const extra = found.filter((line) => !left.delete(line));
  if (left.size + extra.length === 0) return;
  const outcome = { missing: firstFew([...left]), "extra or repeated": firstFew(extra) };
  assert.deepEqual(outcome, { missing: [], "extra or repeated": [] }, what);
}

export type Walked = WalkEntry & WithStats;

/** The entries of a listing, which `what` names. It stops where a broken one would never end. */
export async function entriesOf<T>(
  listing: Iterable<T> | AsyncIterable<T>,
  what: string,
): Promise<Walked[]> {
  const entries: Walked[] = [];
  for await (const entry of listing as AsyncIterable<Walked>) {
    reportProgress();
    if (entries.push(entry) < MOST_ENTRIES && !(entry.depth > MOST_DEPTH)) continue;
    assert.equal(`it goes on at "${printable(entry.relativePath ?? entry.name)}"`, "an end", what);
  }
  return entries;
}

/** A walk in the mode of the run, without its root. */
export function walked(
  context: Context,
  options: WalkOptions,
  root: string = context.fixture.root,
): Promise<Walked[]> {
  const { api, backend, mode } = context;
  const walk = mode === "sync" ? api.walkSync : api.walk;
  const what = `${walkWith(context, options)}, from ${pathShown(context, root)}`;
  return entriesOf(walk(root, { backend, ...options, minDepth: 1 }), what);
}

export function lineOf({ relativePath, type }: WalkEntry): string {
  return `${relativePath} ${type}`;
}

/** How a message names a walk. */
export function walkWith(context: Context, options: WalkOptions): string {
  return `${formOf(context, "walk")} with ${JSON.stringify({ ...options, backend: undefined })}`;
}
