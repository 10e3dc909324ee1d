// Walks and threads in a process that is short of descriptors.

import assert from "node:assert/strict";
import { inChild, noPrlimit } from "../testing/child.ts";
import { DISK_BACKENDS, many, withTree } from "../testing/disk.ts";
import { test } from "../testing/test.ts";

async function allAtOnce(api, { root }) {
  const count = async () => (await api.walk(root, { backend: api.backend }).toArray()).length;
  return [...new Set(await Promise.all(Array.from({ length: 500 }, count)))];
}

async function withSpare(api, { root, spare, isGlob }) {
  const { fs, backend } = api;
  const { glob, globSync } = await api.globs();
  const [walk, walkSync] = isGlob
    ? [glob, globSync].map((call) => (cwd) => call("**", { backend, cwd, gitignore: true }))
    : [api.walk, api.walkSync].map((call) => (root) => call(root, { backend }));
  // Whatever is loaded on first use is loaded now.
  api.listDirSync(root, { backend }).toArray();
  api.setUpSignals();
  const held = [];
  try {
    while (true) held.push(fs.openSync("/dev/null"));
  } catch { /* there are none left */ }
  for (const fd of held.splice(0, spare)) fs.closeSync(fd);
  async function outcomeOf(call) {
    try {
      return (await call(root).toArray()).length;
    } catch (error) {
      return error.code;
    }
  }
  const outcomes = [];
  for (const call of [walk, walkSync]) {
    const outcome = await outcomeOf(call);
    // A thread of the runtime may have had one of the last two descriptors for a moment.
    outcomes.push(outcome === "EMFILE" && spare === 2 ? await outcomeOf(call) : outcome);
  }
  for (const fd of held) fs.closeSync(fd);
  return [...outcomes, (await walk(root).toArray()).length];
}

async function pausedWalks(api, { root }) {
  const walks = [];
  for (const walk of [api.walk, api.walkSync]) {
    for (let i = 0; i < 20; i++) {
      walks.push(walk(root, { backend: api.backend }));
      for (let n = 0; n < 450; n++) await walks.at(-1).next();
    }
  }
  const held = api.descriptorsIn(root).length;
  const counts = [];
  for (const each of walks) counts.push((await each.toArray()).length);
  return { held, counts: [...new Set(counts)] };
}

for (const { name: backend } of DISK_BACKENDS) {
  test(
    `40 walks that are paused hold half of the descriptors at most (${backend})`,
    () =>
      withTree(many(400, { x: {} }), async (root) => {
        const under = ["prlimit", "--nofile=1024:1024"];
        const { held, counts } = await inChild(pausedWalks, { root, backend }, { under });
        assert.deepEqual([held <= 512, counts], [true, [351]], `${held} are held`);
      }),
    noPrlimit(),
  );

  test(
    `500 walks at once all finish with 1,024 descriptors (${backend})`,
    () =>
      withTree(many(6, many(3, many(2, { f: "" }))), async (root) => {
        const under = ["prlimit", "--nofile=1024:1024"];
        assert.deepEqual(await inChild(allAtOnce, { root, backend }, { under }), [97]);
      }),
    noPrlimit(),
  );

  test(
    `a glob that is short of descriptors for its rule files backs off (${backend})`,
    () =>
      withTree(many(60, { ".gitignore": "secret", secret: "", sub: { f: "" } }), async (root) => {
        for (const spare of [2, 5, 30]) {
          const under = ["env", "-u", "NODE_EXTRA_CA_CERTS", "prlimit", "--nofile=512:512"];
          const input = { root, spare, backend, isGlob: true };
          assert.deepEqual(await inChild(withSpare, input, { under }), [180, 180, 180], `${spare}`);
        }
      }),
    noPrlimit(),
  );

  // The tree is large enough to call for a helper, and its empty directories for Deno's recount.
  test(
    `with next to no descriptors, a walk is whole, or with under two gives EMFILE (${backend})`,
    () =>
      withTree(many(40, many(35, {})), async (root) => {
        for (const spare of [0, 1, 2, 4, 9, 24]) {
          // Node reads extra certificates in the background, and complains if it cannot.
          const under = ["env", "-u", "NODE_EXTRA_CA_CERTS", "prlimit", "--nofile=128:128"];
          const outcomes = await inChild(withSpare, { root, spare, backend }, { under });
          assert.deepEqual(outcomes.filter((it) => it !== 1441 && it !== "EMFILE"), [], `${spare}`);
          assert.equal(outcomes[2], 1441);
          if (spare >= 2) assert.deepEqual(outcomes, [1441, 1441, 1441], `${spare}`);
          if (spare === 0) assert.deepEqual(outcomes, ["EMFILE", "EMFILE", 1441]);
        }
      }),
    noPrlimit(),
  );
}
