// Patterns that start in different places, and what may be read on the way there.

import assert from "node:assert/strict";
import fs from "node:fs";
import { runtime } from "../backends/host/runtime.ts";
import { memoryBackend, symlink } from "../backends/mod.ts";
import { inChild, REPOSITORY } from "../testing/child.ts";
import { withTree } from "../testing/disk.ts";
import { matches } from "../testing/globs.ts";
import { test } from "../testing/test.ts";
import { testBothModes } from "../testing/modes.ts";
import { globMatcher, globSync } from "./mod.ts";

testBothModes("a relative ignore starts at cwd, also for an absolute pattern", async ({ mode }) => {
  const backend = memoryBackend({ "r/out/app": { "a.ts": "", "out/b.ts": "" } });
  const [pattern, options] = ["/r/out/app/**/*.ts", {
    backend,
    cwd: "/r/out/app",
    ignore: "**/out/**",
  }];
  assert.deepEqual(await matches(mode, pattern, options), ["/r/out/app/a.ts"]);
  const paths = ["/r/out/app/a.ts", "a.ts", "/r/out/app/out/b.ts"];
  assert.deepEqual(paths.map(globMatcher(pattern, options).matchesSync), [true, true, false]);
});

test("a path that patterns reach from two starts comes once, and none is lost to a depth", () => {
  const options = { backend: memoryBackend({ r: { "a.ts": "", "a/x": "" } }), cwd: "/r" };
  const found = (patterns, more) =>
    globSync(patterns, { ...options, ...more }).toPaths("absolute").sort();
  assert.deepEqual(found(["/r/*.ts", "a.*", "../r/a.t?"]), ["/r/a.ts"]);
  assert.deepEqual(found(["/r/a/*", "/r/*"], { maxDepth: 1 }), ["/r/a", "/r/a.ts", "/r/a/x"]);
});

testBothModes(
  "two files that only the text of their paths takes for one are both found",
  async ({ mode }) => {
    const backend = memoryBackend({
      README: "",
      link: symlink("top/app"),
      top: { README: "", app: {} },
    });
    const found = (cwd, patterns) => matches(mode, patterns, { backend, cwd });
    assert.deepEqual(await found("/link", ["../README", "/README"]), ["../README", "/README"]);
    assert.deepEqual(await found("/link/..", ["README", "/README"]), ["/README", "README"]);
    assert.deepEqual(await found("/top/app", ["../README", "/top/README"]), ["../README"]);
  },
);

test(
  "permission to read the directory that a pattern names is enough",
  () =>
    withTree({ "src/a.js": "" }, async (cwd) => {
      const readable = [`${cwd}/src`, fs.realpathSync(REPOSITORY)];
      const flags = runtime() === "deno"
        ? [`--allow-read=${readable}`]
        : ["--permission", ...readable.map((it) => `--allow-fs-read=${it}`)];
      const found = await inChild(
        async (api, cwd) => {
          const { glob, globSync } = await api.globs();
          const refused = await glob("*/*.js", { cwd }).toPaths().catch((error) => error.code);
          return [
            globSync("src/*.js", { cwd }).toPaths("relative"),
            await glob("src/*.js", { cwd }).toPaths("relative"),
            refused,
          ];
        },
        cwd,
        { flags },
      );
      assert.deepEqual(found, [["src/a.js"], ["src/a.js"], "EACCES"]);
    }),
  runtime() === "bun" && "Bun has no permissions",
);

test("negations alone match nothing, and log a warning", async () => {
  const outcome = await inChild(async (api) => {
    const { globMatcher } = await api.globs();
    const warnings = [];
    globalThis.process.emitWarning = (message) => warnings.push(message);
    return { isMatch: globMatcher("!*.md").matchesSync("a.js"), warnings };
  }, {});
  assert.equal(outcome.isMatch, false);
  assert.match(outcome.warnings.join(), /'!\*\.md' only leaves paths out/);
});
