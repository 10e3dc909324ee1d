// GNU find is the reference.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import process from "node:process";
import fc from "fast-check";
import { decodePath } from "../../mod.ts";
import { symlink } from "../backends/mod.ts";
import { glob, globSync } from "../glob/mod.ts";
import { unavailable } from "../testing/child.ts";
import { withTree } from "../testing/disk.ts";
import { shareOf } from "../testing/test.ts";
import { all, testOnDisk } from "../testing/modes.ts";

const LETTERS = {
  file: "f",
  directory: "d",
  symlink: "l",
  fifo: "p",
  socket: "s",
  "block-device": "b",
  "char-device": "c",
};
const noFind = unavailable(["find", "/", "-maxdepth", "0", "-printf", ""]);
const line = ({ depth, type, path }) => `${depth} ${LETTERS[type]} ${path}`;

function find(...args) {
  const { stdout } = spawnSync("find", [...args, "-printf", "%d %y %p\\0"], { maxBuffer: 1 << 30 });
  return decodePath(stdout).split("\0").slice(0, -1).sort();
}

function findLike(root, { minDepth, maxDepth, types, pruned, refused, ...flags }) {
  return find(
    flags.followSymlinks ? "-L" : "-H",
    root,
    ...flags.sameFileSystem ? ["-xdev"] : [],
    ...maxDepth === undefined ? [] : ["-maxdepth", `${maxDepth}`],
    ...pruned ? ["(", "-name", pruned, "-prune", "-o", "-true", ")"] : [],
    ...types ? ["-type", types.map((type) => LETTERS[type]).join()] : [],
    ...refused ? ["!", "-name", refused] : [],
    // With -mindepth, find would not prune above that depth.
  ).filter((it) => parseInt(it) >= (minDepth ?? 0));
}

const name = fc.constantFrom("a", "b", "c", "d", ".e", "f g", "é");
const link = fc.constantFrom("a", "b", "../a", "../b/c", "missing", ".").map(symlink);
const treeOf = (depth) =>
  fc.dictionary(
    name,
    depth === 0
      ? fc.constant("")
      : fc.oneof(fc.constant(""), link, { arbitrary: treeOf(depth - 1), weight: 3 }),
    { maxKeys: 5, size: "max" },
  );
const choices = fc.record({
  minDepth: fc.nat(3),
  maxDepth: fc.nat(4),
  types: fc.subarray(["file", "directory", "symlink"], { minLength: 1 }),
  pruned: name,
  refused: name,
  followSymlinks: fc.boolean(),
  sameFileSystem: fc.boolean(),
  postOrder: fc.boolean(),
  sort: fc.boolean(),
  maxOpen: fc.integer({ min: 1, max: 4 }),
}, { requiredKeys: [] });

testOnDisk("random trees and options give what find gives", ({ walk, backend }) =>
  fc.assert(
    fc.asyncProperty(treeOf(4), fc.array(choices, { minLength: 8, maxLength: 8 }), (tree, sets) =>
      withTree({ root: tree }, async (top) => {
        const root = `${top}/root`;
        for (const set of sets) {
          const loops = new Set();
          const entries = await all(walk(root, {
            ...set,
            backend,
            prune: (entry) =>
              entry.name === set.pruned,
            filter: (entry) =>
              entry.name !== set.refused,
            onError(error) {
              assert.equal(error.code, "ELOOP");
              loops.add(error.path);
            },
          }));
          // find leaves out a link that loops, even one that it would not have entered.
          if (set.followSymlinks) {
            await all(
              walk(root, { backend, followSymlinks: true, onError: (it) => loops.add(it.path) }),
            );
          }
          const isKept = (it) => !loops.has(it.slice(4));
          assert.deepEqual(
            entries.map(line).filter(isKept).sort(),
            findLike(root, set).filter(isKept),
          );

          const places = new Map(entries.map(({ path }, index) => [path, index]));
          for (const [path, place] of places) {
            const parent = places.get(path.slice(0, path.lastIndexOf("/")));
            if (parent !== undefined) assert.equal(parent > place, set.postOrder ?? false, path);
          }
        }
      })),
    shareOf(20),
  ), noFind);

for (const followSymlinks of [false, true]) {
  const top = process.env.DIRSTREAM_FIND_ROOT ?? "/usr/share";
  const title = `${top} gives what find ${followSymlinks ? "-L " : ""}gives`;
  let theirs;
  testOnDisk(title, async ({ mode, walk, backend }) => {
    // find leaves out a link that loops.
    const loops = new Set();
    const onError = ({ code, path }) =>
      code === "ELOOP" ? loops.add(path) : assert.equal(code, "EACCES");
    const options = { backend, onError, followSymlinks };
    theirs ??= find(followSymlinks ? "-L" : "-H", top);
    const globbed = (mode === "sync" ? globSync : glob)(`${top}/**`, { ...options, dot: true });
    for (const listing of [walk(top, options), globbed]) {
      const ours = (await all(listing)).filter(({ path }) => !loops.has(path)).map(line).sort();
      assert.ok(ours.length > 100);
      assert.deepEqual(ours.filter((it, index) => it !== theirs[index]).slice(0, 5), []);
      assert.equal(ours.length, theirs.length);
    }
  }, noFind);
}
