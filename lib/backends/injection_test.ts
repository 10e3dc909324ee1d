// Failures that strace puts into real system calls.

import assert from "node:assert/strict";
import fs from "node:fs";
import { inChild, injecting, noStrace } from "../testing/child.ts";
import { many, withTree } from "../testing/disk.ts";
import { testOnDisk } from "../testing/modes.ts";

const CODES = ["EIO", "ESTALE", "ETIMEDOUT", "ENOMEM", "EINTR"];
// strace counts per thread, so there are more reads than a pool has threads.
const COUNT = 2500;
const TREE = { dir: many(COUNT, "", "n".repeat(200)) };
const POINTS = {
  "the open": ["openat", 1],
  "the first read": ["getdents64", 1],
  "a later read": ["getdents64", 2],
};

async function probe(api, { root, mode, call }) {
  const options = { backend: api.backend };
  const suffix = mode === "sync" ? "Sync" : "";
  const names = [];
  let failure;
  try {
    const entries = call === "walk"
      ? api[`walk${suffix}`](root, { ...options, minDepth: 2 })
      : call === "listDir"
      ? api[`listDir${suffix}`](`${root}/dir`, options)
      : await api.Dir[`open${suffix}`](`${root}/dir`, options);
    if (mode === "sync") { for (const { name } of entries) names.push(name); }
    else for await (const { name } of entries) names.push(name);
  } catch (error) {
    failure = `${error.name} ${error.code} ${error.path}`;
  }
  return { failure, count: names.length, distinct: new Set(names).size };
}

testOnDisk(
  "an injected error arrives by name, or the listing is whole",
  ({ mode, backend }) =>
    withTree(TREE, async (root) => {
      for (const [p, [point, [syscall, when]]] of Object.entries(POINTS).entries()) {
        await Promise.all(CODES.map(async (code, c) => {
          // Each of the three ways in meets each code, and each point.
          const call = ["listDir", "walk", "Dir"][(p + c) % 3];
          const log = `${root}/${code}.log`;
          const under = injecting(
            syscall,
            `error=${code}:when=${when}`,
            [`${root}/dir`, "dir"],
            log,
          );
          const outcome = await inChild(probe, { root, mode, call, backend: backend.name }, {
            under,
          });
          const what = `${code} at ${point} of ${call}: ${JSON.stringify(outcome)}`;
          assert.match(fs.readFileSync(log, "utf8"), /INJECTED/, what);
          assert.equal(outcome.distinct, outcome.count, what);
          if (code === "EINTR" || !outcome.failure) {
            assert.deepEqual(outcome, { count: COUNT, distinct: COUNT }, what);
          } else assert.equal(outcome.failure, `DirError ${code} ${root}/dir`, what);
        }));
      }
    }),
  noStrace(),
);

testOnDisk(
  "reads that keep failing never pass for an empty directory",
  ({ mode, backend }) =>
    withTree({ dir: { a: "" } }, async (root) => {
      const under = injecting("getdents64", "error=EIO", [`${root}/dir`], "/dev/null");
      const outcome = await inChild(probe, { root, mode, call: "listDir", backend: backend.name }, {
        under,
      });
      assert.deepEqual(outcome, { failure: `DirError EIO ${root}/dir`, count: 0, distinct: 0 });
    }),
  noStrace(),
);
