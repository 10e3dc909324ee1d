// Helpers are only a gain: no call fails, hangs or ends the process for want of one.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { execute, inChild, noPrlimit, REPOSITORY, runtimeCommand } from "../../testing/child.ts";
import { DISK_BACKENDS, many, withTree } from "../../testing/disk.ts";
import { noOddFs, withOddTree } from "../../testing/oddfs.ts";
import { notLinux, test } from "../../testing/test.ts";
import { runtime } from "../host/runtime.ts";

const noNative = notLinux("the native backend");

/** Put around a helper's kernel: it idles for 5 ms only, and pauses at its nth kind of step. */
const pausing = (step) =>
  `((bind) => {
  const { wait } = Atomics;
  const pause = () => wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 4);
  Atomics.wait = (words, index, value) => wait(words, index, value, 5);
  const real = Atomics.${step};
  Atomics.${step} = (...args) => {
    pause();
    const result = real(...args);
    pause();
    return result;
  };
  return bind;
})`;

const ROUNDS = `
  import { listDir } from "./mod.ts";
  import { nativeBackend } from "./lib/backends/mod.ts";
  import { watchWorkers } from "./lib/testing/census.ts";
  let started = 0, listed = 0;
  watchWorkers(() => started++);
  for (let round = 0; round < 10; round++) {
    listed += (await listDir("tree", { backend: nativeBackend() }).toArray()).length;
    await new Promise((resolve) => setTimeout(resolve, round < 9 ? 2 + 3 * round : 0));
    if (round === 4) await new Promise((resolve) => setTimeout(resolve, 150));
  }
  console.log(listed, started > 1);`;

for (const step of ["wait", "store", "load", "compareExchange"]) {
  test(`a call is served though a helper that leaves pauses at each ${step}`, () => {
    const flags = ["--bundle", "--format=esm", "--platform=node", "--log-level=error"];
    const esbuild = `${REPOSITORY}node_modules/.bin/esbuild`;
    const code = execFileSync(esbuild, flags, { cwd: REPOSITORY, input: ROUNDS, encoding: "utf8" });
    const slowed = code.replace(
      "kernelText: NATIVE_KERNEL",
      `kernelText: ${JSON.stringify(pausing(step))} + "(" + NATIVE_KERNEL + ")"`,
    );
    assert.notEqual(slowed, code);
    return withTree({ tree: many(3), "main.mjs": slowed }, async (cwd) => {
      const ended = await execute([...runtimeCommand(), "main.mjs"], { cwd });
      assert.deepEqual(ended, { code: 0, stdout: "30 true\n", stderr: "" });
    });
  }, noNative);
}

async function countWithout(api, { root, lacks, names }) {
  const threads = api.builtin("node:worker_threads");
  if (lacks === "SharedArrayBuffer") globalThis.SharedArrayBuffer = undefined;
  if (lacks === "Worker") globalThis.Worker = threads.Worker = undefined;
  const counts = [];
  for (const name of names) {
    for (const walk of [api.walk, api.walkSync]) {
      counts.push((await walk(root, { backend: api[`${name}Backend`]() }).toArray()).length);
    }
  }
  return counts;
}

const names = DISK_BACKENDS.map(({ name }) => name);
const WHOLE = names.flatMap(() => [701, 701]);

for (const lacks of ["SharedArrayBuffer", "Worker"]) {
  test(`walks are whole without ${lacks}`, () =>
    withTree(many(700, {}), async (root) => {
      assert.deepEqual(await inChild(countWithout, { root, lacks, names }), WHOLE);
    }));
}

test(
  "walks are whole where there is no address space for a thread",
  () =>
    withTree(many(700, {}), async (root) => {
      // Set from within, because the runtimes differ in what they reserve at their start.
      const script = `async (api, input) => {
      const size = /VmSize:\\s*(\\d+)/.exec(api.fs.readFileSync("/proc/self/status", "utf8"))[1];
      const limit = "--as=" + (size * 1024 + 1e9);
      api.builtin("node:child_process").execFileSync("prlimit", ["--pid", String(process.pid), limit]);
      return await (${countWithout})(api, input);
    }`;
      assert.deepEqual(
        await inChild(script, { root, names }, { under: ["env", "MALLOC_ARENA_MAX=2"] }),
        WHOLE,
      );
    }),
  noPrlimit(),
);

test("fake timers from before the import hold up no walk", () => {
  const code = `
    for (const name of ["setTimeout", "setInterval", "setImmediate"]) {
      globalThis[name] = () => ({ unref() {}, ref() {} });
    }
    ${runtime() === "node" ? '(await import("node:test")).mock.timers.enable();' : ""}
    const { walk } = await import(${JSON.stringify(new URL("../../../mod.ts", import.meta.url))});
    let count = 0;
    for await (const _ of walk("tree")) {
      for (const start = performance.now(); performance.now() < start + 1;);
      count++;
    }
    console.log(String(count));`;
  return withTree({ tree: many(100, {}), "main.mjs": code }, async (cwd) => {
    const ended = await execute([...runtimeCommand(), "main.mjs"], { cwd, timeout: 60_000 });
    assert.deepEqual(ended, { code: 0, stdout: "101\n", stderr: "" });
  });
});

test(
  "a directory that hangs does not hold up the rest of its job",
  () =>
    withOddTree(
      { "hang-5000": { late: "" }, "hang-5001": { late: "" }, ...many(60, { f: "" }) },
      async (mount) => {
        const names = await inChild(async (api, { root }) => {
          const files = await api.walk(root, { backend: api.backend, types: ["file"] }).toArray();
          return files.map((it) => it.name);
        }, { root: `${mount}/plain`, backend: "native" });
        assert.deepEqual(names, [...Array(60).fill("f"), "late", "late"]);
      },
    ),
  await noOddFs(),
);

test(
  "a backend's own openChild serves a caller who uses it",
  () =>
    withTree({ sub: { a: "" } }, async (root) => {
      const handle = await DISK_BACKENDS[0].open(root, true);
      for (const sync of [true, false]) {
        const request = { name: "sub", path: `${root}/sub`, follow: false, read: true, sync };
        const child = await handle.openChild(request).take();
        assert.deepEqual(child.batch.names, ["a"]);
        await child.handle?.close();
        await handle.openChild(request).cancel();
      }
      await handle.close();
    }),
  noNative,
);
