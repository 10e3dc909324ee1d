// Faults that other walkers have shipped.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { walk as walkAsync } from "../../mod.ts";
import { memoryBackend, symlink } from "../backends/mod.ts";
import { glob } from "../glob/mod.ts";
import { inChild, noPrlimit } from "../testing/child.ts";
import { descriptorsIn, many, unprivileged, withTree } from "../testing/disk.ts";
import { notLinux, test, until } from "../testing/test.ts";
import { all, pathsBelow, testBothModes, testOnDisk } from "../testing/modes.ts";

const typed = async (root, entries) =>
  (await all(entries)).slice(1).map((it) => `${it.path.slice(root.length + 1)} ${it.type}`);

testOnDisk(
  "loops and dangling links are listed, and the walk ends",
  ({ walk, backend }) =>
    withTree(
      { d: { up: symlink("."), z: "" }, link: symlink("missing"), self: symlink("self") },
      async (root) => {
        const errors = [];
        const options = { backend, followSymlinks: true, sort: true };
        const wanted = [
          "d directory",
          "d/up directory",
          "d/z file",
          "link symlink",
          "self symlink",
        ];
        assert.deepEqual(await typed(root, walk(root, options)), wanted);
        const onError = (error) => errors.push(`${error.code} ${error.path.slice(root.length)}`);
        assert.deepEqual(await typed(root, walk(root, { ...options, onError })), wanted);
        assert.deepEqual(errors.sort(), ["ELOOP /d/up", "ELOOP /self"]);
      },
    ),
);

testOnDisk(
  "a link keeps its own path, and is alone unless followed",
  ({ walk, backend }) =>
    withTree({ root: { l: symlink("../out") }, out: { f: "" } }, async (top) => {
      const root = `${top}/root`;
      const followed = await typed(root, walk(root, { backend, followSymlinks: true }));
      assert.deepEqual(followed, ["l directory", "l/f file"]);
      for (const options of [{}, { sort: true }, { sameFileSystem: true }, { maxOpen: 1 }]) {
        assert.deepEqual(await typed(root, walk(root, { backend, ...options })), ["l symlink"]);
      }
    }),
);

testOnDisk(
  "a directory swapped for a link, or removed, is passed over",
  ({ walk, backend }) =>
    withTree(
      { root: { gone: { x: "" }, swap: {}, z: { f: "" } }, out: { secret: "" } },
      async (top) => {
        const root = `${top}/root`;
        const paths = [];
        for await (const { name, path } of walk(root, { backend })) {
          paths.push(path.slice(root.length));
          if (name === "gone") fs.rmSync(path, { recursive: true });
          if (name !== "swap") continue;
          fs.rmdirSync(path);
          fs.symlinkSync("../out", path);
        }
        assert.deepEqual(paths.sort(), ["", "/gone", "/swap", "/z", "/z/f"]);
      },
    ),
);

testOnDisk(
  "a subdirectory removed after its open just ends",
  ({ walk, backend }) =>
    withTree({ big: many(4000), z: { f: "" } }, async (root) => {
      const paths = [];
      for await (const { path } of walk(root, { backend })) {
        if (path.includes("/big/") && fs.existsSync(`${root}/big`)) {
          execFileSync("rm", ["-r", `${root}/big`]);
        }
        paths.push(path);
      }
      assert.ok(paths.includes(`${root}/z/f`) && !fs.existsSync(`${root}/big`));
    }),
);

testOnDisk(
  "an unreadable directory is named, and its siblings are whole",
  ({ walk, backend }) =>
    withTree(
      { a: { 1: "" }, b: { ".": { mode: 0 }, 2: "" }, c: { 3: "" } },
      (root) =>
        unprivileged(async () => {
          await assert.rejects(all(walk(root, { backend })), { code: "EACCES", path: `${root}/b` });
          const errors = [];
          const paths = await pathsBelow(
            root,
            walk(root, { backend, onError: (it) => errors.push(it) }),
          );
          assert.deepEqual(paths.sort(), ["", "a", "a/1", "b", "c", "c/3"]);
          assert.deepEqual(
            errors.map((it) => it.path),
            [`${root}/b`],
          );
        }),
    ),
);

testOnDisk(
  "300 wide and 300 deep, with 64 descriptors allowed",
  ({ mode, backend }) =>
    withTree(many(300, { sub: { f: "" } }), async (root) => {
      for (let i = 0, path = root; i < 300; i++, path += "/d") {
        for (const name of ["a", "d", "z"]) fs.mkdirSync(`${path}/${name}`);
      }
      const counts = await inChild(
        async (api, { root, mode }) => {
          const counts = [];
          for (const options of [{}, { maxOpen: 1000 }, { sort: true, maxOpen: 1000 }]) {
            let count = 0;
            const walk = mode === "sync" ? api.walkSync : api.walk;
            for await (const _ of walk(root, { backend: api.backend, ...options })) count++;
            counts.push(count);
          }
          return counts;
        },
        { root, mode, backend: backend.name },
        { under: ["prlimit", "--nofile=64:64"] },
      );
      assert.deepEqual(counts, [1801, 1801, 1801]);
    }),
  noPrlimit(),
);

