import assert from "node:assert/strict";
import { memoryBackend, symlink } from "../backends/mod.ts";
import { descriptorsIn, many, withTree } from "../testing/disk.ts";
import { all, pathsBelow, testBothModes, testOnDisk } from "../testing/modes.ts";

const TREE = { b: { y: "", x: { deep: "" } }, a: "", "b.txt": "", c: symlink("b") };

testOnDisk(
  "sort gives depth-first order, before or after the contents",
  ({ walk, backend }) =>
    withTree(TREE, async (root) => {
      const paths = (options) => pathsBelow(root, walk(root, { backend, ...options }));
      assert.deepEqual(await paths({ sort: true }), [
        "",
        "a",
        "b",
        "b/x",
        "b/x/deep",
        "b/y",
        "b.txt",
        "c",
      ]);
      assert.deepEqual(
        await paths({ sort: (a, b) => a.name < b.name ? 1 : -1, postOrder: true }),
        ["c", "b.txt", "b/y", "b/x/deep", "b/x", "b", "a", ""],
      );
    }),
);

testOnDisk(
  "the root is followed, and may be a file",
  ({ walk, backend }) =>
    withTree(TREE, async (root) => {
      const show = async (path) =>
        (await all(walk(`${root}/${path}`, { backend, sort: true, maxDepth: 1 })))
          .map(({ name, type, depth }) => `${depth} ${name} ${type}`);
      assert.deepEqual(await show("c"), ["0 c directory", "1 x directory", "1 y file"]);
      assert.deepEqual(await show("a"), ["0 a file"]);
    }),
);

testBothModes("prune and maxDepth spare the open; filter and types do not", async ({ walk }) => {
  const backend = memoryBackend(TREE);
  const paths = (options) => pathsBelow("/", walk("/", { backend, sort: true, ...options }));
  assert.deepEqual(await paths({ filter: (it) => it.name === "deep" }), ["b/x/deep"]);
  assert.deepEqual(await paths({ types: ["file"], minDepth: 2 }), ["b/x/deep", "b/y"]);
  backend.fail({ call: "opendir", path: "/b", code: "EIO" });
  const top = ["", "a", "b", "b.txt", "c"];
  assert.deepEqual(await paths({ prune: (it) => it.name === "b" }), top);
  assert.deepEqual(await paths({ maxDepth: 1 }), top);
});

testBothModes("no entry is stat-ed when the listing has its type", async ({ walk }) => {
  const backend = memoryBackend(TREE);
  backend.fail({ call: "stat", code: "EIO", after: 1 });
  assert.equal((await all(walk("/", { backend }))).length, 8);
});

testBothModes("sameFileSystem yields a mount point, and stays out", async ({ walk }) => {
  const backend = memoryBackend({ mnt: { ".": { mount: true }, x: "" }, own: { y: "" } });
  const paths = await pathsBelow("/", walk("/", { backend, sort: true, sameFileSystem: true }));
  assert.deepEqual(paths, ["", "mnt", "own", "own/y"]);
});

testBothModes(
  "onError is called once for each failure, and the rest is whole",
  async ({ walk }) => {
    for (const options of [{}, { sort: true }, { postOrder: true }, { maxOpen: 1 }]) {
      const backend = memoryBackend({ a: many(600), b: many(3), c: many(3), d: many(3) });
      backend.fail({ call: "readdir", path: "/a", code: "ESTALE", after: 300 });
      backend.fail({ call: "opendir", path: "/b", code: "EHOSTDOWN" });
      backend.fail({ call: "closedir", path: "/c", code: "EIO" });
      const errors = [];
      const onError = (error) => errors.push(`${error.path} ${error.syscall} ${error.code}`);
      assert.equal((await all(walk("/", { backend, onError, ...options }))).length, 5 + 300 + 6);
      assert.deepEqual(errors.sort(), [
        "/a readdir ESTALE",
        "/b opendir EHOSTDOWN",
        "/c closedir EIO",
      ]);
      await assert.rejects(all(walk("/", { backend, ...options })), { name: "DirError" });
      assert.equal(backend.openCount, 0);
    }
  },
);

testOnDisk(
  "what a callback throws ends the walk and closes all",
  ({ walk, backend }) =>
    withTree(many(40, { sub: { f: "" } }), async (root) => {
      const boom = (entry) => entry.depth === 2 && assert.fail("mine");
      for (
        const options of [{ filter: boom }, { prune: boom }, { sort: () => assert.fail("mine") }]
      ) {
        await assert.rejects(all(walk(root, { backend, ...options })), /mine/);
        assert.deepEqual(descriptorsIn(root), []);
      }
    }),
);

testOnDisk(
  "maxOpen bounds the descriptors, and not the results",
  ({ walk, backend }) =>
    withTree({ ...many(6, many(4, many(3, { f: "" }))), wide: many(1500, {}) }, async (root) => {
      const whole = (await pathsBelow(root, walk(root, { backend }))).sort();
      for (const maxOpen of [1, 2, 3, 8]) {
        const paths = [];
        for await (const { path } of walk(root, { backend, maxOpen })) {
          if (paths.push(path.slice(root.length + 1)) % 7 !== 0) continue;
          // A step down at a limit of 1 takes a second descriptor while it lasts.
          assert.ok(descriptorsIn(root).length <= Math.max(maxOpen, 2), path);
        }
        assert.deepEqual(paths.sort(), whole);
      }
    }),
);

testBothModes("a wrong option throws at the call", ({ walk }) => {
  for (const options of [{ maxDepth: -1 }, { minDepth: 1.5 }, { maxOpen: 0 }, { maxDepth: NaN }]) {
    assert.throws(() => walk(".", options), RangeError);
  }
  for (const options of [{ types: ["dir"] }, { types: "file" }, { prune: true }, { sort: "asc" }]) {
    assert.throws(() => walk(".", options), TypeError);
  }
});

testBothModes("a sorted directory of several strides is in order", async ({ walk }) => {
  const names = Object.keys(many(10_000));
  const scrambled = names.map((_, i) => [names[i * 7919 % names.length], ""]);
  const backend = memoryBackend(Object.fromEntries(scrambled));
  assert.deepEqual(await pathsBelow("/", walk("/", { backend, sort: true, minDepth: 1 })), names);
});
