// Walks and threads in a process that is short of descriptors.

import assert from "node:assert/strict";
import { inChild, noPrlimit } from "../testing/child.ts";
import { DISK_BACKENDS, many, withTree } from "../testing/disk.ts";
import { test } from "../testing/test.ts";

async function allAtOnce(api, { root }) {
  const count = async () => (await api.walk(root, { backend: api.backend }).toArray()).length;
  return [...new Set(await Promise.all(Array.from({ length: 500 }, count)))];
}

async function withSpare(api, { root, spare }) {
  const { fs, backend } = api;
  // Whatever is loaded on first use is loaded now.
  api.listDirSync(root, { backend }).toArray();
  // Half a second after its start, Deno panics if it cannot open a pair of sockets.
  if (globalThis.Deno) await new Promise((resolve) => setTimeout(resolve, 600));
  const held = [];
  try {
    while (true) held.push(fs.openSync("/dev/null"));
  } catch { /* there are none left */ }
  for (const fd of held.splice(0, spare)) fs.closeSync(fd);
  const outcomes = [];
  for (const walk of [api.walk, api.walkSync]) {
    try {
      outcomes.push((await walk(root, { backend }).toArray()).length);
    } catch (error) {
      outcomes.push(error.code);
    }
  }
  for (const fd of held) fs.closeSync(fd);
  return [...outcomes, (await api.walk(root, { backend }).toArray()).length];
}

for (const { name: backend } of DISK_BACKENDS) {
  test(
    `500 walks at once all finish with 1,024 descriptors (${backend})`,
    () =>
      withTree(many(6, many(3, many(2, { f: "" }))), async (root) => {
        const under = ["prlimit", "--nofile=1024:1024"];
        assert.deepEqual(await inChild(allAtOnce, { root, backend }, { under }), [97]);
      }),
    noPrlimit(),
  );

  // The tree is large enough to call for a helper, and its empty directories for Deno's recount.
  test(
    `with next to no descriptors, a walk is whole or gives EMFILE (${backend})`,
    () =>
      withTree(many(40, many(35, {})), async (root) => {
        for (const spare of [0, 1, 2, 4, 9, 24]) {
          // Node reads extra certificates in the background, and complains if it cannot.
          const under = ["env", "-u", "NODE_EXTRA_CA_CERTS", "prlimit", "--nofile=128:128"];
          const outcomes = await inChild(withSpare, { root, spare, backend }, { under });
          assert.deepEqual(outcomes.filter((it) => it !== 1441 && it !== "EMFILE"), [], `${spare}`);
          assert.equal(outcomes[2], 1441);
          if (spare === 0) assert.deepEqual(outcomes, ["EMFILE", "EMFILE", 1441]);
        }
      }),
    noPrlimit(),
  );
}
