// The worst patterns and rules give a result or a clear refusal in a heap of 256 MB.

import assert from "node:assert/strict";
import { runtime } from "../backends/host/runtime.ts";
import { inChild } from "../testing/child.ts";
import { test } from "../testing/test.ts";

/** Runs in the child. Each case gives a count of matches, or the kind of its refusal. */
async function tryAll(api) {
  const { globSync, globMatcher } = await api.globs();
  const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");
  const rules = {
    deep: () => "a/".repeat(1 << 19),
    deepWildcards: () => "*?/".repeat(1 << 19),
    deepGlobstars: () => "a/**/".repeat(1 << 18),
    wide: () => lines(500_000, (i) => `${i}/${i}/*x?`),
    brackets: () => "[ab]".repeat(1 << 20),
    blank: () => "\n".repeat(10 << 20),
    large: () => lines(50_000, (i) => i % 2 ? `/build/${i}/out.js` : `*.ext${i}`),
  };
  const patterns = {
    deepBraces: "{1..8000}/" + "*/".repeat(46),
    deepNames: "{1..8000}/" + "a/".repeat(46),
    wildBraces: "{1..50000}*[ab]?",
    range: "{1..10000}",
  };
  const outcome = (call) => {
    try {
      return call();
    } catch (error) {
      return /would take more than 128 MB/.test(error.message)
        ? error.code ?? "RangeError"
        : error.message;
    }
  };
  const outcomes = {};
  for (const [name, text] of Object.entries(rules)) {
    const backend = api.memoryBackend({ ".ignore": text(), 7: "" });
    outcomes[name] = outcome(() =>
      globSync("*", { backend, cwd: "/", ignoreFiles: ".ignore" }).toPaths().length
    );
  }
  const options = { backend: api.memoryBackend({ 7: "" }), cwd: "/" };
  for (const [name, pattern] of Object.entries(patterns)) {
    outcomes[name] = outcome(() => globSync(pattern, options).toPaths().length);
    const matched = outcome(() => Number(globMatcher(pattern, options).matchesSync("7")));
    if (matched !== outcomes[name]) outcomes[`${name} in a matcher`] = matched;
  }
  return outcomes;
}

test("the worst patterns and rules are refused, and large ones work", async () => {
  const limit = "--max-old-space-size=256";
  const flags = runtime() === "deno" ? ["-A", `--v8-flags=${limit}`] : [limit];
  assert.deepEqual(await inChild(tryAll, {}, { flags }), {
    deep: 1,
    deepWildcards: "EFBIG",
    deepGlobstars: "EFBIG",
    wide: "EFBIG",
    brackets: "EFBIG",
    blank: "EFBIG",
    large: 1,
    deepBraces: "RangeError",
    deepNames: 0,
    wildBraces: "RangeError",
    range: 1,
  });
}, runtime() === "bun" && "Bun has no limit for its heap");
