import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { Dir } from "../../mod.ts";
import { memoryBackend, symlink } from "../backends/mod.ts";
import { decodeStatx } from "../backends/pool/statx.ts";
import { glob, globSync } from "../glob/mod.ts";
import { notGnu } from "../testing/child.ts";
import { many, withTree } from "../testing/disk.ts";
import { test } from "../testing/test.ts";
import { all, testBothModes, testOnDisk } from "../testing/modes.ts";

const TREE = { ...many(700, { f: "12" }), wide: many(3000, "123"), link: symlink("wide") };

testOnDisk(
  "stats: true gives what find gives, on every call",
  ({ walk, list, mode, backend }) =>
    withTree(TREE, async (root) => {
      const options = { backend, stats: true };
      const lines = async (entries) =>
        (await all(entries)).map(({ parentPath, name, stats: { ino, size, nlink, mode } }) =>
          `${parentPath}/${name} ${ino} ${size} ${nlink} ${mode.toString(8)}`
        ).sort();
      const find = (path) =>
        execFileSync("find", [path, "-mindepth", "1", "-printf", "%h/%f %i %s %n %m\\n"], {
          encoding: "utf8",
        })
          .trimEnd().split("\n").sort();
      const [everything, wide] = [find(root), find(`${root}/wide`)];
      assert.deepEqual(
        await lines(await walk(root, { ...options, minDepth: 1 }).toArray()),
        everything,
      );
      assert.deepEqual(
        await lines((mode === "sync" ? globSync : glob)("**", { ...options, cwd: root })),
        everything,
      );
      assert.deepEqual(await lines(list(`${root}/wide`, options)), wide);
      await using dir = await Dir[mode === "sync" ? "openSync" : "open"](`${root}/wide`, options);
      assert.deepEqual(await lines(mode === "sync" ? [...dir] : dir), wide);
    }),
  notGnu("find"),
);

testOnDisk(
  "nanoseconds, the time of birth and rdev",
  ({ walk, list, backend }) =>
    withTree({ f: "" }, async (root) => {
      execFileSync("touch", ["-d", "@1700000000.123456789", `${root}/f`]);
      const [{ stats }] = await all(list(root, { backend, stats: true }));
      // Deno's own calls stop at milliseconds.
      assert.equal(stats.mtimeNs, backend.name === "deno" ? undefined : 1700000000123456789n);
      const birth = Number(execFileSync("stat", ["-c", "%W", `${root}/f`]));
      assert.equal(stats.birthtime && Math.floor(stats.birthtimeMs / 1000), birth || undefined);
      assert.equal(stats.rdev, 0n);
      const { value: device } = await walk("/dev/null", { backend }).next();
      assert.equal((await device.stat()).rdev, 0x103n);
    }),
  notGnu("stat"),
);

testOnDisk(
  "an entry that vanished before its stat is left out",
  ({ list, backend }) =>
    withTree(many(20), async (root) => {
      const options = { backend, stats: true };
      await using dir = await Dir.open(root, options);
      fs.rmSync(`${root}/entry-07`);
      assert.equal((await all(dir)).length, 19);
      assert.equal((await all(list(root, options))).length, 19);
    }),
);

testOnDisk(
  "the fields stand in the order in which a helper thread gives them",
  ({ walk, backend }) =>
    withTree({ file: "" }, async (root) => {
      const [, { stats }] = await all(walk(root, { backend, stats: true }));
      const ofHelper = decodeStatx(new Int32Array(64), new BigUint64Array(32), 0);
      assert.deepEqual(Object.keys(stats), Object.keys(ofHelper));
    }),
);

test("what statx's mask leaves out is not made up", () => {
  const words = new Int32Array(64).fill(1);
  words.set([0x201, 0, 0, 0, 1, 1, 1, 0o100644, 1, 0, 42, 0]);
  const stats = decodeStatx(words, new BigUint64Array(words.buffer), 0);
  const { type, size, ino, uid, mode, mtimeMs, mtimeNs, birthtimeMs } = stats;
  assert.deepEqual(
    [type, size, ino, uid, mode, mtimeMs, mtimeNs, birthtimeMs],
    ["file", 42, 0n, NaN, NaN, NaN, undefined, undefined],
  );
});

testBothModes("a backend with the required calls alone gives stats too", async ({ walk }) => {
  const memory = memoryBackend({ d: { f: "123", gone: "", shut: "" } });
  const narrow = ({ read, readSync, close, closeSync }) => ({ read, readSync, close, closeSync });
  const statSync = (path, follow) => {
    const code = { "/d/gone": "ENOENT", "/d/shut": "EIO" }[path];
    if (code === "ENOENT") memory.remove(path);
    if (code) throw Object.assign(new Error(code), { code });
    return memory.statSync(path, follow);
  };
  const backend = {
    name: "plain",
    capabilities: { ...memory.capabilities, relativeOpen: false },
    open: async (path) => narrow(await memory.open(path)),
    openSync: (path) => narrow(memory.openSync(path)),
    stat: (...args) => Promise.resolve().then(() => statSync(...args)),
    statSync,
  };
  const errors = [];
  const entries = await walk("/d", {
    backend,
    stats: true,
    minDepth: 1,
    onError: (it) => errors.push(it),
  }).toArray();
  assert.deepEqual(entries.map((it) => [it.parentPath, it.name, it.stats.size]), [["/d", "f", 3]]);
  assert.deepEqual(errors.map((it) => `${it.code} ${it.path}`), ["EIO /d/shut"]);
});
