// The walker on backends and wrappers that others have written.

import assert from "node:assert/strict";
import { defaultBackend, walk } from "../../mod.ts";
import { memoryBackend } from "../backends/mod.ts";
import { many, withTree } from "../testing/disk.ts";
import { test, until } from "../testing/test.ts";
import { all, testBothModes } from "../testing/modes.ts";

test("each child is taken at once, and at a break is aborted, and closed if it arrives", async () => {
  const memory = memoryBackend({ a: { f: "" }, b: {}, c: {} });
  const [signals, late] = [{}, []];
  const openAhead = ({ name, path, signal }) => ({
    take() {
      signals[name] = signal;
      const open = () => ({ handle: memory.openSync(path), batch: null });
      if (name !== "a") return new Promise((resolve) => late.push(() => resolve(open())));
      return Promise.resolve({ handle: null, batch: { names: ["f"], types: ["file"] } });
    },
    cancel: () => assert.fail("a child that was taken is not cancelled"),
  });
  for await (const { depth } of walk("/", { backend: { ...memory, openAhead } })) {
    if (depth === 2) break;
  }
  const states = Object.entries(signals).map(([name, { aborted }]) => `${name} ${aborted}`);
  assert.deepEqual([states, memory.openCount], [["a false", "b true", "c true"], 0]);
  for (const arrive of late) arrive();
  assert.equal(memory.openCount, 2);
  await until("both are closed", () => memory.openCount === 0);
});

test("a child that fails while an earlier one hangs is reported, or thrown", async () => {
  const memory = memoryBackend({ a: {}, b: {} });
  const openAhead = ({ name, signal }) => {
    const begun = new Promise((_, reject) => {
      if (name === "b") reject(Object.assign(new Error("refused"), { code: "EACCES" }));
      assert.ok(signal);
    });
    return { take: () => begun, cancel() {} };
  };
  const backend = { ...memory, openAhead };
  await assert.rejects(walk("/", { backend }).toArray(), { code: "EACCES", path: "/b" });
  const controller = new AbortController();
  const onError = ({ path }) => controller.abort(path);
  const listing = walk("/", { backend, onError, signal: controller.signal });
  assert.equal(await listing.toArray().catch((reason) => reason), "/b");
  assert.equal(memory.openCount, 0);
});

testBothModes(
  "a child without a handle has ended, though its batch does not say so",
  async ({ walk }) => {
    const child = { handle: null, batch: { names: ["f"], types: ["file"] } };
    const openAhead = () => ({ take: () => child, cancel() {} });
    const backend = { ...memoryBackend({ a: {} }), openAhead };
    assert.deepEqual(await walk("/", { backend }).toPaths(), ["/", "/a", "/a/f"]);
  },
);

testBothModes(
  "a Proxy over the default backend sees the open, and only string keys",
  ({ walk }) =>
    withTree(many(3, {}), async (root) => {
      const keys = [];
      const refuse = () => {
        throw Object.assign(new Error("refused"), { code: "EACCES" });
      };
      const backend = new Proxy(defaultBackend(), {
        get(target, key) {
          keys.push(`${key}`);
          if (key === "open" || key === "openSync") return refuse;
          return typeof target[key] === "function" ? target[key].bind(target) : target[key];
        },
      });
      await assert.rejects(all(walk(root, { backend })), { code: "EACCES", path: root });
      assert.ok(keys.length > 0);
    }),
);
