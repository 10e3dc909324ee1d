// glob is the reference.

import assert from "node:assert/strict";
import { posix } from "node:path";
import process from "node:process";
import fc from "fast-check";
import { walkSync } from "../../mod.ts";
import { memoryBackend } from "../backends/mod.ts";
import { inChild } from "../testing/child.ts";
import { EMPTY_REPOSITORY } from "../testing/git.ts";
import { seeded, test } from "../testing/test.ts";
import { globMatcher, globSync } from "./mod.ts";

const some = (...values) => fc.constantFrom(...values);
const path = (...segments) =>
  fc.array(some(...segments), { minLength: 1, maxLength: 3 }).map((it) => it.join("/"));
const joined = (...parts) => fc.tuple(...parts).map((it) => it.join(""));
const rules = fc.array(
  joined(some("", "", "!"), some("", "/"), path("a", "B", "*.x", "*", "**"), some("", "/")),
  { maxLength: 2 },
)
  .map((it) => it.join("\n"));
const pattern = joined(
  some("", "", "", "", "../", "../b/", "/r/", "/r/a/", "/r/a/b/"),
  path("a", "b", "*", "*", "**", "**", "*.x", "{a,.d}", "!(a)", "[bB]"),
  some("", "", "/"),
);
const treeOf = (depth) =>
  fc.record({
    ...depth > 0 &&
      { a: treeOf(depth - 1), b: treeOf(depth - 1), ".d": treeOf(depth - 1), B: treeOf(0) },
    "f.x": some(""),
    ".gitignore": rules,
    ".ignore": rules,
  }, { requiredKeys: depth > 2 ? ["a"] : [] });
const options = fc.record({
  dot: fc.boolean(),
  caseSensitive: fc.boolean(),
  gitignore: fc.boolean(),
  ignore: fc.array(pattern, { maxLength: 1 }),
  ignoreFiles: some(".ignore", "../.ignore", ["/r/a/b/.ignore", ".ignore"]),
  ignoreRules: rules,
  types: some(["file"], ["directory"]),
  minDepth: fc.nat(2),
  maxDepth: fc.nat(4),
}, { requiredKeys: [] });

test("matches is true for exactly what glob yields", () => {
  let matched = 0;
  const patterns = fc.array(fc.oneof(pattern, pattern, pattern, pattern.map((it) => `!${it}`)), {
    minLength: 1,
    maxLength: 3,
  });
  return fc.assert(
    fc.asyncProperty(
      treeOf(3),
      patterns,
      options,
      fc.boolean(),
      async (tree, patterns, given, isSync) => {
        const backend = memoryBackend({ r: { ...tree, ".git": EMPTY_REPOSITORY } });
        const options = { ...given, backend, cwd: "/r/a" };
        const found = globSync(patterns, options).toArray();
        const yielded = new Set(found.map((it) => posix.resolve(it.path)));
        assert.equal(yielded.size, found.length, "each path comes once");
        const matcher = globMatcher(patterns, options);
        const ask = (method, path) => matcher[isSync ? `${method}Sync` : method](path);
        for (const { path, isDirectory } of walkSync("/r", { backend })) {
          const end = isDirectory ? "/" : "";
          for (const spelled of [path + end, (posix.relative("/r/a", path) || ".") + end]) {
            assert.equal(await ask("matches", spelled), yielded.has(path), spelled);
          }
          if (!yielded.has(path)) continue;
          matched++;
          assert.ok(
            matcher.bases.some((base) => `${path}/`.startsWith(posix.join(base, "/"))),
            `a base of ${path}`,
          );
          if (found.some((it) => it.depth > 0 && it.path === path)) {
            assert.ok(await ask("mayContain", posix.dirname(path)), `above ${path}`);
          }
        }
      },
    ),
    seeded(400),
  ).then(() => assert.ok(matched > 400, `${matched} matches`));
});

test("a pattern that climbs after a wildcard matches the path as glob spells it", () => {
  const options = { backend: memoryBackend({ a: {}, f: "" }), cwd: "/" };
  assert.deepEqual(globSync("*/../f", options).toPaths("relative"), ["a/../f"]);
  assert.equal(globMatcher("*/../f", options).matchesSync("a/../f"), true);
});

