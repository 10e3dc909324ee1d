import assert from "node:assert/strict";
import fc from "fast-check";
import { Dir } from "../../mod.ts";
import { memoryBackend } from "../backends/mod.ts";
import { descriptorsIn, DISK_BACKENDS, many, withTree } from "../testing/disk.ts";
import { seeded, test } from "../testing/test.ts";
import { all } from "../testing/modes.ts";

const COUNT = 2500;
const step = fc.record({
  call: fc.constantFrom("read", "read", "read", "tell", "tell", "seek", "seek", "rewind", "close"),
  isSync: fc.boolean(),
  amount: fc.oneof(fc.nat(3), fc.nat(COUNT)),
});

/** The model learns the order of each pass as it goes, and holds the stream to it. */
async function replay(root, backend, steps) {
  let dir, order, index, told;
  const restart = () => [order, index, told] = [[], 0, []];
  for (const { call, isSync, amount } of steps) {
    const invoke = (target, name, ...args) => target[isSync ? `${name}Sync` : name](...args);
    if (!dir) {
      dir = await invoke(Dir, "open", root, { backend });
      restart();
    }
    if (call === "read") {
      for (let i = 0; i <= amount; i++) {
        const entry = await invoke(dir, "read");
        assert.equal(entry === null, index === COUNT);
        if (entry) assert.equal(entry.name, order[index++] ??= entry.name);
      }
      assert.equal(new Set(order).size, order.length);
    } else if (call === "tell") told.push([await invoke(dir, "tell"), index]);
    else if (call === "seek" && told.length > 0) {
      await invoke(dir, "seek", told[amount % told.length][0]);
      index = told[amount % told.length][1];
    } else if (call === "rewind") {
      await invoke(dir, "rewind");
      restart();
    } else if (call === "close") {
      await invoke(dir, "close");
      await assert.rejects(async () => await invoke(dir, "read"), { code: "EBADF" });
      dir = undefined;
    }
  }
  await dir?.close();
}

for (const backend of [...DISK_BACKENDS, memoryBackend()]) {
  const withMany = (body) =>
    withTree(backend.add ? {} : many(COUNT), async (root) => {
      backend.add?.(root, many(COUNT));
      await body(root);
      assert.equal(backend.openCount ?? descriptorsIn(root).length, 0);
    });

  test(`random calls, sync and async mixed, agree with a model (${backend.name})`, () =>
    withMany((root) =>
      fc.assert(
        fc.asyncProperty(fc.array(step, { minLength: 5, maxLength: 25, size: "max" }), (steps) =>
          replay(root, backend, steps)),
        seeded(30),
      )
    ));

  test(`overlapping reads lose and repeat nothing; a close waits (${backend.name})`, () =>
    withMany(async (root) => {
      const dir = await Dir.open(root, { backend });
      const reads = Array.from({ length: COUNT + 1 }, () => dir.read());
      assert.throws(() => dir.readSync(), { code: "EBUSY" });
      const closing = dir.close();
      await assert.rejects(dir.read(), { code: "EBADF" });
      const entries = await Promise.all(reads);
      assert.equal(entries.pop(), null);
      assert.equal(new Set(entries.map((it) => it.name)).size, COUNT);
      await closing;
      await assert.rejects(dir.close(), { code: "EBADF" });
    }));

  test(`closeSync under a pending read spares the next stream (${backend.name})`, () =>
    withMany(async (root) => {
      const dir = await Dir.open(root, { backend });
      const pending = dir.read();
      dir.closeSync();
      const heir = Dir.openSync(root, { backend });
      assert.match((await pending).name, /^entry-/);
      assert.equal((await all(heir)).length, COUNT);
      await heir.close();
    }));

  test(`an abort closes the stream and fails its calls (${backend.name})`, () =>
    withMany(async (root) => {
      const controller = new AbortController();
      const dir = await Dir.open(root, { backend, signal: controller.signal });
      await dir.read();
      controller.abort();
      await assert.rejects(dir.read(), { name: "AbortError" });
      await assert.rejects(Dir.open(root, { backend, signal: controller.signal }), {
        name: "AbortError",
      });
    }));
}

test("iterating leaves a Dir open, and disposing closes it once", async () => {
  const backend = memoryBackend({ a: "", b: "" });
  const dir = await Dir.open("/", { backend });
  for (const _ of dir) break;
  assert.deepEqual((await all(dir)).map((it) => it.name), ["b"]);
  await dir[Symbol.asyncDispose]();
  dir[Symbol.dispose]();
  assert.equal(backend.openCount, 0);
});

test("a position that was never told is refused", () => {
  const dir = Dir.openSync("/", { backend: memoryBackend({ a: "" }) });
  assert.throws(() => dir.seekSync(1234), { code: "EINVAL", syscall: "seekdir" });
  assert.throws(() => dir.seekSync("0"), TypeError);
  assert.equal(dir.readSync().name, "a");
});

test("a failed read repeats until a rewind", () => {
  const backend = memoryBackend({ a: "" });
  backend.fail({ call: "readdir", code: "EIO", times: 1 });
  const dir = Dir.openSync("/", { backend });
  assert.throws(() => dir.readSync(), { code: "EIO" });
  assert.throws(() => dir.readSync(), { code: "EIO" });
  dir.rewindSync();
  assert.equal(dir.readSync().name, "a");
});
