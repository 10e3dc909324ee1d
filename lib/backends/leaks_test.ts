import assert from "node:assert/strict";
import { inChild } from "../testing/child.ts";
import { DISK_BACKENDS, many, withTree } from "../testing/disk.ts";
import { notLinux, test } from "../testing/test.ts";

async function endInEveryWay(api, { root }) {
  const { backend } = api;
  const closing = [(listDir) => async () => {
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
  }].flatMap((way) => [way(api.listDirSync), way(api.listDir)]);
  const forgetting = [
    () => api.listDirSync(root, { backend }).next(),
    () => api.listDir(root, { backend }).next(),
    () => api.readdir(api.opendir(root, { backend })),
    async () => (await api.Dir.open(root, { backend })).read(),
  ];
  const open = () => api.descriptorsIn(root).length;
  const left = [], heaps = [];
  for (let round = 0; round < 20; round++) {
    for (let i = 0; i < 2000; i++) {
      await closing[i % closing.length]().catch((error) => {
        if (error !== "thrown") throw error;
      });
      // At once, before a finalizer can hide a close that was missed.
      if (i < closing.length) left.push(open());
    }
    for (let i = 0; i < 500; i++) await forgetting[i % forgetting.length]();
    for (let tries = 0; tries < 200 && (tries < 2 || open() > 0); tries++) {
      globalThis.gc();
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
    left.push(open());
    heaps.push(api.builtin("node:process").memoryUsage().heapUsed);
  }
  const count = async () => (await api.listDir(root, { backend }).toArray()).length;
  const counts = await Promise.all(Array.from({ length: 1000 }, count));
  left.push(open());
  const { workers } = await api.census(root, Number(api.backend.name === "native"));
  return { left: [...new Set(left)], counts: [...new Set(counts)], workers, heaps };
}

for (const backend of DISK_BACKENDS) {
  test(
    `50,000 streams, and 1,000 at once, leave nothing behind (${backend.name})`,
    () =>
      withTree(many(3), async (root) => {
        const { heaps, ...rest } = await inChild(endInEveryWay, { root, backend: backend.name });
        assert.deepEqual(rest, { left: [0], counts: [3], workers: 0 });
        // A hundred bytes kept per stream would be more than this.
        const growth = heaps.at(-1) - heaps[3];
        assert.ok(growth < 3.5e6, `the heap grew by ${growth} bytes`);
      }),
    notLinux("/proc"),
  );
}
