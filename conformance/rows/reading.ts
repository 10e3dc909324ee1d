// What readdir gives, and what is left after closedir.

import assert from "node:assert/strict";
import type { ErrorCode } from "../../lib/core/error_codes.ts";
import type { Dir } from "../../lib/stream/dir.ts";
import { withoutDots } from "../context.ts";
import type { Row } from "../row.ts";

export const NO_SYNC = "the backend has no sync calls";

/** Every errno that the five pages name. */
// deno-fmt-ignore
export const PAGE_ERRNOS: readonly ErrorCode[] = [
  "EACCES", "EADDRNOTAVAIL", "EAGAIN", "EBADF", "EBADFID", "EBADNAME", "EBUSY", "ECONNABORTED",
  "ECONNREFUSED", "ECONNRESET", "ECONVERT", "EDAMAGE", "EEXIST", "EFAULT", "EFILECVT", "EHOSTDOWN",
  "EHOSTUNREACH", "EINTR", "EINVAL", "EIO", "EJRNDAMAGE", "EJRNENTTOOLONG", "EJRNINACTIVE",
  "EJRNRCVSPC", "ELOOP", "EMFILE", "ENAMETOOLONG", "ENETDOWN", "ENETRESET", "ENETUNREACH",
  "ENEWJRN", "ENEWJRNRCV", "ENFILE", "ENOENT", "ENOMEM", "ENOSPC", "ENOSYS", "ENOTAVAIL", "ENOTDIR",
  "ENOTSAFE", "ENOTSUP", "EPERM", "EROOBJ", "ESTALE", "ETIMEDOUT", "EUNATCH", "EUNKNOWN",
];

const NOT_STREAMS = [null, undefined, {}, 3, "."] as Dir[];

export const READING_ROWS: readonly Row[] = [
  {
    id: "S7",
    rule: "Dot and dot-dot come first, once each",
    source: "IBM i readdir(), note 5",
    essential: true,
    tree: { "-first": "", "...": "", ".a": "", empty: {} },
    async run({ open, rest }): Promise<void> {
      const names = await rest(await open());
      assert.deepEqual(names.slice(0, 2), [".", ".."], "the first two entries");
      assert.deepEqual(names.slice(2).sort(), ["-first", "...", ".a", "empty"], "the others");
      assert.deepEqual(await rest(await open("empty")), [".", ".."], "an empty directory");
    },
  },
  {
    id: "S8",
    rule: "The next readdir overwrites the previous entry",
    source: "IBM i readdir()",
    essential: true,
    tree: { a: "", b: "" },
    async run({ api, backend, mode, open, note }): Promise<void> {
      const dir = await open();
      if (mode === "async") {
        const kept = await dir.read();
        await dir.read();
        assert.equal(kept?.name, ".", "an entry of Dir.read, which is the caller's to keep");
      }
      if (!backend.capabilities.sync) return note(`${NO_SYNC}, so no entry is shared`);
      const first = api.readdir(dir)!;
      const saved = { ...first };
      assert.ok(api.readdir(dir) === first, "the next readdir gives the same object");
      assert.notEqual(first.d_name, saved.d_name, "its name after the next readdir");
    },
  },
  {
    id: "S9",
    rule: "Streams never overwrite each other's entries",
    source: "IBM i readdir()",
    tree: { a: "", b: "" },
    async run({ open, readdir, rest }): Promise<void> {
      const [one, other] = [await open(), await open()];
      const entry = await readdir(one);
      const all = await rest(other);
      assert.equal(entry?.d_name, ".", "an entry after reads on another stream");
      assert.deepEqual([".", ...await rest(one)], all, "the rest of its own stream");
    },
  },
  {
    id: "S10",
    rule: "The end is null with errno unchanged, and stays so",
    source: "IBM i readdir()",
    tree: { a: "" },
    async run({ api, fixture, at, open, readdir, rest }): Promise<void> {
      const dir = await open();
      await rest(dir);
      await fixture.touch(at("late"));
      for (const before of ["EDAMAGE", 0, "ENOENT"] as const) {
        api.errno.value = before;
        assert.equal(await readdir(dir), null, "readdir at the end");
        assert.equal(api.errno.value, before, "errno at the end");
      }
    },
  },
  {
    id: "S11",
    rule: "A failed read is null with errno, each by its own name",
    source: "All five pages",
    tree: { a: "" },
    async run(context): Promise<void> {
      const { fixture, backend, opendir, opened, readdir, closedir, fails, need } = context;
      const check = async (path: string, code: ErrorCode): Promise<void> => {
        let dir = null as Dir | null;
        await fails(code, "a read that fails", async () => {
          // A backend that reads at the open fails there.
          if (!(dir = await opendir(path)) && !backend.capabilities.lazyRead) return null;
          opened(dir);
          for (let count = 0; count < 10_000; count++) if (!await readdir(dir)) return null;
          return dir;
        });
        if (dir === null) return;
        await fails(code, "the read after that", () => readdir(dir));
        assert.equal(await closedir(dir), 0, "closedir after a failed read");
      };
      need(fixture.failRead ?? fixture.withUnreadable, "the fixture cannot make a read fail");
      await fixture.withUnreadable?.(check);
      for (const code of fixture.failRead ? PAGE_ERRNOS : []) {
        fixture.failRead!(fixture.root, code);
        await check(fixture.root, code);
      }
    },
  },
  {
    id: "S12",
    rule: "readdir on anything but an open stream gives EBADF",
    source: "IBM i readdir(), note 3",
    essential: true,
    tree: { a: "", b: "" },
    async run({ api, open, readdir, closedir, fails }): Promise<void> {
      const dir = await open();
      await readdir(dir);
      await closedir(dir);
      await open();
      await fails("EBADF", "readdir on a closed stream", () => readdir(dir));
      for (const value of NOT_STREAMS) {
        await fails("EBADF", `readdir(${JSON.stringify(value)})`, () => api.readdir(value));
      }
    },
  },
  {
    id: "S13",
    rule: "closedir gives 0, and the stream is invalid after it",
    source: "IBM i closedir(), notes 2 and 3",
    essential: true,
    tree: { a: "" },
    async run({ api, open, rest, closedir, fails }): Promise<void> {
      const dir = await open();
      assert.equal(await closedir(dir), 0, "the first closedir");
      const heir = await open();
      await fails("EBADF", "the second closedir", () => closedir(dir));
      assert.deepEqual(withoutDots(await rest(heir)), ["a"], "a stream opened in between");
      for (const value of NOT_STREAMS) {
        await fails("EFAULT", `closedir(${JSON.stringify(value)})`, () => api.closedir(value));
      }
    },
  },
  {
    id: "S14",
    rule: "closedir frees the entry, and a copy keeps its values",
    source: "IBM i readdir(), note 2",
    essential: true,
    tree: { name: "" },
    async run({ api, backend, open, readdir, closedir, note }): Promise<void> {
      const dir = await open();
      await readdir(dir);
      await readdir(dir);
      const isShared = backend.capabilities.sync;
      const entry = isShared ? api.readdir(dir)! : (await readdir(dir))!;
      const copy = { ...entry };
      await closedir(dir);
      assert.deepEqual([copy.d_name, copy.d_type], ["name", "file"], "a copy after closedir");
      if (!isShared) return note(`${NO_SYNC}, so no entry is shared`);
      assert.deepEqual([entry.d_name, entry.d_fileno], ["", 0n], "the entry after closedir");
    },
  },
];
