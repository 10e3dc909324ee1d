// What an entry holds.

import assert from "node:assert/strict";
import { isWindows } from "../../lib/core/path_syntax.ts";
import type { Dirent } from "../../lib/posix/dirent.ts";
import { withoutDots } from "../context.ts";
import { expectSame, pathShown, shown } from "../direct.ts";
import { reportProgress } from "../progress.ts";
import type { Context, Row } from "../row.ts";
import { NO_LINKS } from "./opening.ts";
import { NO_SYNC } from "./reading.ts";

const UNICODE_NAMES = ["c", "\ufeffc", "\u00e9", "e\u0301", "\ufffd", "🙂", " a\nb\\ "];
const BYTE_NAMES = ["\udce9", "\udce8", "caf\udcc3", "\udced\udca0\udc80"];

/** Makes a directory of each name, and checks that it is listed and opens again. */
export async function checkNames(context: Context, wanted = UNICODE_NAMES): Promise<void> {
  const { fixture, at, list } = context;
  for (const [i, name] of wanted.entries()) {
    await fixture.mkdir(at(name));
    await fixture.touch(at(`${name}/${i}`));
    reportProgress();
  }
  const namesFrom = (path: string): string => `the names from ${shown(context, "open", path)}`;
  expectSame(await list(fixture.root), wanted, namesFrom(fixture.root));
  for (const [i, name] of wanted.entries()) {
    expectSame(await list(at(name)), [`${i}`], namesFrom(name));
  }
}

export const ENTRY_ROWS: readonly Row[] = [
  {
    id: "S18",
    rule: "readdir_r fills the caller's entry, and no other",
    source: "IBM i readdir(), note 1; QlgReaddir_r()",
    tree: { a: "" },
    async run({ api, backend, open, need }): Promise<void> {
      need(backend.capabilities.sync, NO_SYNC);
      const dir = await open();
      const entries: Partial<Dirent>[] = [{}, {}, {}];
      const result: { value: Dirent | null } = { value: null };
      for (const entry of entries) {
        assert.equal(api.readdir_r(dir, entry, result), 0, "the result of readdir_r");
        assert.ok(result.value === entry, "result points at the caller's entry");
      }
      assert.equal(api.readdir_r(dir, {}, result), 0, "the result at the end");
      assert.equal(result.value, null, "result at the end");
      api.closedir(dir);
      assert.deepEqual(entries.map((entry) => entry.d_name), [".", "..", "a"], "the entries");
      assert.equal(api.readdir_r(dir, {}, result), "EBADF", "the result on a closed stream");
    },
  },
  {
    id: "S19",
    rule: "d_fileno identifies the object; lengths are in bytes",
    source: "IBM i QlgReaddir_r()",
    tree: { dir: { file: "", other: "", "é€": "" } },
    async run({ api, fixture, backend, at, open, readdir, note }): Promise<void> {
      if (!backend.capabilities.sync) note(`${NO_SYNC}, which an inode may take`);
      if (fixture.link) await fixture.link(at("dir/file"), at("dir/hard"));
      else note("the fixture makes no hard links");
      if (fixture.symlink) await fixture.symlink("file", at("dir/soft"));
      else note(NO_LINKS);
      const ids = new Map<string, bigint>();
      const dir = await open("dir");
      for (let entry; (entry = await readdir(dir));) ids.set(entry.d_name, entry.d_fileno);
      for (const [name, id] of ids) {
        if (id === 0n && !backend.capabilities.sync) continue;
        const { ino } = await backend.stat(at(`dir/${name}`), false);
        assert.equal(id, ino, `d_fileno of '${name}', against lstat`);
      }
      if (!backend.capabilities.sync) return;
      if (fixture.link) assert.equal(ids.get("hard"), ids.get("file"), "d_fileno of a hard link");
      ids.delete("hard");
      const known = [...ids.values()].filter((id) => id !== 0n);
      if (known.length < ids.size) note("the backend does not know every inode, and gives 0");
      assert.equal(new Set(known).size, known.length, "the number of distinct file IDs");

      api.rewinddir(dir);
      let entry;
      do entry = api.readdir(dir)!; while (entry.d_name !== "é€");
      assert.equal(entry.d_namelen, 5, "d_namelen of 'é€'");
      assert.ok(entry.d_reclen > entry.d_namelen, "d_reclen exceeds d_namelen");
    },
  },
  {
    id: "S21",
    rule: "A name keeps its bytes, and its path opens it again",
    source: "POSIX readdir()",
    async run(context): Promise<void> {
      const { api, fixture, backend, at, open, readdir, note } = context;
      if (isWindows(backend)) {
        note("a Windows name is no string of bytes, and holds no control character");
        return await checkNames(context, UNICODE_NAMES.map((name) => name.split("\n")[0]!));
      }
      const { ignoresNormalization, holdsOnlyUnicode } = fixture;
      const held = UNICODE_NAMES.filter((name) => !ignoresNormalization || name !== "\u00e9");
      if (ignoresNormalization) note("the file system holds only one spelling of é");
      if (holdsOnlyUnicode) {
        note("the file system holds only Unicode names");
        return await checkNames(context, held);
      }
      if (backend.capabilities.losslessNames) {
        return await checkNames(context, [...held, ...BYTE_NAMES]);
      }
      await checkNames(context, held);
      // Whatever a backend turns this into, that is none of the other names.
      const odd = "caf\udce9";
      try {
        await fixture.touch(at(odd));
      } catch {
        return note("the file system holds only Unicode names");
      }
      note("the backend cannot express names that are not UTF-8, so it must give EILSEQ");
      const dir = await open();
      const names: string[] = [];
      api.errno.value = 0;
      for (let entry; (entry = await readdir(dir));) names.push(entry.d_name);
      const what = `${shown(context, "open", fixture.root)}, which holds ${
        pathShown(context, odd)
      }`;
      expectSame(
        withoutDots(names).filter((it) => it !== odd),
        held,
        `the other names from ${what}`,
      );
      if (!names.includes(odd)) assert.equal(api.errno.value, "EILSEQ", `errno after ${what}`);
    },
  },
];
