// Every disk backend on a file system that gives what no disk does.

import assert from "node:assert/strict";
import fs from "node:fs";
import { Dir, listDirSync, opendir, readdir } from "../../mod.ts";
import { inChild } from "../testing/child.ts";
import { descriptorsIn, DISK_BACKENDS, many } from "../testing/disk.ts";
import { EMPTY_REPOSITORY } from "../testing/git.ts";
import { matches } from "../testing/globs.ts";
import { noOddFs, withOddTree } from "../testing/oddfs.ts";
import { test } from "../testing/test.ts";
import { all, pathsBelow, testOnDisk } from "../testing/modes.ts";
import { symlink } from "./mod.ts";

const noFuse = await noOddFs();
const typed = async (root, entries) =>
  (await all(entries)).map((it) => `${it.path.slice(root.length)} ${it.type}`).sort();

const TREE = {
  ...many(8, many(5, many(4))),
  Año: { inside: "" },
  "AÃ±o": "",
  link: symlink("Año"),
  wide: { ...many(700), é: { f: "" } },
};

for (const view of ["untyped", "large", "huge"]) {
  testOnDisk(
    `the ${view} view walks as its source does`,
    ({ walk, list, backend }) =>
      withOddTree(TREE, async (mount, source) => {
        const root = `${mount}/${view}`;
        for (const options of [{}, { followSymlinks: true }, { stats: true }, { maxOpen: 1 }]) {
          const errors = [];
          const settings = { ...options, backend, onError: (error) => errors.push(error) };
          const wanted = await typed(source, walk(source, settings));
          assert.deepEqual([await typed(root, walk(root, settings)), errors], [wanted, []]);
        }
        const wanted = await typed(source, list(source, { backend }));
        assert.deepEqual(await typed(root, list(root, { backend })), wanted);
        await using dir = await Dir.open(root, { backend });
        assert.deepEqual(await typed(root, dir), wanted);
      }),
    noFuse,
  );
}

testOnDisk(
  "a large inode is exact and unsigned, or else 0",
  ({ list, mode, backend }) =>
    withOddTree(
      { ".git": EMPTY_REPOSITORY, ".gitignore": "*.log", a: { b: { "x.log": "", y: "" } } },
      async (mount, source) => {
        for (const [view, offset] of [["large", 1n << 62n], ["huge", 1n << 63n]]) {
          for (const entry of await all(list(`${mount}/${view}`, { backend }))) {
            const real = fs.lstatSync(`${source}/${entry.name}`, { bigint: true }).ino + offset;
            const wanted = backend.name === "deno" ? 0n : real;
            assert.deepEqual([entry.ino, (await entry.stat()).ino], [wanted, wanted]);
          }
          const cwd = `${mount}/${view}/a/b`;
          assert.deepEqual(await matches(mode, "*", { cwd, backend, gitignore: true }), ["y"]);
        }
      },
    ),
  noFuse,
);

testOnDisk(
  "a true loop is found among large inodes",
  ({ walk, backend }) =>
    withOddTree({ a: { up: symlink("..") } }, async (mount) => {
      const root = `${mount}/large`;
      const paths = await pathsBelow(root, walk(root, { backend, followSymlinks: true }));
      assert.deepEqual(paths, ["", "a", "a/up"]);
    }),
  noFuse,
);

// The portable backends of Node and Deno go through libc, which may drop them: a known gap.
for (const backend of DISK_BACKENDS.filter(({ name }) => ["native", "bun"].includes(name))) {
  test(
    `an entry with inode 0 is listed (${backend.name})`,
    () =>
      withOddTree({ a: "" }, async (mount) => {
        await using dir = await Dir.open(`${mount}/zero`, { backend });
        assert.deepEqual((await all(dir)).map((it) => it.name), ["a"]);
      }),
    noFuse,
  );
}

testOnDisk(
  "an entry whose stat fails is told of, and its siblings are whole",
  ({ walk, backend }) =>
    withOddTree(
      { a: "", "unstatable-5": "", "unstatable-2": { lost: "" }, z: { f: "" } },
      async (mount) => {
        for (const [view, stats] of [["untyped", false], ["plain", true], ["plain", false]]) {
          const root = `${mount}/${view}`;
          const errors = [];
          const onError = ({ code, path }) => errors.push(`${code} ${path.slice(root.length + 1)}`);
          const paths = await pathsBelow(root, walk(root, { backend, stats, onError }));
          assert.deepEqual(paths.filter((it) => !it.startsWith("un")).sort(), [
            "",
            "a",
            "z",
            "z/f",
          ]);
          // ENOENT is no deletion while the directory still lists the name.
          const wanted = ["ENOENT unstatable-2"];
          if (view === "untyped" || stats) wanted.unshift("EIO unstatable-5");
          assert.deepEqual(errors.sort(), wanted, `${view} ${stats}`);
          await assert.rejects(all(walk(root, { backend, stats })), { name: "DirError" });
        }
      },
    ),
  noFuse,
);

testOnDisk(
  "without types, a stat that fails with an errno of no name costs no other entry",
  ({ walk, list, mode, backend }) =>
    withOddTree({ a: "", "unstatable-117": "", "unstatable-122": "", z: "" }, async (mount) => {
      const root = `${mount}/untyped`;
      const names = ["a", "unstatable-117", "unstatable-122", "z"];
      const errors = [];
      const onError = ({ code, path }) => errors.push(`${code} ${path.slice(root.length + 1)}`);
      assert.deepEqual((await pathsBelow(root, walk(root, { backend, onError }))).sort(), [
        "",
        ...names,
      ]);
      assert.deepEqual(errors.sort(), ["EUCLEAN unstatable-117", "EUNKNOWN unstatable-122"]);
      assert.deepEqual((await pathsBelow(root, list(root, { backend }))).sort(), names);
      await using dir = mode === "sync"
        ? Dir.openSync(root, { backend })
        : await Dir.open(root, { backend });
      assert.deepEqual((await pathsBelow(root, mode === "sync" ? [...dir] : dir)).sort(), names);
    }),
  noFuse,
);

