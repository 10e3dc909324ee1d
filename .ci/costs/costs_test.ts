// Makes each case ten times as large, and bounds the growth of its costs, in a heap of 256 MB.

import assert from "node:assert/strict";
import process from "node:process";
import { findRuntime } from "../../conformance/cli/runtimes.ts";
import { execute } from "../../lib/testing/child.ts";
import { test } from "../../lib/testing/test.ts";
import { CASES } from "./cases.ts";

/** Sorting, and longer names, add a little to what is otherwise in proportion. */
const LINEAR = 15, CONSTANT = 1.3;
/** What a cost may differ by in any case. */
const SLACK = { calls: 20, code: 5000, heap: 1 << 20 };

// After so many steps back within one match, V8 changes to another engine, and says so.
const WATCH_BACKTRACKING = [
  "--enable-experimental-regexp-engine-on-excessive-backtracks",
  "--regexp-backtracks-before-fallback=500000",
  "--trace-experimental-regexp-engine",
];
const command = [
  findRuntime("node").path,
  ...["--no-warnings", "--expose-gc", "--max-old-space-size=256", ...WATCH_BACKTRACKING],
  // A compiler thread would keep what an earlier run has left alive, for a time that varies.
  "--single-threaded",
  ...["--import=./.ci/costs/meter.ts", ".ci/costs/measure.ts"],
];

for (const [name, { constant = [], heapGrowth = LINEAR }] of Object.entries(CASES)) {
  test(`ten times the size: ${name}`, async () => {
    const { code, stdout, stderr } = await execute([...command, name], { timeout: 120_000 });
    assert.equal(code, 0, stderr.slice(0, 1000));
    assert.equal(/^Experimental execution.*/m.exec(stdout)?.[0], undefined, "a match backtracks");
    const [small, large] = JSON.parse(/^costs: (.*)/m.exec(stdout)[1]);
    if (process.env.DIRSTREAM_SHOW_COSTS) console.log(name, small, large);
    for (const { given, wanted } of [small, large]) {
      assert.ok(
        typeof wanted === "string" ? `${given}`.includes(wanted) : given === wanted,
        `${given}`,
      );
    }
    assert.ok(small.code > 0);
    for (const [cost, slack] of Object.entries(SLACK)) {
      const growth = cost === "heap" ? heapGrowth : LINEAR;
      const bound = small[cost] * (constant.includes(cost) ? CONSTANT : growth) + slack;
      assert.ok(large[cost] <= bound, `${cost} grew from ${small[cost]} to ${large[cost]}`);
    }
  });
}
