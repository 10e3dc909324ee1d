// A thread may be held up between its answer and its notify, which then wakes the next wait.

import assert from "node:assert/strict";
import { inChild } from "../testing/child.ts";
import { DISK_BACKENDS, many } from "../testing/disk.ts";
import { noOddFs, withOddTree } from "../testing/oddfs.ts";
import { test } from "../testing/test.ts";

/** Whether a walk has to wait for another thread is a matter of luck, so it goes on until it has. */
function countWithEarlyWakes(api, { root }) {
  const { wait } = Atomics;
  let calls = 0;
  Atomics.wait = (...args) => ++calls % 4 === 0 ? wait(...args) : "ok";
  const counts = new Set();
  for (let walks = 0; walks < 50 && calls < 8; walks++) {
    counts.add(api.walkSync(root, { backend: api.backend }).toArray().length);
  }
  return { counts: [...counts], hasWaited: calls >= 8 };
}

const refusal = await noOddFs();
for (const { name: backend } of DISK_BACKENDS) {
  test(`a wait that is woken early goes on waiting (${backend})`, () =>
    // Large enough for helpers, with directories that keep one busy, and empty for Deno's recount.
    withOddTree(many(20, { ...many(28, {}), "stall-20": {} }), async (mount) => {
      const outcome = await inChild(countWithEarlyWakes, { root: `${mount}/plain`, backend });
      assert.deepEqual(outcome, { counts: [601], hasWaited: true });
    }), backend === "bun" ? "the bun backend has no other thread to wait for" : refusal);
}
