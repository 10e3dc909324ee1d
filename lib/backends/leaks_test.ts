import assert from "node:assert/strict";
import { inChild } from "../testing/child.ts";
import { DISK_BACKENDS, many, withTree } from "../testing/disk.ts";
import { test } from "../testing/test.ts";

async function endInEveryWay(api, { root }) {
  const { backend, fs } = api;
  const ways = [(listDir) => async () => {
    for await (const _ of listDir(root, { backend }));
  }, (listDir) => async () => {
    for await (const _ of listDir(root, { backend })) break;
  }, (listDir) => async () => {
    for await (const _ of listDir(root, { backend })) throw "thrown";
  }, (listDir) => async () => {
    const controller = new AbortController();
    for await (const _ of listDir(root, { backend, signal: controller.signal })) {
      controller.abort("thrown");
    }
  }, (listDir) => () => listDir(root, { backend }).next()]
    .flatMap((way) => [way(api.listDirSync), way(api.listDir)])
    .concat(
      () => api.readdir(api.opendir(root, { backend })),
      async () => (await api.Dir.open(root, { backend })).read(),
    );
  const descriptors = () =>
    fs.readdirSync("/proc/self/fd").filter((fd) => {
      try {
        return fs.readlinkSync(`/proc/self/fd/${fd}`) === root;
      } catch {
        return false;
      }
    }).length;
  const collect = async () => {
    for (let tries = 0; tries < 200 && (tries < 2 || descriptors() > 0); tries++) {
      globalThis.gc();
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
    return { open: descriptors(), heap: api.builtin("node:process").memoryUsage().heapUsed };
  };
  const samples = [];
  for (let i = 1; i <= 100_000; i++) {
    try {
      await ways[i % ways.length]();
    } catch (error) {
      if (error !== "thrown") throw error;
    }
    if (i % 2500 === 0) samples.push(await collect());
  }
  const counts = await Promise.all(Array.from({ length: 1000 }, async () => {
    let count = 0;
    for await (const _ of api.listDir(root, { backend })) count++;
    return count;
  }));
  return { samples: [...samples, await collect()], counts: [...new Set(counts)] };
}

for (const backend of DISK_BACKENDS) {
  test(`100,000 streams, and 1,000 at once, leave nothing behind (${backend.name})`, () =>
    withTree(many(3), async (root) => {
      const { samples, counts } = await inChild(endInEveryWay, { root, backend: backend.name });
      assert.deepEqual(counts, [3]);
      assert.deepEqual([...new Set(samples.map((it) => it.open))], [0]);
      // A hundred bytes kept per stream would be more than this.
      const growth = samples.at(-2).heap - samples[4].heap;
      assert.ok(growth < 6e6, `the heap grew by ${growth} bytes`);
    }));
}
