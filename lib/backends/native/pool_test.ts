// The helper threads, seen from outside.

import assert from "node:assert/strict";
import fs from "node:fs";
import { inChild, injecting, noStrace } from "../../testing/child.ts";
import { many, withTree } from "../../testing/disk.ts";
import { test } from "../../testing/test.ts";

const backend = "native";

for (const syscall of ["getdents64", "openat", "statx"]) {
  test(
    `a slow ${syscall} runs off the main thread, and timers keep firing`,
    () =>
      withTree({ top: { dir: { a: "" } } }, async (root) => {
        const paths = [`${root}/top`, `${root}/top/dir`, "dir"];
        const under = injecting(syscall, "delay_enter=400000", paths, `${root}/log`);
        const { pid, ticks, count } = await inChild(
          async (api, { root }) => {
            let ticks = 0, count = 0;
            const timer = setInterval(() => ticks++, 5);
            for await (const _ of api.walk(`${root}/top`, { backend: api.backend })) count++;
            clearInterval(timer);
            return { pid: api.builtin("node:process").pid, ticks, count };
          },
          { root, backend },
          { under },
        );
        const callers = fs.readFileSync(`${root}/log`, "utf8").split("\n")
          .filter((line) => line.includes("DELAYED")).map((line) => parseInt(line));
        assert.ok(callers.length > 0 && !callers.includes(pid), `${pid} is not among ${callers}`);
        assert.ok(count === 3 && ticks > callers.length, `${ticks} ticks`);
      }),
    noStrace(),
  );
}

test("helpers start on first need, are shared, and let the process end", () =>
  withTree(many(3000), async (root) => {
    const workers = await inChild(async (api, { root }) => {
      let started = 0;
      const threads = api.builtin("node:worker_threads");
      for (const owner of [globalThis, threads].filter((it) => it.Worker)) {
        owner.Worker = new Proxy(owner.Worker, {
          construct: (Worker, args) => (started++, new Worker(...args)),
        });
      }
      const options = { backend: api.backend };
      const counts = [[...api.listDirSync(root, options)].length, started];
      for (let i = 0; i < 20; i++) await Array.fromAsync(api.listDir(root, options));
      // This one is left open, with a read under way.
      globalThis.kept = api.listDir(root, options);
      await globalThis.kept.next();
      return [...counts, started];
    }, { root, backend });
    assert.deepEqual(workers, [3000, 0, 1]);
  }));

test("a helper that dies gives an error, and the next call gets a new one", () =>
  withTree({ a: "" }, async (root) => {
    const outcomes = await inChild(
      async (api, { root }) => {
        const owners = [globalThis, api.builtin("node:worker_threads")].filter((it) => it.Worker);
        const real = owners.map((owner) => owner.Worker);
        for (const owner of owners) {
          // The thread gets a message that it cannot use, and throws.
          owner.Worker = new Proxy(owner.Worker, {
            construct(Worker, args) {
              const worker = new Worker(...args);
              worker.postMessage({});
              return worker;
            },
          });
        }
        const list = () =>
          Array.fromAsync(api.listDir(root, { backend: api.backend }))
            .then(
              (entries) => entries.length,
              (error) => `${error.code} ${/helper thread died/.exec(error.message)}`,
            );
        const first = await list();
        owners.forEach((owner, index) => owner.Worker = real[index]);
        return [first, await list()];
      },
      { root, backend },
      { isNoisy: true },
    );
    assert.deepEqual(outcomes, ["EIO helper thread died", 1]);
  }));

test("it all works inside a user's own worker", () =>
  withTree({ tree: many(50, many(3)) }, async (root) => {
    const counts = await inChild((api, { root }) => {
      api.fs.writeFileSync(
        `${root}/worker.mjs`,
        `
        import { parentPort } from "node:worker_threads";
        import { walk, walkSync } from "${api.url}";
        import { nativeBackend } from "${new URL("lib/backends/mod.ts", api.url)}";
        const count = async (walk) => (await Array.fromAsync(walk("${root}/tree", { backend: nativeBackend() }))).length;
        parentPort.postMessage([await count(walk), await count(walkSync)]);`,
      );
      const worker = new (api.builtin("node:worker_threads").Worker)(`${root}/worker.mjs`, {
        execArgv: ["--no-warnings"],
      });
      return new Promise((resolve, reject) => worker.on("message", resolve).on("error", reject));
    }, { root });
    assert.deepEqual(counts, [201, 201]);
  }));
