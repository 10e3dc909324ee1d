// Walks, globs, aborts, breaks and workers at once, over a tree that keeps changing.
// DIRSTREAM_SOAK_ROUNDS and DIRSTREAM_SOAK_SEED give a longer run, or another.

import assert from "node:assert/strict";
import process from "node:process";
import { inChild } from "../testing/child.ts";
import { DISK_BACKENDS, many, withTree } from "../testing/disk.ts";
import { notLinux, seeded, test } from "../testing/test.ts";

const rounds = Number(process.env.DIRSTREAM_SOAK_ROUNDS ?? 6);
const seed = Number(process.env.DIRSTREAM_SOAK_SEED ?? seeded(1).seed);

/** What is named entry-… stays. What is named moving-… comes and goes. */
const TREE = { ...many(12, many(10, many(6))), "entry-wide": many(2500) };
const UNTOUCHED = 12 * (1 + 10 * 7) + 2501;

async function soak(api, { root, rounds, seed, untouched }) {
  const { fs, backend } = api;
  const globs = await import(new URL("lib/glob/mod.ts", api.url).href);
  const below = (limit) => {
    seed = Math.imul(seed, 1103515245) + 12345 >>> 0;
    return (seed >>> 12) % limit;
  };
  const pick = (list) => list[below(list.length)];
  const tree = `${root}/tree`;
  const wrong = [];

  const directories = [...api.walkSync(tree, { types: ["directory"] })].map((it) => it.path);
  const moving = [];
  function change() {
    const path = `${pick(directories)}/moving-${below(1e6)}`;
    const old = moving.length > 40 ? moving.splice(below(moving.length), 1)[0] : undefined;
    if (old && below(2)) return fs.rmSync(old, { recursive: true });
    if (old) fs.renameSync(old, path);
    else if (below(2)) fs.writeFileSync(path, "");
    else fs.mkdirSync(`${path}/moving-below`, { recursive: true });
    moving.push(path);
  }

  function check(what, paths) {
    const kept = paths.filter((path) => /\/entry-[^/]*$/.test(path));
    if (kept.length !== untouched || new Set(kept).size !== untouched) {
      wrong.push(`${what}: ${kept.length}, of which ${new Set(kept).size} differ`);
    }
  }

  async function list() {
    const call = pick(["walk", "walkSync", "glob", "globSync"]);
    const extra = pick([{}, {}, { stats: true }, { sort: true }, { maxOpen: 2 }, {
      postOrder: true,
    }]);
    const [ending, stop] = [pick(["end", "end", "break", "abort"]), 1 + below(untouched)];
    const controller = new AbortController();
    const options = { backend, signal: controller.signal, ...extra };
    const listing = api[call]?.(tree, options) ?? globs[call]("**", { ...options, cwd: tree });
    const paths = [];
    try {
      for await (const { path } of listing) {
        if (paths.push(path) % 60 === 0) change();
        if (paths.length === stop && ending === "break") return;
        if (paths.length === stop && ending === "abort") setTimeout(() => controller.abort("stop"));
      }
      check(`${call} ${Object.keys(extra)}`, paths);
    } catch (error) {
      if (error !== "stop") wrong.push(`${call} ${Object.keys(extra)}: ${error}`);
    }
  }

  fs.writeFileSync(
    `${root}/worker.mjs`,
    `import { parentPort } from "node:worker_threads";
    import { walk } from "${api.url}";
    import { ${backend.name}Backend as make } from "${new URL("lib/backends/mod.ts", api.url)}";
    parentPort.postMessage((await walk("${tree}", { backend: make() }).toArray()).map((it) => it.path));`,
  );
  const inWorker = () =>
    new Promise((resolve, reject) => {
      const { Worker } = api.builtin("node:worker_threads");
      const worker = new Worker(`${root}/worker.mjs`, { execArgv: ["--no-warnings"] });
      worker.on("error", reject).on("exit", resolve)
        .on("message", (paths) => {
          check("a worker", paths);
          worker.terminate();
        });
    });

  const round = () => Promise.all([inWorker(), ...Array.from({ length: 8 }, list)]);
  await round();
  await round();
  const before = await api.census(tree, Number(api.backend.name === "native"));
  for (let i = 2; i < rounds; i++) await round();
  return { wrong, before, after: await api.census(tree, Number(api.backend.name === "native")) };
}

for (const { name: backend } of DISK_BACKENDS) {
  test(
    `a soak loses no entry, and leaves nothing behind (${backend}, seed ${seed})`,
    () =>
      withTree({ tree: TREE }, async (root) => {
        const input = { root, backend, rounds, seed, untouched: UNTOUCHED };
        const { wrong, before, after } = await inChild(soak, input);
        assert.deepEqual([wrong, after.open, after.workers], [[], 0, 0]);
        const counts = JSON.stringify({ before, after });
        assert.ok(after.descriptors <= before.descriptors + 2, counts);
        assert.ok(after.heap < before.heap + 4e6, counts);
      }),
    notLinux("/proc"),
  );
}
