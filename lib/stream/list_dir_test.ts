import assert from "node:assert/strict";
import { Buffer, isUtf8 } from "node:buffer";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import fc from "fast-check";
import { decodePath, DirError, encodePath, listDir, listDirSync } from "../../mod.ts";
import { memoryBackend, symlink } from "../backends/mod.ts";
import { descriptorsIn, many, withTree } from "../testing/disk.ts";
import { seeded, test, until } from "../testing/test.ts";
import { all, testBothModes, testOnDisk } from "../testing/modes.ts";

const ODD_FILES = Object.fromEntries(["\udce8", "\ufffd", "ok"].map((it) => [it, ""]));
const names = async (entries) => (await all(entries)).map((entry) => entry.name).sort();

testOnDisk(
  "an entry has its name, path, type, inode and stats",
  ({ list, backend }) =>
    withTree({ file: "12345", dir: {}, link: symlink("dir") }, async (root) => {
      execFileSync("mkfifo", [`${root}/fifo`]);
      const entries = await all(list(`${root}/./dir/..//`, { backend }));
      assert.deepEqual(entries.map((it) => `${it.name} ${it.type}`).sort(), [
        "dir directory",
        "fifo fifo",
        "file file",
        "link symlink",
      ]);
      for (const entry of entries) {
        const real = fs.lstatSync(entry.path, { bigint: true });
        assert.equal(entry.path, `${root}/./dir/..//${entry.name}`);
        assert.deepEqual(
          [entry.isFile, entry.isDirectory, entry.isSymlink, entry.ino],
          [real.isFile(), real.isDirectory(), real.isSymbolicLink(), real.ino],
        );
        const { type, size, dev, mode, mtimeMs } = await entry.stat();
        assert.deepEqual(
          [type, size, dev, mode, Math.floor(mtimeMs)],
          [
            entry.type,
            Number(real.size),
            real.dev,
            Number(real.mode) & 0o7777,
            Number(real.mtimeMs),
          ],
        );
        assert.equal(entry.statSync().ino, real.ino);
      }
    }),
);

test("an entry prints and turns into JSON", () => {
  const [entry] = listDirSync("/", { backend: memoryBackend({ a: "" }) });
  assert.deepEqual(JSON.parse(JSON.stringify(entry)), { name: "a", path: "/a", type: "file" });
  assert.match(inspect(entry), /path: .\/a./);
  assert.deepEqual([...entry.nameBytes], [0x61]);
});

testOnDisk(
  "a path may be a URL or bytes, and dots come on request",
  ({ list, backend }) =>
    withTree({ "a b": { x: "" } }, async (root) => {
      for (const path of [pathToFileURL(`${root}/a b`), encodePath(`${root}/a b`)]) {
        const entries = await all(list(path, { backend, dots: true }));
        assert.deepEqual(entries.map((it) => it.path.slice(root.length)), [
          "/a b/.",
          "/a b/..",
          "/a b/x",
        ]);
      }
    }),
);

testOnDisk(
  "bad input gets one clear error, and leaks nothing",
  ({ list, backend }) =>
    withTree({ file: "", loop: symlink("loop") }, async (root) => {
      execFileSync("mkfifo", [`${root}/fifo`]);
      const cases = {
        missing: "ENOENT",
        file: "ENOTDIR",
        fifo: "ENOTDIR",
        loop: "ELOOP",
        "a\0b": "EINVAL",
        "\ud800": "EINVAL",
        ["a/".repeat(2100)]: "ENAMETOOLONG",
        ["é/".repeat(1400)]: "ENAMETOOLONG",
        ["a".repeat(2 << 20)]: "ENAMETOOLONG",
      };
      for (const [name, code] of Object.entries(cases)) {
        const path = `${root}/${name}`;
        const error = await all(list(path, { backend })).catch((error) => error);
        assert.ok(error instanceof DirError, `${code}: ${error}`);
        assert.deepEqual([error.code, error.syscall, error.path === path], [code, "opendir", true]);
        assert.ok(error.message.includes(root) && error.message.length < 1200 && error.cause);
      }
      assert.deepEqual(descriptorsIn(root), []);
    }),
);

testBothModes("a wrong argument throws at the call", ({ list }) => {
  const wrong = [[3], [null], [new URL("https://a.example/")], [".", null], [".", { backend: {} }]];
  for (const args of [...wrong, [".", { dots: 1 }], [".", { signal: {} }]]) {
    assert.throws(() => list(...args), TypeError);
  }
});

testOnDisk(
  "break, throw and abort each close the directory",
  ({ list, backend }) =>
    withTree(many(3000), async (root) => {
      for await (const _ of list(root, { backend })) break;
      await assert.rejects(async () => {
        for await (const _ of list(root, { backend })) throw new Error("mine");
      }, /mine/);
      const reason = new Error("stop");
      const isReason = (error) => error === reason;
      await assert.rejects(
        all(list(root, { backend, signal: AbortSignal.abort(reason) })),
        isReason,
      );
      const controller = new AbortController();
      let count = 0;
      await assert.rejects(async () => {
        for await (const _ of list(root, { backend, signal: controller.signal })) {
          if (++count === 5) controller.abort(reason);
        }
      }, isReason);
      assert.equal(count, 5);
      await until("all is closed", () => descriptorsIn(root).length === 0);
    }),
);

