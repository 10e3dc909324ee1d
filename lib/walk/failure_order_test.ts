// What a caller needs of failures to merge a sorted walk with an earlier one.

import assert from "node:assert/strict";
import { memoryBackend, symlink } from "../backends/mod.ts";
import { globSync } from "../glob/mod.ts";
import { many } from "../testing/disk.ts";
import { all, testBothModes } from "../testing/modes.ts";
import { test } from "../testing/test.ts";

testBothModes(
  "a sorted walk reports a directory's failure before its entries",
  async ({ walk }) => {
    const faults = [
      { call: "readdir", code: "EIO", path: "/d", after: 2 },
      { call: "stat", code: "EIO", path: "/d/z" },
      { call: "stat", code: "ENOENT", path: "/d/z" },
    ];
    const orders = [{}, { postOrder: true }, { breadthFirst: true }, { sort: () => 0 }];
    const cases = faults.flatMap((fault) => orders.map((order) => [3, fault, order]));
    cases.push([10_500, { ...faults[0], after: 10_200 }, {}], [10_500, faults[1], {}]);
    for (const [count, fault, order] of cases) {
      const backend = memoryBackend({ d: { ...many(count), z: "" } });
      backend.fail(fault);
      const seen = [];
      const onError = ({ relativePath }) => seen.push(`failed ${relativePath}`);
      const options = { backend, sort: true, stats: true, minDepth: 2, onError, ...order };
      for await (const { relativePath } of walk("/", options)) seen.push(relativePath);
      assert.equal(seen[0], `failed ${fault.path.slice(1)}`);
      assert.ok(seen.length > 2 && seen.slice(1).every((it) => it.startsWith("d/")));
    }
  },
);

testBothModes(
  "a sorted walk whose caller deletes each directory stays linear",
  async ({ walk }) => {
    const disk = memoryBackend(many(2000, {}));
    let listings = 0;
    const counted = (open) => (path) => {
      listings += Number(path === "/");
      return open(path);
    };
    const backend = { ...disk, open: counted(disk.open), openSync: counted(disk.openSync) };
    for await (const { path } of walk("/", { backend, sort: true, minDepth: 1 })) disk.remove(path);
    assert.ok(listings > 1 && listings < 400, `${listings}`);
  },
);

testBothModes("each failure of a walk has a relative path", async ({ walk }) => {
  const backend = memoryBackend({ top: { a: { b: {}, up: symlink("..") }, c: {} } });
  backend.chdir("/top");
  backend.fail({ call: "opendir", code: "EACCES", path: "/top/a/b" });
  backend.fail({ call: "closedir", code: "EIO", path: "/top/c" });
  for (const root of ["/top", "/top/", ".", "../top"]) {
    const paths = [];
    const onError = ({ relativePath }) => paths.push(relativePath);
    await all(walk(root, { backend, followSymlinks: true, onError }));
    assert.deepEqual(paths.sort(), ["a/b", "a/up", "c"]);
    await assert.rejects(all(walk(root, { backend, sort: true })), { relativePath: "a/b" });
  }
  for (const root of ["/none", "/top/a/b"]) {
    await assert.rejects(all(walk(root, { backend })), { relativePath: "." });
  }
});

test("in a glob, that is spelled as the pattern would spell a match", () => {
  const backend = memoryBackend({ app: { shut: {}, ".gitignore": "" }, lib: { shut: {} } });
  for (const path of ["/app/shut", "/lib/shut"]) {
    backend.fail({ call: "opendir", code: "EIO", path });
  }
  backend.fail({ call: "stat", code: "EIO", path: "/app/.gitignore" });
  const failures = (pattern, gitignore = false) => {
    const paths = [];
    const onError = ({ relativePath }) => paths.push(relativePath);
    globSync(pattern, { backend, cwd: "/app", gitignore, onError }).toArray();
    return paths.sort();
  };
  assert.deepEqual(failures("**", true), [".gitignore", "shut"]);
  assert.deepEqual(failures("../lib/**"), ["../lib/shut"]);
  assert.deepEqual(failures("/app/**"), ["/app/shut"]);
  assert.deepEqual(failures("/app/.gitignore/*"), ["/app/.gitignore"]);
  assert.throws(() => globSync("*", { backend, cwd: "/none" }).toArray(), { relativePath: "." });
});
