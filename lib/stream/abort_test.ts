import assert from "node:assert/strict";
import { Dir, listDir, walk } from "../../mod.ts";
import { memoryBackend } from "../backends/mod.ts";
import { glob } from "../glob/mod.ts";
import { test, until } from "../testing/test.ts";
import { watch } from "../watch/mod.ts";

const CALLS = {
  "Dir.open": async (options) => (await Dir.open("/", options)).close(),
  listDir: (options) => listDir("/", options).toArray(),
  walk: (options) => walk("/", { ...options, stats: true }).toArray(),
  glob: (options) => glob("**", { ...options, cwd: "/" }).toArray(),
  async watch(options) {
    for await (const _ of watch("**", { ...options, cwd: "/" })) break;
  },
};

for (const [name, call] of Object.entries(CALLS)) {
  test(`${name} ends, whichever microtask its abort comes in`, async () => {
    const backend = memoryBackend({ a: { b: "" }, c: "" }, { now: 0 });
    const outcomes = [];
    for (let ticks = 0; ticks < 300; ticks++) {
      const controller = new AbortController();
      call({ backend, signal: controller.signal })
        .then(() => outcomes.push("done"), (error) => outcomes.push(error));
      for (let i = 0; i < ticks; i++) await null;
      controller.abort("aborted");
    }
    await until("every call has ended", () => outcomes.length === 300);
    assert.deepEqual(outcomes.filter((it) => it !== "done" && it !== "aborted"), []);
    await until("all is closed", () => backend.openCount === 0);
  });
}