test("overlapping next() calls give each entry once, in order", async () => {
  const tree = many(1000);
  const listing = listDir("/", { backend: memoryBackend(tree) });
  const results = await Promise.all(Array.from({ length: 1002 }, () => listing.next()));
  assert.deepEqual(results.map((it) => it.value?.name), [
    ...Object.keys(tree),
    undefined,
    undefined,
  ]);
});

test("a slow consumer holds the producer back", async () => {
  let reads = 0;
  const read = () => (reads++, Promise.resolve({ names: ["a"], types: ["file"] }));
  const handle = { read, close: () => Promise.resolve() };
  const listing = listDir("/", { backend: { open: () => Promise.resolve(handle) } });
  await listing.next();
  await new Promise((resolve) => setTimeout(resolve, 50));
  assert.equal(reads, 2);
  await listing.return();
});

test("an abort rejects while the backend hangs, and closes when it answers", async () => {
  const memory = memoryBackend({ a: "" });
  const gate = Promise.withResolvers();
  const controller = new AbortController();
  const open = (path) => {
    controller.abort();
    return gate.promise.then(() => memory.open(path));
  };
  const listing = listDir("/", { backend: { ...memory, open }, signal: controller.signal });
  await assert.rejects(listing.next(), { name: "AbortError" });
  let closes = 0;
  const late = await memory.open("/");
  memory.open = () => ({ ...late, close: () => (closes++, late.close()) });
  gate.resolve();
  await until("it is closed", () => closes === 1);
});

testBothModes("entries before a failure are given, and then the failure", async ({ list }) => {
  const backend = memoryBackend(many(600));
  backend.fail({ call: "readdir", code: "ESTALE", after: 300 });
  let count = 0;
  await assert.rejects(async () => {
    for await (const _ of list("/", { backend })) count++;
  }, { code: "ESTALE", syscall: "readdir", path: "/" });
  assert.deepEqual([count, backend.openCount], [300, 0]);
});

testBothModes("one entry that cannot be lstat-ed costs no other", async ({ list }) => {
  const backend = memoryBackend({ a: "", b: {}, c: symlink("a") }, { reportsTypes: false });
  backend.fail({ call: "stat", path: "/b", code: "EIO" });
  const entries = await all(list("/", { backend }));
  assert.deepEqual(entries.map((it) => it.type), ["file", "unknown", "symlink"]);
  await assert.rejects(entries[1].stat(), { code: "EIO", path: "/b" });
});

testOnDisk(
  "names that are not UTF-8 are exact, or a named error",
  ({ list, backend }) =>
    withTree({ ...ODD_FILES, "\udce9": { f: "" } }, async (root) => {
      if (backend.capabilities.losslessNames) {
        assert.deepEqual(await names(list(root, { backend })), [
          "ok",
          "\udce8",
          "\udce9",
          "\ufffd",
        ]);
        assert.deepEqual(await names(list(`${root}/\udce9`, { backend })), ["f"]);
        return;
      }
      const seen = [];
      await assert.rejects(async () => {
        for await (const entry of list(root, { backend })) seen.push(entry.name);
      }, { code: "EILSEQ", message: /2 of its names.*--allow-ffi/ });
      assert.deepEqual(seen.sort(), ["ok", "\ufffd"]);
      await assert.rejects(all(list(`${root}/\udce9`, { backend })), { code: "EILSEQ" });
    }),
);

const name = fc.uint8Array({ min: 1, minLength: 1, maxLength: 255, size: "medium" })
  .map((bytes) => decodePath(bytes.map((byte) => byte === 0x2f ? 0x80 : byte)))
  .filter((it) => it !== "." && it !== "..");
const text = fc.string({ unit: "binary", minLength: 3 }).filter((it) => !/[/\0]/.test(it));
const randomNames = [...new Set(fc.sample(fc.oneof(name, text), seeded(120)))].sort();

testOnDisk(
  "random byte names round-trip",
  ({ list, backend }) =>
    withTree(Object.fromEntries(randomNames.map((it) => [it, ""])), async (root) => {
      const { losslessNames } = backend.capabilities;
      const entries = [];
      const listing = (async () => {
        for await (const entry of list(root, { backend })) entries.push(entry);
      })();
      if (losslessNames) await listing;
      else await assert.rejects(listing, { code: "EILSEQ" });
      const found = execFileSync("find", [root, "-mindepth", "1", "-printf", "%f\\0"]);
      assert.deepEqual(
        entries.map((it) => Buffer.from(it.nameBytes).toString("latin1")).sort(),
        found.toString("latin1").split("\0").slice(0, -1)
          .filter((it) => losslessNames || isUtf8(Buffer.from(it, "latin1"))).sort(),
      );
      const wanted = randomNames.filter((it) => losslessNames || it.isWellFormed());
      assert.deepEqual(entries.map((it) => it.name).sort(), wanted);
      for (const entry of entries) assert.ok(entry.statSync().isFile);
    }),
);