testOnDisk(
  "a read that fails midway is an error",
  ({ walk, list, backend }) =>
    withOddTree(
      { "fail-5-10": many(20), "fail-116-1500": many(1600), z: { f: "" } },
      async (mount) => {
        const root = `${mount}/plain`;
        const errors = [];
        const paths = await pathsBelow(
          root,
          walk(root, { backend, onError: (it) => errors.push(it.code) }),
        );
        assert.deepEqual([errors.sort(), paths.includes("z/f")], [["EIO", "ESTALE"], true]);
        const path = `${root}/fail-5-10`;
        await assert.rejects(all(list(path, { backend })), { code: "EIO", path });
        assert.deepEqual(descriptorsIn(mount), []);
      },
    ),
  noFuse,
);

/** Each way to give up must end before a listing that began earlier, and hangs just as long. */
async function giveUp(api, { root, hung }) {
  const { backend } = api;
  // Each call has a directory of its own, because the kernel may take them in turn.
  let used = 0;
  const next = () => `${root}/${backend.name}/${hung}-${used++}`;
  let isAnswered = false;
  const witness = api.listDir(next(), { backend }).toArray().then(() => isAnswered = true);
  const soon = () => ({ backend, signal: AbortSignal.timeout(50) });
  const ways = {
    list: () => api.listDir(next(), soon()).toArray(),
    async dispose() {
      const dir = await api.Dir.open(next(), soon());
      await dir.read().finally(() => dir[Symbol.asyncDispose]());
    },
    async break() {
      for await (const { depth } of api.walk(`${root}/tree`, { backend })) if (depth === 2) break;
    },
    async elsewhere() {
      await Promise.allSettled(Array.from({ length: 6 }, ways.list));
      await api.listDir(root, { backend }).toArray();
    },
  };
  const late = [];
  for (const name of backend.name === "native" ? Object.keys(ways) : ["list", "dispose"]) {
    await ways[name]().catch((error) => error.name === "TimeoutError" || late.push(`${error}`));
    if (isAnswered) late.push(name);
  }
  await witness;
  return late;
}

for (const hung of ["hang-4000", "stall-4000"]) {
  const tree = Object.fromEntries(DISK_BACKENDS.map(({ name }) => [name, many(9, {}, `${hung}-`)]));
  test(
    `a directory that hangs holds only its own caller (${hung})`,
    () =>
      withOddTree({ ...tree, tree: many(50, { f: "" }) }, async (mount, source) => {
        // The walk must come to a sound directory first, and have a hung one in flight.
        for (let i = 0;; i++) {
          fs.mkdirSync(`${source}/tree/${hung}-${i}`);
          // Some file systems list the newest first, and others the oldest.
          fs.mkdirSync(`${source}/tree/sound-${i}/f`, { recursive: true });
          const listing = listDirSync(`${mount}/plain/tree`).toArray();
          const place = listing.findIndex(({ name }) => name.startsWith(hung));
          if (place > 0 && place < 20) break;
          fs.rmdirSync(`${source}/tree/${hung}-${i}`);
          for (const { name } of listing.slice(0, 2).filter((it) => !it.name.startsWith(hung))) {
            fs.rmSync(`${source}/tree/${name}`, { recursive: true });
          }
        }
        await Promise.all(DISK_BACKENDS.map(async ({ name }) => {
          const late = await inChild(giveUp, { root: `${mount}/plain`, hung, backend: name });
          assert.deepEqual(late, [], name);
        }));
      }),
    noFuse,
  );
}

testOnDisk(
  "where the listing has no inodes, they are those of stat",
  ({ walk, list, backend }) =>
    withOddTree({ a: "", d: { b: "" } }, async (mount) => {
      const root = `${mount}/unknown`;
      const entries = [
        ...await all(walk(root, { backend })),
        ...await all(list(root, { backend })),
      ];
      const wanted = (path) => fs.lstatSync(path, { bigint: true }).ino;
      assert.deepEqual(entries.map(({ ino }) => ino), entries.map(({ path }) => wanted(path)));
      using dir = opendir(`${root}/d`, { backend });
      const [, , entry] = [1, 2, 3].map(() => ({ ...readdir(dir) }));
      assert.equal(entry.d_fileno, wanted(`${root}/d/b`));
    }),
  noFuse,
);

testOnDisk(
  "a directory that gets a new inode at each look is not lost",
  ({ mode, walk, list, backend }) => {
    const app = { ...many(4, many(3, { f: "", "f.log": "" })), dangling: symlink("missing") };
    return withOddTree(
      { ".git": EMPTY_REPOSITORY, ".gitignore": "*.log", app },
      async (mount, source) => {
        const root = `${mount}/shifting`;
        for (
          const more of [{ maxOpen: 1 }, { maxOpen: 2 }, { stats: true }, { followSymlinks: true }]
        ) {
          const options = { ...more, backend };
          assert.deepEqual(
            await typed(root, walk(root, options)),
            await typed(source, walk(source)),
          );
        }
        assert.equal((await all(list(`${root}/app`, { backend, stats: true }))).length, 5);
        const options = { backend, cwd: `${root}/app/entry-0`, gitignore: true };
        assert.deepEqual(
          await matches(mode, "*/f*", options),
          [0, 1, 2].map((i) => `entry-${i}/f`),
        );
      },
    );
  },
  noFuse,
);
