import assert from "node:assert/strict";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { walk, walkSync } from "../../mod.ts";
import { memoryBackend, symlink } from "../backends/mod.ts";
import { glob, globMatcher, globSync } from "../glob/mod.ts";
import { inChild } from "../testing/child.ts";
import { descriptorsIn, DISK_BACKENDS, many, withTree } from "../testing/disk.ts";
import { matches } from "../testing/globs.ts";
import { test } from "../testing/test.ts";
import { testBothModes } from "../testing/modes.ts";

const TREE = {
  a: { full: "1", empty: "" },
  node_modules: { x: { empty: "" } },
  z: many(3, { empty: "" }),
};

for (const backend of DISK_BACKENDS) {
  test(`filter and prune are awaited, and keep the order (${backend.name})`, () =>
    withTree(TREE, async (root) => {
      const prune = (it) => it.name === "node_modules";
      const filter = (it) => it.isDirectory || it.statSync().size === 0;
      let calls = 0;
      const slowly = (ask) => (it) => calls++ % 3 ? sleep(calls % 2).then(() => ask(it)) : ask(it);
      for (
        const more of [{}, { sort: true }, { sort: true, postOrder: true }, {
          sort: true,
          breadthFirst: true,
        }]
      ) {
        for (
          const call of [
            (options) => walk(root, options),
            (options) => glob("**", { ...options, cwd: root }),
          ]
        ) {
          const paths = async (wrap) => {
            const found = await call({ backend, ...more, prune: wrap(prune), filter: wrap(filter) })
              .toPaths("relative");
            return more.sort ? found : found.sort();
          };
          const wanted = await paths((ask) => ask);
          assert.deepEqual(await paths(slowly), wanted);
          assert.deepEqual(wanted.filter((it) => /^(?:a|node_modules)\//.test(it)), ["a/empty"]);
        }
      }
    }));

  test(`a rejection is thrown, and closes all (${backend.name})`, () =>
    withTree(many(40, { sub: { f: "" } }), async (root) => {
      const refuse = (it) =>
        it.depth === 2 ? Promise.reject(new Error("mine")) : Promise.resolve(false);
      for (const option of ["filter", "prune"]) {
        await assert.rejects(walk(root, { backend, [option]: refuse }).toArray(), /mine/);
        assert.deepEqual(descriptorsIn(root), []);
      }
    }));
}

test("an abort does not wait for a callback", async () => {
  const backend = memoryBackend(TREE);
  for (const option of ["filter", "prune"]) {
    const controller = new AbortController();
    const hang = () => new Promise(() => controller.abort("stop"));
    const listing = walk("/", { backend, signal: controller.signal, [option]: hang });
    await assert.rejects(listing.toArray(), /stop/);
    assert.equal(backend.openCount, 0);
  }
});

test("a promise where nothing can wait is a TypeError that names the option", async () => {
  const backend = memoryBackend(TREE);
  const promise = () => Promise.reject(new Error("unheard"));
  for (const option of ["filter", "prune", "sort"]) {
    const refusal = { name: "TypeError", message: new RegExp(`^${option} gave a promise`) };
    assert.throws(() => walkSync("/", { backend, [option]: promise }).toArray(), refusal);
    assert.throws(() => globSync("**", { backend, [option]: promise }).toPaths(), refusal);
    if (option === "sort") {
      await assert.rejects(walk("/", { backend, sort: promise }).toArray(), refusal);
    }
  }
  assert.equal(backend.openCount, 0);
});

testBothModes("a glob's callbacks see relativePath and stats, and never cwd", async ({ mode }) => {
  const backend = memoryBackend({ src: { "a.md": "", ".old": { "b.md": "" } }, "c.md": "" });
  const seen = [];
  const prune = (it) => {
    seen.push(`${it.relativePath} ${it.stats.type}`);
    return it.name.startsWith(".");
  };
  const found = await matches(mode, "**/*.md", { backend, prune, dot: true, stats: true });
  assert.deepEqual([found, seen], [["c.md", "src/a.md"], ["src directory", "src/.old directory"]]);
});

testBothModes("prune is asked after the loop has seen the directory", async ({ walk }) => {
  const unwanted = new Set(), paths = [];
  for await (
    const entry of walk("/", {
      backend: memoryBackend(TREE),
      prune: (it) => unwanted.has(it.path),
    })
  ) {
    paths.push(entry.relativePath);
    if (entry.depth === 1 && entry.name !== "a") unwanted.add(entry.path);
  }
  assert.deepEqual(paths.sort(), [".", "a", "a/empty", "a/full", "node_modules", "z"]);
});

for (const backend of DISK_BACKENDS) {
  test(`return() from within a callback closes all (${backend.name})`, () =>
    withTree({ ...many(40, { sub: { f: "", g: "" } }), loop: symlink(".") }, (root) => {
      for (const option of ["prune", "filter", "sort", "onError"]) {
        let isCalled = false;
        const stop = (entry) => {
          if (entry.depth === 0) return false;
          isCalled = true;
          listing.return();
          return 0;
        };
        const listing = walkSync(root, { backend, followSymlinks: true, [option]: stop });
        assert.ok(listing.toArray().length < 50 && isCalled, option);
        assert.deepEqual(descriptorsIn(root), [], option);
      }
    }));
}

function withFailures() {
  const backend = memoryBackend({ a: { ".ignore": "" }, b: {}, c: { d: "" } });
  backend.fail({ call: "opendir", path: "/b", code: "EIO" });
  backend.fail({ call: "stat", path: "/a/.ignore", code: "EIO" });
  const options = (onError) => ({ backend, onError, ignoreFiles: ".ignore" });
  return [
    (onError) => walk("/", { backend, onError }).toArray(),
    (onError) => glob("**", options(onError)).toPaths(),
    (onError) => globMatcher("**", options(onError)).matches("a/x"),
  ];
}

test("an async call ends after the promises of onError, and with their rejection", async () => {
  for (const call of withFailures()) {
    let begun = 0, settled = 0;
    await call(async () => {
      begun++;
      await sleep(20);
      settled++;
    });
    assert.ok(begun > 0 && settled === begun);
    await assert.rejects(call(() => sleep(5).then(() => assert.fail("mine"))), /mine/);
  }
});

test("an async onError is awaited, one call at a time, before the walk goes on", async () => {
  const backend = memoryBackend({ ...many(20, {}), sub: { ...many(20), loop: symlink(".") } });
  for (const name of Object.keys(many(20))) {
    backend.fail({ call: "opendir", path: `/${name}`, code: "EIO" });
    backend.fail({ call: "stat", path: `/sub/${name}`, code: "EIO" });
  }
  for (const more of [{}, { sort: true }, { postOrder: true }]) {
    for (const call of [(it) => walk("/", it), (it) => glob("**", it)]) {
      let [calls, isRunning] = [0, false];
      const expectIdle = () => assert.ok(!isRunning);
      const onError = async () => {
        expectIdle();
        isRunning = true;
        await sleep(1);
        [calls, isRunning] = [calls + 1, false];
      };
      const options = { backend, onError, prune: expectIdle, stats: true, followSymlinks: true };
      for await (const _ of call({ ...options, ...more })) expectIdle();
      assert.equal(calls, 41);
    }
  }
});

test("an abort does not wait for onError", async () => {
  const backend = memoryBackend({ a: {} });
  backend.fail({ call: "opendir", path: "/a", code: "EIO" });
  const controller = new AbortController();
  const onError = () => new Promise(() => controller.abort("stop"));
  await assert.rejects(
    walk("/", { backend, onError, signal: controller.signal }).toArray(),
    /stop/,
  );
  assert.equal(backend.openCount, 0);
});

test("a promise from onError in a sync call logs one warning, and ends nothing", async () => {
  const outcome = await inChild(
    async (api) => {
      const warnings = [];
      process.emitWarning = (message) => warnings.push(message.slice(0, 22));
      const backend = api.memoryBackend({ a: {}, b: {} });
      backend.fail({ call: "opendir", code: "EIO", after: 1 });
      const onError = () => Promise.reject(new Error("mine"));
      const { length } = api.walkSync("/", { backend, onError }).toArray();
      await new Promise((resolve) => setTimeout(resolve, 20));
      return [length, warnings];
    },
    null,
  );
  assert.deepEqual(outcome, [3, ["onError gave a promise"]]);
});
