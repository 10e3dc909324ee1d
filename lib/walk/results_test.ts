// What a walk gives: strings, copies of entries, and the language's helpers.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import process from "node:process";
import { listDir, listDirSync, walk as walkAsync, walkSync } from "../../mod.ts";
import { memoryBackend, symlink } from "../backends/mod.ts";
import { glob, globSync } from "../glob/mod.ts";
import { inChild } from "../testing/child.ts";
import { many, withTree } from "../testing/disk.ts";
import { notLinux, test } from "../testing/test.ts";
import { all, testOnDisk } from "../testing/modes.ts";

const TREE = { x: { a: "1" }, y: { a: "22", deep: {} }, é: "" };
const globOf = (mode) => mode === "sync" ? globSync : glob;

testOnDisk(
  "toPaths spells each entry in three ways",
  ({ walk, list, mode, backend }) =>
    withTree(TREE, async (top) => {
      for (const root of [top, `${top}/`, `${path.relative(".", top)}/x/..`]) {
        for (
          const more of [{}, { sort: true }, { filter: (e) => e.name !== "a" }, { stats: true }]
        ) {
          const options = { backend, ...more };
          const calls = [() => walk(root, options), () =>
            globOf(mode)("**", { ...options, cwd: root }), () =>
            list(root, { backend })];
          for (const call of calls) {
            const entries = await call().toArray();
            const check = async (form, spell) =>
              assert.deepEqual((await call().toPaths(form)).sort(), entries.map(spell).sort());
            await check(undefined, (it) =>
              it.path);
            await check("relative", (it) => it.relativePath ?? it.name);
            await check("absolute", (it) => path.resolve(it.path));
          }
        }
      }
      const relative = await walk(top, { backend, sort: true }).toPaths("relative");
      assert.deepEqual(relative, [".", "x", "x/a", "y", "y/a", "y/deep", "é"]);
      await assert.rejects(async () => await walk(top, { backend }).toPaths("full"), TypeError);
    }),
);

testOnDisk(
  "an entry survives a copy, and JSON",
  ({ mode, backend }) =>
    withTree(TREE, async (cwd) => {
      const [entry] = await all(globOf(mode)("y/a", { cwd, backend, stats: true }));
      const fields = (
        { name, path, type, depth, relativePath, stats },
      ) => [name, path, type, depth, relativePath, stats.size];
      const wanted = ["a", `${cwd}${path.sep}y${path.sep}a`, "file", 2, "y/a", 2];
      const parsed = JSON.parse(JSON.stringify(entry));
      for (const copy of [{ ...entry }, structuredClone(entry), parsed]) {
        assert.deepEqual(fields(copy), wanted);
      }
      assert.deepEqual(structuredClone(entry.stats).mtime, entry.stats.mtime);
      assert.equal(parsed.stats.ino, String(entry.stats.ino));
      assert.deepEqual(JSON.parse(JSON.stringify(await entry.stat())).ino, parsed.stats.ino);
    }),
);

testOnDisk(
  "a loop that renames 5,000 files meets each once",
  ({ mode, backend }) =>
    withTree(many(5000), async (cwd) => {
      let count = 0;
      for await (const entry of globOf(mode)("entry-*", { cwd, backend })) {
        fs.renameSync(entry.path, `${entry.path}-renamed`);
        count++;
      }
      assert.equal(count, 5000);
    }),
);

testOnDisk(
  "followRoot and viaSymlink",
  ({ walk, backend }) =>
    withTree(
      { real: { f: "", link: symlink("f"), lost: symlink("no") }, root: symlink("real") },
      async (top) => {
        const show = async (root, options) =>
          (await all(walk(`${top}/${root}`, { backend, sort: true, ...options })))
            .map((it) => `${it.relativePath} ${it.type}${it.viaSymlink ? " via" : ""}`);
        const inside = ["f file", "link symlink", "lost symlink"];
        assert.deepEqual(await show("root"), [". directory via", ...inside]);
        assert.deepEqual(await show("real", { followRoot: false }), [". directory", ...inside]);
        assert.deepEqual(await show("real", { followSymlinks: true }), [
          ". directory",
          "f file",
          "link file via",
          "lost symlink",
        ]);
        for (const root of ["root", "root/", "real/lost"]) {
          assert.deepEqual(await show(root, { followRoot: false, postOrder: true }), [". symlink"]);
        }
      },
    ),
);

test("sync listings have the iterator helpers, and one that stops early closes", () => {
  const backend = memoryBackend(many(3, many(2000)));
  for (
    const listing of [
      walkSync("/", { backend }),
      globSync("**", { backend }),
      listDirSync("/entry-0", { backend }),
    ]
  ) {
    const names = listing.filter((it) => it.isFile).map((it) => it.name).take(3).toArray();
    assert.deepEqual(names, ["entry-0000", "entry-0001", "entry-0002"]);
    assert.deepEqual([backend.openCount, listing.next().done], [0, true]);
  }
}, typeof Iterator === "undefined" && `${process.version} has no iterator helpers`);

test("an async listing does not pass for a sync one", () => {
  for (const listing of [walkAsync("."), glob("*"), listDir(".")]) {
    assert.equal(Symbol.iterator in listing, false);
  }
});

testOnDisk(
  "the few paths that are kept do not keep the listings alive",
  ({ mode, backend }) =>
    withTree(many(6000, "", "n".repeat(240)), async (cwd) => {
      const growths = await inChild(async (api, { cwd, mode }) => {
        const { glob, globSync } = await api.globs();
        const call = mode === "sync" ? globSync : glob;
        const options = { cwd, backend: api.backend };
        const calls = [
          () => call("*00", options).toPaths(),
          () => call("*00", options).toPaths("relative"),
          () =>
            call("*", { ...options, filter: (it) => it.name.endsWith("00") }).toPaths("absolute"),
        ];
        const heap = () => {
          globalThis.gc();
          globalThis.Bun?.gc(true);
          return process.memoryUsage().heapUsed;
        };
        const kept = [], growths = [];
        for (const each of calls) {
          await each();
          const before = heap();
          for (let i = 0; i < 10; i++) kept.push(await each());
          growths.push(heap() - before);
        }
        return kept.every(({ length }) => length === 60) && growths;
      }, { cwd, mode, backend: backend.name });
      // Ten listings take 16 MB.
      assert.ok(growths.every((it) => it < 8e6), String(growths));
    }),
  notLinux("/proc"),
);
