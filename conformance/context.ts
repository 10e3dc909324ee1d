import assert from "node:assert/strict";
import { prefixOf } from "../lib/core/path_syntax.ts";
import type { Dir } from "../lib/stream/dir.ts";
import { asyncCalls, syncCalls } from "./calls.ts";
import { pathShown } from "./direct.ts";
import type { Fixture } from "./fixture.ts";
import type { Implementation } from "./implementation.ts";
import { reportProgress } from "./progress.ts";
import type { Context, Mode } from "./row.ts";

/** No row lists more. A stream that does will never end. */
const MOST_NAMES = 100_000;

export class Skip extends Error {}

/** What a run leaves behind. */
export interface Trail {
  notes: string[];
  streams: Dir[];
}

export function withoutDots(names: string[]): string[] {
  return names.filter((name) => name !== "." && name !== "..").sort();
}

export function contextFor(
  api: Implementation,
  fixture: Fixture,
  mode: Mode,
  { notes, streams }: Trail,
  renew: Context["renew"],
): Context {
  const { backend, root } = fixture;
  const { errno } = api;
  const calls = (mode === "sync" ? syncCalls : asyncCalls)(api, backend);
  /** The last open as a message names it, until a check has used that. */
  let lastOpen: string | undefined;
  const context: Context = {
    ...calls,
    api,
    fixture,
    backend,
    mode,
    renew,
    async opendir(path, other): Promise<Dir | null> {
      lastOpen = `${mode === "sync" ? "opendir" : "Dir.open"}(${pathShown(context, path)})`;
      const dir = await calls.opendir(path, other);
      reportProgress();
      if (dir) streams.push(dir);
      return dir;
    },
    async readdir(dir): ReturnType<Context["readdir"]> {
      const entry = await calls.readdir(dir);
      reportProgress();
      return entry;
    },
    at: (name) => prefixOf(root, backend) + name,
    open: async (name) => context.opened(await context.opendir(name ? context.at(name) : root)),
    opened(dir): Dir {
      const outcome = dir ? "a stream" : `null and ${errno.value}`;
      assert.equal(outcome, "a stream", lastOpen ?? "the open");
      lastOpen = undefined;
      if (!streams.includes(dir!)) streams.push(dir!);
      return dir!;
    },
    async rest(dir): Promise<string[]> {
      const names: string[] = [];
      const what = `the stream on ${pathShown(context, dir.path)}`;
      errno.value = 0;
      for (let entry; (entry = await context.readdir(dir)) !== null;) {
        if (names.push(entry.d_name) < MOST_NAMES) continue;
        assert.equal(`more than ${MOST_NAMES} entries`, "an end", what);
      }
      assert.equal(errno.value, 0, `errno after the last entry of ${what}`);
      return names;
    },
    async list(path, other): Promise<string[]> {
      const dir = context.opened(await context.opendir(path, other));
      const names = await context.rest(dir);
      await calls.closedir(dir);
      return withoutDots(names);
    },
    async fails(code, what, call): Promise<void> {
      errno.value = 0;
      lastOpen = undefined;
      const result = await call();
      const outcome = result === null || result === -1 ? `failure with ${errno.value}` : "success";
      assert.equal(outcome, `failure with ${code}`, lastOpen ? `${what}: ${lastOpen}` : what);
      lastOpen = undefined;
    },
    note(reason): void {
      notes.push(reason);
    },
    need(value, reason): Exclude<typeof value, undefined | false> {
      if (!value) throw new Skip(reason);
      return value as never;
    },
  };
  return context;
}
