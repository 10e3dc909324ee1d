// The calls that POSIX adds to the manuals' four.

import assert from "node:assert/strict";
import type { Dirent } from "../../lib/posix/dirent.ts";
import { withoutDots } from "../context.ts";
import type { Context, Row } from "../row.ts";
import { MANY } from "./changes.ts";
import { NO_SYNC } from "./reading.ts";

async function checkPositions(context: Context): Promise<void> {
  const { open, readdir, telldir, seekdir, rest, closedir } = context;
  const dir = await open("many");
  const told = new Map<number, number>();
  const names: string[] = [];
  for (let entry;; names.push(entry.d_name)) {
    if (names.length < 4 || names.length % 512 <= 2) told.set(names.length, await telldir(dir));
    if (!(entry = await readdir(dir))) break;
  }
  told.set(names.length, await telldir(dir));
  for (const [index, position] of [...told].reverse()) {
    await seekdir(dir, position);
    assert.equal(await telldir(dir), position, "telldir after seekdir");
    assert.equal((await readdir(dir))?.d_name, names[index], `entry ${index} after seekdir`);
  }
  await seekdir(dir, told.get(3)!);
  assert.deepEqual(await rest(dir), names.slice(3), "the rest of the stream after seekdir");
  await closedir(dir);
}

async function checkDescriptors(context: Context): Promise<void> {
  const { api, fixture, backend, at, open, opened, rest, closedir, fails, note } = context;
  const dir = await open("few");
  if (!backend.capabilities.descriptors) {
    await fails("ENOTSUP", "fdopendir", () => api.fdopendir(99_999, { backend }));
    if (api.dirfd(dir) < 0) await fails("ENOTSUP", "dirfd", () => api.dirfd(dir));
    return note("the backend has no descriptors, so fdopendir must give ENOTSUP");
  }
  const descriptor = api.dirfd(dir);
  assert.ok(descriptor >= 0, "dirfd gives a descriptor");
  await rest(dir);
  assert.equal(api.dirfd(dir), descriptor, "dirfd, again");
  await closedir(dir);
  await fails("EINVAL", "dirfd on a closed stream", () => api.dirfd(dir));
  await fails("EBADF", "fdopendir on no descriptor", () => api.fdopendir(99_999, { backend }));

  if (!fixture.openDescriptor) return note("the fixture opens no descriptors");
  const given = fixture.openDescriptor(at("few"));
  const adopted = opened(api.fdopendir(given, { backend }));
  assert.equal(api.dirfd(adopted), given, "dirfd after fdopendir");
  assert.deepEqual(withoutDots(await rest(adopted)), ["B", "a", "z", "é"], "fdopendir's entries");
  await closedir(adopted);
  assert.equal(fixture.countDescriptors?.(at("few")) ?? 0, 0, "the descriptors after closedir");
}

async function checkScandir({ api, backend, at, fails }: Context): Promise<void> {
  const list: { value: Dirent[] | null } = { value: null };
  const names = (): string[] => list.value!.map((entry) => entry.d_name);
  assert.equal(api.scandir(at("few"), list, null, api.alphasort, { backend }), 6, "the count");
  assert.deepEqual(names(), [".", "..", "B", "a", "z", "é"], "scandir with alphasort");
  const isPlain = (entry: Dirent): boolean => entry.d_namelen === 1;
  api.scandir(at("few"), list, isPlain, (a, b) => api.alphasort(b, a), { backend });
  assert.deepEqual(names(), ["z", "a", "B", "."], "scandir with a filter");
  await fails("ENOENT", "scandir", () => api.scandir(at("no"), list, null, null, { backend }));
}

export const POSIX_ROWS: readonly Row[] = [{
  id: "S20",
  rule: "telldir, seekdir, dirfd, fdopendir and scandir follow POSIX",
  source: "POSIX.1-2024 dirent.h",
  tree: { many: MANY, few: { z: "", é: "", a: "", B: "" } },
  async run(context): Promise<void> {
    await checkPositions(context);
    if (!context.backend.capabilities.sync) return context.note(NO_SYNC);
    await checkDescriptors(context);
    await checkScandir(context);
  },
}];
