// A thread may be held up between its answer and its notify, which then wakes the next wait.

import assert from "node:assert/strict";
import { inChild } from "../testing/child.ts";
import { DISK_BACKENDS, many, withTree } from "../testing/disk.ts";
import { test } from "../testing/test.ts";

function countWithEarlyWakes(api, { root }) {
  const { wait } = Atomics;
  let calls = 0;
  Atomics.wait = (...args) => ++calls % 4 === 0 ? wait(...args) : "ok";
  return api.walkSync(root, { backend: api.backend }).toArray().length;
}

for (const { name: backend } of DISK_BACKENDS) {
  test(`a wait that is woken early goes on waiting (${backend})`, () =>
    // Large enough for helpers, with empty directories for Deno's recount.
    withTree(many(50, many(40, {})), async (root) => {
      assert.equal(await inChild(countWithEarlyWakes, { root, backend }), 2051);
    }));
}