test("bases and mayContain", () => {
  const backend = memoryBackend();
  const bases = (patterns, more) => globMatcher(patterns, { backend, cwd: "/p", ...more }).bases;
  assert.deepEqual(bases(["src/**/*.ts", "src/a/*", "{lib,doc}/x.md", "!out/*"]), [
    "/p/src",
    "/p/lib",
    "/p/doc",
  ]);
  assert.deepEqual(bases(["src/*", "*.md", "../q/*", "/p/z/*"]), ["/p", "/q"]);
  assert.deepEqual(bases("a/*/../../../x"), ["/"]);
  assert.deepEqual(bases("1/src/*", { caseSensitive: false }), ["/p/1"]);
  assert.deepEqual(globMatcher(["src/*", "../x/*"]).bases, ["src", "../x"]);
  const { mayContainSync } = globMatcher(["src/*/*.ts", "/q/r/*"], {
    backend,
    cwd: "/p",
    ignore: "src/gen",
  });
  const directories = [".", "/", "src", "src/a/", "src/a/b", "src/gen", "lib", "/q", "/z"];
  assert.deepEqual(directories.filter(mayContainSync), [".", "/", "src", "src/a/", "/q"]);
});

test("only rule files are read, each once, until they are forgotten", async () => {
  const memory = memoryBackend({ ".ignore": "a", sub: { ".ignore": "b" } });
  const read = [];
  const readFileSync = (path) => {
    read.push(path);
    return memory.readFileSync(path);
  };
  const readFile = (path) => Promise.resolve().then(() => readFileSync(path));
  const backend = { ...memory, readFile, readFileSync };
  memory.fail({ call: "opendir", code: "EIO" });
  const matcher = globMatcher("**", { backend, cwd: "/", ignoreFiles: ".ignore" });
  assert.deepEqual(read, []);
  const paths = ["a", "b", "sub/a", "sub/b", "/sub/c", "no/such/b"];
  assert.deepEqual(await Promise.all(paths.map(matcher.matches)), [
    false,
    true,
    false,
    false,
    true,
    true,
  ]);
  memory.set("/.ignore", { contents: "b" });
  assert.deepEqual([matcher.matchesSync("b"), read], [true, ["/.ignore", "/sub/.ignore"]]);
  matcher.forget();
  assert.deepEqual(["a", "b"].filter(matcher.matchesSync), ["a"]);
});

test("any path gets an answer, and anything else a TypeError", async () => {
  const matcher = globMatcher("**", { gitignore: true, dot: true });
  const paths = ["/no/such", "../x", "a\0b", "\ud800", "x".repeat(2 << 20), ""];
  assert.deepEqual(paths.filter(matcher.matchesSync), []);
  const inside = [
    "é",
    "x".repeat(300) + "/y",
    "a/".repeat(5000) + "b",
    new TextEncoder().encode("a"),
  ];
  assert.deepEqual(inside.filter(matcher.matchesSync), inside);
  assert.equal(matcher.ignoredBySync("/no/such/place"), undefined);
  for (const method of ["matches", "mayContain", "ignoredBy"]) {
    assert.throws(() => matcher[`${method}Sync`](3), TypeError);
    await assert.rejects(matcher[method]({ path: "a" }), TypeError);
  }
  assert.throws(() => globMatcher("a".repeat(8193)), RangeError);
});

test(
  "its memory does not grow with the paths that it is asked about",
  async () => {
    const [early, late] = await inChild(async (api) => {
      const matcher = (await api.globs()).globMatcher("**/a/*/*.js", { ignoreRules: "b/" });
      let asked = 0;
      const heapAfter = (count) => {
        while (asked < count) matcher.matchesSync(`d${asked++}/a/x/y.js`);
        globalThis.gc();
        return api.builtin("node:process").memoryUsage().heapUsed;
      };
      return [heapAfter(10_000), heapAfter(100_000)];
    }, null);
    assert.ok(late < early + 15e6, `${early}, then ${late}`);
  },
  process.env.DIRSTREAM_PRELOAD !== undefined &&
    "the stand-in hides what tells the runtime its memory",
);
