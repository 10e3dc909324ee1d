// The helper threads, seen from outside.

import assert from "node:assert/strict";
import fs from "node:fs";
import { inChild, injecting, noStrace } from "../../testing/child.ts";
import { DISK_BACKENDS, many, withTree } from "../../testing/disk.ts";
import { noOddFs, withOddTree } from "../../testing/oddfs.ts";
import { notLinux, test } from "../../testing/test.ts";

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

test(
  "a small job starts no helper that it can do without, and lets the process end",
  () =>
    withTree(many(3000), async (root) => {
      const workers = await inChild(async (api, { root }) => {
        let started = 0;
        api.watchWorkers(() => started++);
        const options = { backend: api.backend };
        const counts = [[...api.walkSync(root, options)].length, started];
        for (let i = 0; i < 20; i++) await Array.fromAsync(api.listDir(root, options));
        // This one is left open, with a read under way.
        globalThis.kept = api.listDir(root, options);
        await globalThis.kept.next();
        return [...counts, Math.min(started, 1)];
      }, { root, backend });
      assert.deepEqual(workers, [3001, 0, 1]);
    }),
  notLinux("the native backend"),
);

for (const { name: backend } of DISK_BACKENDS) {
  test(
    `helpers end when they are idle, and start again (${backend})`,
    () =>
      withTree(many(50, many(40, {})), async (root) => {
        const rounds = await inChild(async (api, { root }) => {
          let started = 0;
          api.watchWorkers(() => started++);
          const rounds = [];
          for (const walk of [api.walkSync, api.walk, api.walkSync]) {
            const { length } = await walk(root, { backend: api.backend }).toArray();
            const kept = rounds.length > 0 && api.backend.name === "native" ? 1 : 0;
            const { open, workers } = await api.census(root, kept);
            rounds.push([length, open, workers]);
          }
          return { rounds, started };
        }, { root, backend });
        assert.deepEqual(rounds.rounds, Array(3).fill([2051, 0, 0]));
        assert.ok(rounds.started > 0 || backend === "bun");
      }),
    notLinux("the native backend"),
  );
}

test(
  "a call goes on without a helper that dies at its start, and a later one gets a new one",
  () =>
    withTree({ a: { b: "" } }, async (root) => {
      const outcomes = await inChild(
        async (api, { root }) => {
          let started = 0;
          // The thread gets a message that it cannot use, and throws.
          api.watchWorkers((worker) => started++ === 0 && worker.postMessage({}));
          const count = async () =>
            (await api.walk(root, { backend: api.backend }).toArray()).length;
          const first = [await count(), started];
          await new Promise((resolve) => setTimeout(resolve, 1100));
          // On a busy machine, one that is slow to start gets help.
          return [first, [await count(), Math.min(started, 2)]];
        },
        { root, backend },
        { isNoisy: true },
      );
      assert.deepEqual(outcomes, [[3, 1], [3, 2]]);
    }),
  notLinux("the native backend"),
);

async function killAmid(api, { root, mode }) {
  const workers = [];
  api.watchWorkers((worker) => workers.push(worker));
  for (const _ of api.walkSync(root, { backend: api.backend })) if (workers.length > 0) break;
  await new Promise((resolve) => setTimeout(resolve, 200));
  const failed = [], listed = [];
  const options = { backend: api.backend, onError: ({ code, path }) => failed.push([code, path]) };
  let killed = 0;
  for await (const { isFile, parentPath } of api[mode](root, options)) {
    if (isFile) listed.push(parentPath);
    if (listed.length % 50 === 49) {
      killed += workers.length;
      for (const worker of workers.splice(0)) worker.terminate();
    }
  }
  const { open } = await api.census(root, 1);
  return {
    killed,
    open,
    codes: failed.map(([code]) => code),
    all: [...listed, ...failed.map((it) => it[1])],
  };
}

for (const mode of ["walkSync", "walk"]) {
  test(
    `each directory of a helper that is killed in mid-job is listed or reported (${mode})`,
    () =>
      withOddTree(many(700, { f: "" }, "stall-10-"), async (mount) => {
        const input = { root: `${mount}/plain`, backend, mode };
        const { killed, open, codes, all } = await inChild(killAmid, input, { isNoisy: true });
        assert.deepEqual([all.length, new Set(all).size, open], [700, 700, 0]);
        assert.deepEqual(codes.filter((code) => code !== "EIO"), []);
        assert.ok(killed > 0);
      }),
    await noOddFs(),
  );
}

test(
  "workers that list a directory and end leave nothing",
  () =>
    withTree({ tree: many(40, many(35, {})) }, async (root) => {
      const [before, after] = await inChild(async (api, { root }) => {
        api.fs.writeFileSync(
          `${root}/worker.mjs`,
          `import { walk, walkSync } from "${api.url}";
        const port = globalThis.postMessage ? globalThis : process.getBuiltinModule("node:worker_threads").parentPort;
        port.postMessage(walkSync("${root}/tree").toArray().length + (await walk("${root}/tree").toArray()).length);
        globalThis.close?.();`,
        );
        const run = () =>
          new Promise((resolve, reject) => {
            const url = new URL(`file://${root}/worker.mjs`);
            const done = (count) => count === 2882 ? resolve() : reject(count);
            if (globalThis.Worker) {
              new Worker(url, { type: "module" }).onmessage = (it) => done(it.data);
            } else {new (api.builtin("node:worker_threads").Worker)(url, { execArgv: [] }).on(
                "message",
                done,
              );}
          });
        await run();
        const before = await api.census(root);
        for (let i = 0; i < 4; i++) await Promise.all([run(), run()]);
        return [before, await api.census(root)];
      }, { root });
      assert.deepEqual([after.open, after.workers], [0, 0]);
      assert.ok(
        after.descriptors <= before.descriptors + 2,
        `${before.descriptors}, ${after.descriptors}`,
      );
    }),
  notLinux("the native backend"),
);

test(
  "it all works inside a user's own worker",
  () =>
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
    }),
  notLinux("the native backend"),
);

test(
  "one helper stays after an async call, so that the next starts none",
  () =>
    withTree(many(11), async (root) => {
      const started = await inChild(async (api, { root }) => {
        let started = 0;
        api.watchWorkers(() => started++);
        await api.listDir(root, { backend: api.backend }).toArray();
        await new Promise((resolve) => setTimeout(resolve, 2000));
        // On a busy machine, the first call may have started more than one.
        const atFirst = started;
        await api.listDir(root, { backend: api.backend }).toArray();
        return [atFirst > 0, started - atFirst];
      }, { root, backend });
      assert.deepEqual(started, [true, 0]);
    }),
  notLinux("the native backend"),
);

test(
  "the helpers that a stall has called for end, though calls keep coming",
  () =>
    withOddTree({ ...many(24, {}, "stall-3000-"), quick: {} }, async (mount, source) => {
      const [most, left] = await inChild(async (api, { root, quick }) => {
        const list = (path) => api.listDir(path, { backend: api.backend }).toArray();
        const stalling = api.fs.readdirSync(root).filter((name) => name.startsWith("stall"));
        let most = 0;
        api.watchWorkers(() => most++);
        await Promise.all(stalling.map((name) => list(`${root}/${name}`)));
        for (let calls = 0; calls < 300 && api.workerThreads() > 1; calls++) {
          await list(quick);
          await new Promise((resolve) => setTimeout(resolve, 30));
        }
        return [most, api.workerThreads()];
      }, { root: `${mount}/plain`, quick: `${source}/quick`, backend });
      assert.ok(most > 4 && left === 1, `${left} of ${most} are left`);
    }),
  await noOddFs(),
);
