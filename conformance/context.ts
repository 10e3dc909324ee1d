import assert from "node:assert/strict";
import { prefixOf } from "../lib/core/path_syntax.ts";
import type { Dir } from "../lib/stream/dir.ts";
import { asyncCalls, syncCalls } from "./calls.ts";
import type { Fixture } from "./fixture.ts";
import type { Implementation } from "./implementation.ts";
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
): Context {
  const { backend, root } = fixture;
  const { errno } = api;
  const calls = (mode === "sync" ? syncCalls : asyncCalls)(api, backend);
  const context: Context = {
    ...calls,
    api,
    fixture,
    backend,
    mode,
    async opendir(...args): Promise<Dir | null> {
      const dir = await calls.opendir(...args);
      if (dir) streams.push(dir);
      return dir;
    },
    at: (name) => prefixOf(root, backend) + name,
    open: async (name) => context.opened(await calls.opendir(name ? context.at(name) : root)),
    opened(dir): Dir {
      assert.equal(dir ? "a stream" : `null and ${errno.value}`, "a stream", "the open");
      streams.push(dir!);
      return dir!;
    },
    async rest(dir): Promise<string[]> {
      const names: string[] = [];
      errno.value = 0;
      for (let entry; (entry = await calls.readdir(dir)) !== null;) {
        assert.ok(names.push(entry.d_name) < MOST_NAMES, "the stream ends");
      }
      assert.equal(errno.value, 0, "errno after the last entry");
      return names;
    },
    async list(path, other): Promise<string[]> {
      const dir = context.opened(await calls.opendir(path, other));
      const names = await context.rest(dir);
      await calls.closedir(dir);
      return withoutDots(names);
    },
    async fails(code, what, call): Promise<void> {
      errno.value = 0;
      const result = await call();
      const outcome = result === null || result === -1 ? `failure with ${errno.value}` : "success";
      assert.equal(outcome, `failure with ${code}`, what);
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
