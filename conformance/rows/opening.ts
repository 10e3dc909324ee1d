// What opendir does, and when it refuses.

import assert from "node:assert/strict";
import type { Dir } from "../../lib/stream/dir.ts";
import { withoutDots } from "../context.ts";
import type { Row } from "../row.ts";

export const NO_LINKS = "the fixture makes no symbolic links";
export const NO_RIGHTS = "the fixture has no user whom permissions bind";

export const OPENING_ROWS: readonly Row[] = [
  {
    id: "S1",
    rule: "A new stream stands at the first entry",
    source: "IBM i opendir()",
    tree: { a: "", b: "", c: {} },
    async run({ open, readdir, rest }): Promise<void> {
      const used = await open();
      for (let i = 0; i < 3; i++) await readdir(used);
      const names = await rest(await open());
      assert.equal(names[0], ".", "the first entry of a new stream");
      assert.deepEqual(withoutDots(names), ["a", "b", "c"], "the entries of a new stream");
    },
  },
  {
    id: "S2",
    rule: "A link as the last component is followed",
    source: "IBM i opendir()",
    tree: { target: { inside: "" } },
    async run({ fixture, at, list, need }): Promise<void> {
      need(fixture.symlink, NO_LINKS);
      await fixture.symlink!("target", at("link"));
      await fixture.symlink!("link", at("chain"));
      assert.deepEqual(await list(at("link")), ["inside"], "the entries through a link");
      assert.deepEqual(await list(at("chain")), ["inside"], "the entries through two links");
    },
  },
  {
    id: "S3",
    rule: "A failed open gives null and errno, at the open",
    source: "IBM i opendir()",
    tree: { file: "", dir: {} },
    async run({ fixture, at, opendir, fails, note }): Promise<void> {
      await fails("ENOENT", "a missing directory", () => opendir(at("missing")));
      await fails("ENOENT", "the empty path", () => opendir(""));
      await fails("ENOTDIR", "a file", () => opendir(at("file")));
      await fails("ENOTDIR", "a path through a file", () => opendir(at("file/below")));
      await fails("EINVAL", "a path with a NUL", () => opendir(at("dir\0")));
      const { nameMax = 255 } = fixture;
      if (nameMax === Infinity) note("the file system has no limit on names");
      else await fails("ENAMETOOLONG", "a long name", () => opendir(at("n".repeat(nameMax + 1))));
      if (fixture.mkfifo) {
        await fixture.mkfifo(at("fifo"));
        await fails("ENOTDIR", "a FIFO", () => opendir(at("fifo")));
      } else note("the fixture makes no FIFOs");
      if (!fixture.symlink) return note(NO_LINKS);
      await fixture.symlink("missing", at("dangling"));
      await fixture.symlink("loop", at("loop"));
      await fails("ENOENT", "a dangling link", () => opendir(at("dangling")));
      await fails("ELOOP", "a link to itself", () => opendir(at("loop")));
    },
  },
  {
    id: "S4",
    rule: "EACCES without search right above, or read right",
    source: "IBM i opendir(), NonStop opendir(3)",
    tree: { unsearchable: { below: {} }, unreadable: { below: { a: "" } } },
    async run({ fixture, at, opendir, fails, list, need }): Promise<void> {
      need(fixture.chmod && fixture.unprivileged, NO_RIGHTS);
      await fixture.chmod!(at("unsearchable"), 0o666);
      await fixture.chmod!(at("unreadable"), 0o333);
      await fixture.unprivileged!(async () => {
        await fails("EACCES", "no search right above", () => opendir(at("unsearchable/below")));
        await fails("EACCES", "no read right", () => opendir(at("unreadable")));
        assert.deepEqual(await list(at("unreadable/below")), ["a"], "search right alone above");
        assert.deepEqual(await list(at("unsearchable")), ["below"], "read right alone");
      });
    },
  },
  {
    id: "S5",
    rule: "Rights are checked at the open only",
    source: "IBM i readdir(), closedir()",
    tree: { dir: { a: "", b: "" } },
    async run(context): Promise<void> {
      const { api, fixture, at, open, opendir, rest, closedir, fails, need, note } = context;
      need(fixture.chmod && fixture.unprivileged, NO_RIGHTS);
      const dir = await open("dir");
      await fixture.chmod!(at("dir"), 0);
      await fixture.unprivileged!(async () => {
        await fails("EACCES", "a new open, without rights", () => opendir(at("dir")));
        assert.deepEqual(withoutDots(await rest(dir)), ["a", "b"], "the open stream's entries");
        await context.rewinddir(dir);
        api.errno.value = 0;
        const first = await context.readdir(dir);
        if (first === null && `${api.errno.value}` === "EACCES") {
          note("a rewind opens the directory again, and so gives EACCES once the rights are gone");
        } else {assert.deepEqual(
            withoutDots(await rest(dir)),
            ["a", "b"],
            "the entries after a rewind",
          );}
        assert.equal(await closedir(dir), 0, "closedir without rights");
      });
    },
  },
  {
    id: "S6",
    rule: "A stream holds one descriptor, which no child inherits",
    source: "IBM i opendir(), note 2",
    exhausts: true,
    tree: { dir: { a: "" } },
    async run({ api, fixture, at, open, opendir, closedir, note, need }): Promise<void> {
      need(fixture.countDescriptors, "the fixture cannot count descriptors");
      const dir = await open("dir");
      assert.equal(fixture.countDescriptors!(at("dir")), 1, "the descriptors of an open stream");
      if (fixture.isInherited) assert.equal(fixture.isInherited(at("dir")), false, "inherited");
      else note("the fixture has no child processes");
      await closedir(dir);
      assert.equal(fixture.countDescriptors!(at("dir")), 0, "the descriptors after closedir");

      if (!fixture.withFewDescriptors) return note("the fixture cannot limit descriptors");
      await fixture.withFewDescriptors(async () => {
        const held: Dir[] = [];
        api.errno.value = 0;
        for (let next; held.length < 200 && (next = await opendir(at("dir")));) held.push(next);
        const code = String(api.errno.value).replace("ENFILE", "EMFILE");
        for (const stream of held) await closedir(stream);
        assert.equal(code, "EMFILE", "errno at the limit");
        await closedir(await open("dir"));
      });
      assert.equal(fixture.countDescriptors!(at("dir")), 0, "the descriptors after the limit");
    },
  },
];