testOnDisk(
  "2,200 levels are whole, or ENAMETOOLONG",
  ({ walk, backend }) =>
    withTree({}, async (root) => {
      execFileSync("mkdir", ["-p", "a/".repeat(2200)], { cwd: root });
      if (!backend.capabilities.relativeOpen) {
        return await assert.rejects(all(walk(root, { backend })), { code: "ENAMETOOLONG" });
      }
      for (const options of [{}, { maxOpen: 1 }, { postOrder: true }, { followSymlinks: true }]) {
        const entries = await all(walk(root, { backend, ...options }));
        assert.equal(entries.length, 2201);
        assert.ok((await entries.find((it) => it.depth === 2200).stat()).isDirectory);
      }
    }),
  notLinux("a tree deeper than the limit on paths"),
);

testOnDisk(
  "a subdirectory of many batches is whole",
  ({ walk, backend }) =>
    withTree({ sub: { ...many(5000), ...many(50, { f: "" }, "dir-") } }, async (root) => {
      const paths = await pathsBelow(root, walk(root, { backend }));
      assert.deepEqual([paths.length, new Set(paths).size], [5102, 5102]);
    }),
);

test("a timer fires during an async walk whose backend never waits", async () => {
  for (const sort of [false, true]) {
    let hasFired = false, isStarved = false;
    const timer = setTimeout(() => hasFired = true, 20);
    const patience = performance.now() + 10_000;
    const read = () => {
      isStarved = !hasFired && performance.now() > patience;
      return Promise.resolve(hasFired || isStarved ? null : { names: ["f"], types: ["file"] });
    };
    const open = () => Promise.resolve({ read, close: () => Promise.resolve() });
    await all(walkAsync("/", { backend: { ...memoryBackend(), open }, sort }));
    clearTimeout(timer);
    assert.equal(isStarved, false);
  }
});

testOnDisk(
  "abort and break stop the walk and close everything",
  ({ walk, backend }) =>
    withTree(many(60, many(5, { f: "" })), async (root) => {
      const aborted = { name: "AbortError" };
      await assert.rejects(all(walk(root, { backend, signal: AbortSignal.abort() })), aborted);
      for (const stop of [1, 2, 70, 300]) {
        let count = 0;
        for await (const _ of walk(root, { backend })) if (++count === stop) break;
        const controller = new AbortController();
        await assert.rejects(async () => {
          for await (const _ of walk(root, { backend, signal: controller.signal })) {
            if (--count === 0) controller.abort();
          }
        }, aborted);
        assert.equal(count, 0);
        await until("all is closed", () => descriptorsIn(root).length === 0);
      }
    }),
);

testOnDisk(
  "a missing root throws, even with onError",
  ({ walk, backend }) =>
    withTree({}, (root) =>
      assert.rejects(all(walk(`${root}/no`, { backend, onError() {} })), {
        code: "ENOENT",
        path: `${root}/no`,
      })),
);

test("a break in the first walk of a glob does not go on to the second", async () => {
  const backend = memoryBackend({ a: many(3, many(3)), b: many(3, many(3)) });
  let count = 0;
  for await (const _ of glob(["/a/**", "/b/**"], { backend })) if (++count === 6) break;
  assert.deepEqual([count, backend.openCount], [6, 0]);
});

testOnDisk(
  "a root that is renamed is reported once",
  ({ walk, backend }) =>
    withTree({ root: many(40, { sub: { f: "" } }) }, async (top) => {
      const codes = [];
      const options = { backend, maxOpen: 1, onError: ({ code }) => codes.push(code) };
      for await (const { depth } of walk(`${top}/root`, options)) {
        if (depth === 3 && fs.existsSync(`${top}/root`)) {
          fs.renameSync(`${top}/root`, `${top}/moved`);
        }
      }
      assert.deepEqual(codes, ["ESTALE"]);
    }),
);

testBothModes("a loop at the end of a deep chain takes a stat for each level", async ({ walk }) => {
  const memory = memoryBackend({ [`${"d/".repeat(500)}up`]: symlink("/d/d"), link: symlink("d") });
  let byPath = 0;
  const counted = (stat) => (path, follow) => {
    byPath += path.length;
    return stat(path, follow);
  };
  const backend = { ...memory, stat: counted(memory.stat), statSync: counted(memory.statSync) };
  const loops = [];
  const onError = ({ code, path }) => loops.push(`${code} ${path.length}`);
  const { length } = await walk("/", { backend, followSymlinks: true, onError }).toArray();
  assert.deepEqual([length, loops.sort()], [1003, ["ELOOP 1003", "ELOOP 1006"]]);
  // To stat every ancestor by its path would take 250,000 characters.
  assert.ok(byPath < 10_000, `${byPath}`);
});
