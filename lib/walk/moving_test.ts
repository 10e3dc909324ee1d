// Walks whose working directory or root moves under them.

import assert from "node:assert/strict";
import fs from "node:fs";
import { inChild } from "../testing/child.ts";
import { many, withTree } from "../testing/disk.ts";
import { testOnDisk } from "../testing/modes.ts";

const TREE = {
  here: { t: many(8, many(5, many(4, "x"))) },
  there: { t: { "entry-0": { decoy: "" } } },
};

async function amidChdir(api, { root, mode }) {
  const { backend } = api;
  const { chdir } = api.builtin("node:process");
  const globs = await import(new URL("lib/glob/mod.ts", api.url).href);
  const suffix = mode === "sync" ? "Sync" : "";
  const counts = [];
  for (
    const start of [
      () => api[`walk${suffix}`]("t", { backend }),
      () => api[`walk${suffix}`]("t", { backend, maxOpen: 1, stats: true }),
      () => globs[`glob${suffix}`]("t/**", { backend }),
      () => api[`listDir${suffix}`]("t", { backend }),
      () => api.Dir[`open${suffix}`]("t", { backend }),
    ]
  ) {
    chdir(`${root}/here`);
    const entries = [];
    for await (const entry of await start()) {
      entries.push(entry);
      chdir(`${root}/there`);
    }
    const isSound = (entry) => {
      const { ino } = api.fs.lstatSync(`${root}/here/${entry.path}`, { bigint: true });
      return entry.ino === ino && entry.statSync().ino === ino &&
        (!entry.isFile || entry.bytesSync().length === 1);
    };
    counts.push(entries.filter(isSound).length);
  }
  return counts;
}

testOnDisk(
  "a relative root stays what it was, and paths keep their spelling",
  ({ mode, backend }) =>
    withTree(TREE, async (root) => {
      const counts = await inChild(amidChdir, { root, mode, backend: backend.name });
      assert.deepEqual(counts, [209, 209, 209, 8, 8]);
    }),
);

testOnDisk(
  "a root that is renamed gives the whole tree, or an error",
  ({ walk, backend }) =>
    withTree(TREE, async (top) => {
      const root = `${top}/here/t`;
      const count = async () => {
        let count = 0;
        for await (const _ of walk(root, { backend })) {
          if (++count === 3) fs.renameSync(root, `${top}/moved`);
        }
        return count;
      };
      if (backend.capabilities.relativeOpen) assert.equal(await count(), 209);
      else await assert.rejects(count(), { code: "ESTALE", path: root });
    }),
);

testOnDisk(
  "a huge sorted directory that is moved still gives all its entries, with their own stats",
  ({ walk, backend }) =>
    withTree({ huge: many(10_500, "x") }, async (root) => {
      const found = [];
      for await (const entry of walk(root, { backend, sort: true, stats: true, minDepth: 2 })) {
        if (found.push(entry) === 10) fs.renameSync(`${root}/huge`, `${root}/moved`);
      }
      assert.deepEqual(found.map(({ name }) => name), Object.keys(many(10_500)));
      for (const { name, stats } of found) {
        const { ino, mtimeNs } = fs.lstatSync(`${root}/moved/${name}`, { bigint: true });
        assert.deepEqual([stats.ino, stats.size, stats.isFile], [ino, 1, true]);
        assert.ok(Math.abs(stats.mtimeMs - Number(mtimeNs) / 1e6) < 2);
      }
    }),
);
