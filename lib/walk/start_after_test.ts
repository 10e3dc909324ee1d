import assert from "node:assert/strict";
import fc from "fast-check";
import { compareNames, comparePaths, walkSync } from "../../mod.ts";
import { memoryBackend, symlink } from "../backends/mod.ts";
import { glob, globSync } from "../glob/mod.ts";
import { many, withTree } from "../testing/disk.ts";
import { all, testBothModes, testOnDisk } from "../testing/modes.ts";
import { Shaped } from "../testing/shaped.ts";
import { seeded, shareOf, test } from "../testing/test.ts";

const name = fc.constantFrom(
  "a",
  "a.b",
  "a-",
  "b",
  "#",
  ".h",
  "é",
  "\u{1f600}",
  "\uff5e",
  "\udcff",
);
const { tree } = fc.letrec((tie) => ({
  tree: fc.dictionary(name, tie("node"), { maxKeys: 4, noNullPrototype: true }),
  node: fc.oneof({ maxDepth: 3 }, fc.constantFrom("", symlink("a")), tie("tree"), tie("tree")),
}));
const absent = fc.array(name, { minLength: 1, maxLength: 3 }).map((names) => names.join("/"));
const relativePaths = async (entries) => (await all(entries)).map((it) => it.relativePath);

test("comparePaths is the order of a sorted walk", () => {
  const isOrder = (tree) => {
    const paths = walkSync("/", { backend: memoryBackend(tree), sort: true }).toPaths("relative");
    assert.deepEqual(paths.toReversed().sort(comparePaths), paths);
    for (const path of paths) assert.equal(comparePaths(path, path), 0);
  };
  fc.assert(fc.property(tree, isOrder), seeded(300));
  assert.ok(compareNames("a.b", "a/b") < 0 && comparePaths("a.b", "a/b") > 0);
  assert.throws(() => comparePaths({ path: "a" }, "a"), /two strings/);
});

testBothModes("a walk yields what would have followed a path", ({ walk }) => {
  const options = fc.record({
    stats: fc.boolean(),
    followSymlinks: fc.boolean(),
    maxDepth: fc.constantFrom(2, Infinity),
  });
  const resumes = async (tree, given, other) => {
    const options = { ...given, backend: memoryBackend(tree), sort: true, onError() {} };
    const whole = await relativePaths(walk("/", options));
    for (const startAfter of [...whole, other]) {
      const expected = whole.filter((path) => comparePaths(path, startAfter) > 0);
      assert.deepEqual(await relativePaths(walk("/", { ...options, startAfter })), expected);
    }
  };
  return fc.assert(fc.asyncProperty(tree, options, absent, resumes), shareOf(100));
});

testBothModes("a glob does too, whatever its starts", ({ mode }) => {
  const pattern = fc.constantFrom(
    ...["**", "*/*", "{a,b}/{a,b}", "a/**", ".", "..", "*/../a", "../out/**", "../*/a/*"],
    ...["/out/*", "/in/**", "/out/a/*"],
  );
  const resumes = async (inside, out, patterns, maxDepth) => {
    const backend = memoryBackend({ in: inside, out });
    const options = { backend, cwd: "/in", sort: true, maxDepth, onError() {} };
    const find = mode === "sync" ? globSync : glob;
    const whole = await relativePaths(find(patterns, options));
    for (const [index, startAfter] of whole.entries()) {
      const rest = await relativePaths(find(patterns, { ...options, startAfter }));
      assert.deepEqual(rest, whole.slice(index + 1), startAfter);
    }
  };
  const patterns = fc.array(pattern, { minLength: 1, maxLength: 3 });
  const depth = fc.constantFrom(Infinity, Infinity, 3);
  return fc.assert(fc.asyncProperty(tree, tree, patterns, depth, resumes), shareOf(200));
});

test("nothing before the path is opened or stat-ed, except on the way to it", () => {
  const leaf = { a: {}, b: {}, c: {} };
  const disk = memoryBackend({ a: leaf, b: leaf, c: {} });
  for (const patterns of [undefined, "**", "{a,b,c}/{a,b,c}/*"]) {
    const calls = [];
    const shape = { hasSync: true, hidesTypes: true };
    const { backend } = new Shaped(disk, shape, (call) => calls.push(call.split(" ")[1]));
    const options = { backend, sort: true, stats: true, startAfter: "b/b" };
    (patterns ? globSync(patterns, { ...options, cwd: "/" }) : walkSync("/", options)).toArray();
    assert.deepEqual(calls.filter((path) => /^\/(?:b\/)?a/.test(path)), []);
    assert.ok(calls.includes("/b/c"));
  }
});

testOnDisk(
  "it resumes in a huge directory",
  ({ walk, backend }) =>
    withTree({ huge: many(10_500), next: "" }, async (root) => {
      const options = { backend, sort: true, stats: true, startAfter: "./huge/entry-00099/" };
      const paths = await relativePaths(walk(root, options));
      assert.deepEqual([paths.length, paths[0], paths.at(-1)], [
        10_401,
        "huge/entry-00100",
        "next",
      ]);
    }),
);

test("startAfter with another order, or that is no relative path, is a TypeError", () => {
  const wrong = [
    ...[{ sort: false }, { sort: () => 0 }, { postOrder: true }, { breadthFirst: true }],
    ...[{ startAfter: "" }, { startAfter: "/a" }, { startAfter: 1 }],
  ];
  for (const given of wrong) {
    const options = { backend: memoryBackend(), sort: true, startAfter: "a", ...given };
    assert.throws(() => walkSync("/", options), { name: "TypeError", message: /startAfter/ });
    assert.throws(() => globSync("*", options), { name: "TypeError", message: /startAfter/ });
  }
});
