// Lets one test cover a sync call and its async twin, on each backend.

import type { DirBackend } from "../core/backend.ts";
import { listDir, listDirSync } from "../stream/list_dir.ts";
import { walk, walkSync } from "../walk/walk.ts";
import { DISK_BACKENDS } from "./disk.ts";
import { test } from "./test.ts";

export interface ModeCalls {
  mode: "sync" | "async";
  list: typeof listDir | typeof listDirSync;
  walk: typeof walk | typeof walkSync;
}

export const MODES: readonly ModeCalls[] = [
  { mode: "sync", list: listDirSync, walk: walkSync },
  { mode: "async", list: listDir, walk },
];

export function testBothModes(name: string, body: (twin: ModeCalls) => unknown): void {
  for (const twin of MODES) test(`${name} (${twin.mode})`, () => body(twin));
}

export function testOnDisk(
  name: string,
  body: (twin: ModeCalls & { backend: DirBackend }) => unknown,
  skip?: string | false,
): void {
  for (const backend of DISK_BACKENDS) {
    for (const twin of MODES) {
      test(`${name} (${backend.name}, ${twin.mode})`, () => body({ ...twin, backend }), skip);
    }
  }
}

export async function all<T>(items: Iterable<T> | AsyncIterable<T>): Promise<T[]> {
  const found: T[] = [];
  for await (const item of items) found.push(item);
  return found;
}

/** The paths of entries without `root` and its slash, in the order of the listing. */
export async function pathsBelow(
  root: string,
  entries: Iterable<{ path: string }> | AsyncIterable<{ path: string }>,
): Promise<string[]> {
  return (await all(entries)).map(({ path }) => path.slice(root.replace(/\/$/, "").length + 1));
}
