// How many requests an async walk makes one after another, which is its time on a remote backend.

import assert from "node:assert/strict";
import { glob } from "../glob/mod.ts";
import { walk } from "../../mod.ts";
import { memoryBackend, symlink } from "../backends/mod.ts";
import { many } from "../testing/disk.ts";
import { Shaped } from "../testing/shaped.ts";
import { test } from "../testing/test.ts";

/** 111 directories, of which 100 hold four files and whatever else is given. */
function tree(more = {}) {
  return many(10, many(10, { ...many(4), ...more }, "inner"), "outer");
}

async function measure(fixture, shape, list) {
  const calls = [];
  const shaped = new Shaped(memoryBackend(fixture), shape, (call) => calls.push(call));
  const entries = await shaped.clock.run(() => list(shaped.backend).toArray());
  assert.deepEqual([[...shaped.breaches], shaped.openCount], [[], 0]);
  return { entries, calls, trips: shaped.clock.now, peakOpen: shaped.peakOpen };
}

const SHAPES = {
  "a batch that says it is the last": { marksLast: true },
  "a batch that does not": {},
  "two batches": { batchSize: 3 },
};

for (const [name, shape] of Object.entries(SHAPES)) {
  for (const [stats, most] of [[false, 40], [true, 60]]) {
    test(`111 directories take at most ${most} trips: ${name}, stats ${stats}`, async () => {
      const list = (backend) => walk("/", { backend, stats });
      const { entries, trips, peakOpen } = await measure(tree(), shape, list);
      assert.equal(entries.length, 511);
      assert.ok(trips <= most, `${trips} trips`);
      assert.ok(peakOpen <= 32, `${peakOpen} were open`);
    });
  }
}

const LATER_WORK = {
  "types": [{}, { hidesTypes: true }, (backend) => walk("/", { backend }), 511],
  "the targets of links": [
    { link: symlink(".") },
    {},
    (backend) => walk("/", { backend, followSymlinks: true, onError() {} }),
    611,
  ],
  "rule files": [
    { ".gitignore": "nothing" },
    { readsFilesBy: "readFile" },
    (backend) => glob("**", { backend, cwd: "/", gitignore: true }),
    510,
  ],
};

for (const [name, [more, shape, list, count]] of Object.entries(LATER_WORK)) {
  test(`the requests for ${name} in 111 directories overlap`, async () => {
    const { entries, trips } = await measure(tree(more), shape, list);
    assert.equal(entries.length, count);
    assert.ok(trips <= 80, `${trips} trips`);
  });
}

test("a backend whose batches bring stats is asked for none but the root's", async () => {
  for (const batchSize of [Infinity, 3]) {
    const list = (backend) => walk("/", { backend, stats: true });
    const { entries, calls } = await measure(tree(), { listsStats: true, batchSize }, list);
    assert.equal(entries.filter(({ stats, type }) => stats.type === type).length, 511);
    assert.deepEqual(calls.filter((call) => call.startsWith("stat") && call !== "stat /"), []);
  }
});
