// Streams on a directory that changes, and the changes that a stream makes.

import assert from "node:assert/strict";
import { codeOf } from "../../lib/core/dir_error.ts";
import { isWindows } from "../../lib/core/path_syntax.ts";
import { withoutDots } from "../context.ts";
import type { Row } from "../row.ts";

/** Enough names for several batches on every backend. */
export const MANY: Record<string, ""> = Object.fromEntries(
  Array.from({ length: 2200 }, (_, i) => [`one-of-many-files-${String(i).padStart(4, "0")}`, ""]),
);
export const LONG_AGO = 1_000_000;

export const CHANGE_ROWS: readonly Row[] = [
  {
    id: "S15",
    rule: "Amid changes, every untouched file shows exactly once",
    source: "IBM i opendir(), note 4",
    tree: MANY,
    async run({ fixture, at, open, readdir, rest }): Promise<void> {
      const all = Object.keys(MANY);
      const doomed = all.filter((_, i) => i % 10 === 0);
      const dir = await open();
      const seen: string[] = [];
      for (const [i, name] of doomed.entries()) {
        for (let n = 0; n < 5; n++) seen.push((await readdir(dir))?.d_name ?? "");
        await fixture.remove(at(name));
        await fixture.touch(at(`added-${i}`));
      }
      seen.push(...await rest(dir));
      const counts = new Map<string, number>();
      for (const name of seen) counts.set(name, (counts.get(name) ?? 0) + 1);
      const wrong = all.filter((name, i) => i % 10 !== 0 && counts.get(name) !== 1);
      assert.deepEqual(wrong, [], "untouched files that were lost or repeated");
    },
  },
  {
    id: "S16",
    rule: "rewinddir starts again, on the directory as it is now",
    source: "IBM i opendir(), POSIX rewinddir()",
    tree: { stays: "", goes: "" },
    async run({ fixture, at, open, readdir, rewinddir, rest }): Promise<void> {
      const dir = await open();
      for (let i = 0; i < 3; i++) await readdir(dir);
      await fixture.remove(at("goes"));
      await fixture.touch(at("comes"));
      for (const when of ["midway", "at the end"]) {
        await rewinddir(dir);
        const names = (await rest(dir)).sort();
        assert.deepEqual(
          names,
          [".", "..", "comes", "stays"],
          `the entries after a rewind ${when}`,
        );
      }
    },
  },
  {
    id: "S17",
    rule: "Only a real read updates the access time",
    source: "IBM i readdir()",
    tree: { dir: { a: "", b: "", c: "" } },
    async run({ fixture, backend, at, open, readdir, closedir, note, need }): Promise<void> {
      need(fixture.setAccessTime, "the file system keeps no access times");
      const age = async (): Promise<void> => await fixture.setAccessTime!(at("dir"), LONG_AGO);
      const accessTime = async (): Promise<number> => (await backend.stat(at("dir"), true)).atimeMs;
      await age();
      const dir = await open("dir");
      if (!backend.capabilities.lazyRead) note("the backend reads at the open");
      else assert.equal(await accessTime(), LONG_AGO, "the access time after opendir");
      await readdir(dir);
      assert.notEqual(await accessTime(), LONG_AGO, "the access time after the first readdir");
      await age();
      for (let i = 0; i < 3; i++) await readdir(dir);
      await closedir(dir);
      assert.equal(await accessTime(), LONG_AGO, "the access time after buffered reads");
    },
  },
  {
    id: "S22",
    rule: "A stream stays on its directory, and ends if it is removed",
    source: "POSIX opendir(), rmdir()",
    tree: { dir: { old: "" }, doomed: { a: "" } },
    async run(context): Promise<void> {
      const { fixture, backend, at, open, readdir, rewinddir, rest, fails, note } = context;
      const dir = await open("dir");
      try {
        await fixture.rename(at("dir"), at("moved"));
      } catch (error) {
        const isHeld = isWindows(backend) && /EBUSY|EPERM/.test(`${codeOf(error)}`);
        context.need(!isHeld, "Windows refuses to rename a directory while this backend reads it");
        throw error;
      }
      await fixture.mkdir(at("dir"));
      await fixture.touch(at("dir/impostor"));
      const { followsRename = true, rewindAfterRename } = backend.capabilities;
      const names = withoutDots(await rest(dir));
      const wanted = followsRename || names[0] === "old" ? "old" : "impostor";
      assert.deepEqual(names, [wanted], "the entries after a replacement");
      await fixture.touch(at("moved/new"));
      await rewinddir(dir);
      if (!followsRename) {
        note("the backend knows a directory only by its path, so a rewind shows what is there now");
        assert.deepEqual(withoutDots(await rest(dir)), ["impostor"], "the entries after a rewind");
      } else if (rewindAfterRename) {
        assert.deepEqual(
          withoutDots(await rest(dir)),
          ["new", "old"],
          "the entries after a rewind",
        );
      } else {
        note("the backend cannot find a renamed directory, so a rewind must give ESTALE");
        await fails("ESTALE", "a read after a rewind", () => readdir(dir));
      }

      const doomed = await open("doomed");
      await fixture.remove(at("doomed"));
      const strays = withoutDots(await rest(doomed)).filter((name) => name !== "a");
      assert.deepEqual(strays, [], "what a removed directory never held");
    },
  },
  {
    id: "S23",
    rule: "A file made before the first read may show; a rewind shows it",
    source: "IBM i readdir(), note 4; opendir(), note 4",
    tree: { early: "" },
    async run({ fixture, at, open, rewinddir, rest, note }): Promise<void> {
      const dir = await open();
      await fixture.touch(at("late"));
      const names = withoutDots(await rest(dir));
      const isShown = names.includes("late");
      if (!isShown) note("a file that is made between the open and the first read does not show");
      assert.deepEqual(names, isShown ? ["early", "late"] : ["early"], "the entries");
      await rewinddir(dir);
      assert.deepEqual(
        withoutDots(await rest(dir)),
        ["early", "late"],
        "the entries after a rewind",
      );
    },
  },
];
