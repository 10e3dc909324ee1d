// The walker on backends and wrappers that others have written.

import assert from "node:assert/strict";
import { defaultBackend, walk } from "../../mod.ts";
import { memoryBackend } from "../backends/mod.ts";
import { many, withTree } from "../testing/disk.ts";
import { test } from "../testing/test.ts";
import { all, testTwins } from "../testing/twins.ts";

test("each child that is under way at a break is cancelled", async () => {
  const memory = memoryBackend({ a: { f: "" }, b: {}, c: {}, d: {} });
  const calls = [];
  const openAhead = ({ name }) => ({
    take() {
      calls.push(`take ${name}`);
      const child = { handle: null, batch: { names: ["f"], types: ["file"], last: true } };
      return name === "a" ? Promise.resolve(child) : new Promise(() => {});
    },
    cancel: () => calls.push(`cancel ${name}`),
  });
  for await (const { depth } of walk("/", { backend: { ...memory, openAhead } })) {
    if (depth === 2) break;
  }
  assert.deepEqual(calls, ["take a", "cancel b", "cancel c", "cancel d"]);
  assert.equal(memory.openCount, 0);
});

testTwins(
  "a child without a handle has ended, though its batch does not say so",
  async ({ walk }) => {
    const child = { handle: null, batch: { names: ["f"], types: ["file"] } };
    const openAhead = () => ({ take: () => child, cancel() {} });
    const backend = { ...memoryBackend({ a: {} }), openAhead };
    assert.deepEqual(await walk("/", { backend }).toPaths(), ["/", "/a", "/a/f"]);
  },
);

testTwins(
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
