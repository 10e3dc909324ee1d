// bfs is the reference.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { unavailable } from "../testing/child.ts";
import { descriptorsIn, many, withTree } from "../testing/disk.ts";
import { shareOf } from "../testing/test.ts";
import { all, testBothModes, testOnDisk } from "../testing/modes.ts";

const treeOf = (depth) =>
  fc.dictionary(
    fc.constantFrom("a", "b", "c", "d", ".e"),
    depth === 0 ? fc.constant("") : fc.oneof(fc.constant(""), treeOf(depth - 1), treeOf(depth - 1)),
    { maxKeys: 4, size: "max" },
  );

testOnDisk("random trees give what bfs gives, level by level", ({ walk, backend }) =>
  fc.assert(
    fc.asyncProperty(
      treeOf(4),
      fc.nat(5),
      fc.constantFrom(1, 2, undefined),
      (tree, maxDepth, maxOpen) =>
        withTree(tree, async (root) => {
          const args = [
            root,
            "-maxdepth",
            `${maxDepth}`,
            "-printf",
            "%d %p\\n",
            "-name",
            "c",
            "-prune",
          ];
          const theirs = execFileSync("bfs", args, { encoding: "utf8" }).trimEnd().split("\n");
          const lines = async (sort) => {
            const options = {
              backend,
              breadthFirst: true,
              maxDepth,
              maxOpen,
              sort,
              prune: (it) => it.name === "c",
            };
            return (await all(walk(root, options))).map(({ depth, path }) => `${depth} ${path}`);
          };
          const ours = await lines(false);
          assert.deepEqual(ours.map((it) => it[0]), theirs.map((it) => it[0]));
          assert.deepEqual(ours.sort(), theirs.sort());
          assert.deepEqual(await lines(true), theirs);
        }),
    ),
    shareOf(25),
  ), unavailable(["bfs", "--version"]));

testOnDisk(
  "a wide tree stays in order, and within maxOpen",
  ({ walk, backend }) =>
    withTree({ ...many(300, { sub: { deep: {} } }), wide: many(2500) }, async (root) => {
      for (const maxOpen of [4, undefined]) {
        let count = 0, level = 0;
        for await (const { depth } of walk(root, { backend, breadthFirst: true, maxOpen })) {
          assert.ok(depth >= level);
          level = depth;
          if (++count % 97 === 0 && maxOpen) assert.ok(descriptorsIn(root).length <= maxOpen);
        }
        assert.equal(count, 3402);
      }
    }),
);

testBothModes("breadthFirst with postOrder is refused", ({ walk }) => {
  assert.throws(() => walk(".", { breadthFirst: true, postOrder: true }), TypeError);
});
