import assert from "node:assert/strict";
import fs from "node:fs";
import fc from "fast-check";
import { comparePaths } from "../../mod.ts";
import { memoryBackend, symlink } from "../backends/mod.ts";
import { globSync } from "../glob/mod.ts";
import { apply, bursts, memoryEditor, queries } from "../testing/bursts.ts";
import { DISK_BACKENDS, many, withTree } from "../testing/disk.ts";
import { pause } from "../testing/mirror.ts";
import { all, testBothModes } from "../testing/modes.ts";
import { shareOf, test } from "../testing/test.ts";
import { changesSince, changesSinceSync } from "./mod.ts";

/** Gives the results, the new states after a trip through JSON, and what is not the same. */
async function scan(mode, previous, patterns, options) {
  const results = await all(
    (mode === "sync" ? changesSinceSync : changesSince)(previous, patterns, options),
  );
  const states = JSON.parse(JSON.stringify(results.flatMap(({ state }) => state ?? [])));
  const told = results.filter(({ kind }) => kind !== "same");
  return { results, states, changes: told.map((it) => `${it.kind} ${it.relativePath}`) };
}

const old = (tree, options) => memoryBackend(tree, { now: 0, ...options });

testBothModes("the results are the difference between two globs", ({ mode }) => {
  const agrees = async ({ patterns, options: given }, bursts, cut) => {
    const backend = old({ in: { a: { x: {} } }, out: { a: {} } });
    const options = { ...given, backend, cwd: "/in", onError() {} };
    const snapshot = () =>
      new Map(
        globSync(patterns, { ...options, stats: true }).toArray().map((
          it,
        ) => [it.relativePath, it]),
      );
    let before = new Map();
    let states = [];
    for (const burst of bursts) {
      backend.clock.advance(5000);
      for (const edit of burst) apply(memoryEditor(backend), edit);
      const now = snapshot();
      const expected = [...new Set([...before.keys(), ...now.keys()])].sort(comparePaths)
        .flatMap((path) => kindsOf(before.get(path), now.get(path)).map((kind) => [kind, path]));
      const resultsAfter = async (startAfter) => {
        const outcome = await scan(mode, states, patterns, { ...options, startAfter });
        for (const { path, relativePath, kind, entry, state } of outcome.results) {
          assert.equal(path, (now.get(relativePath) ?? before.get(relativePath)).path);
          assert.deepEqual([!entry, !state], [kind === "remove", kind === "remove"]);
        }
        return [outcome.results.map((it) => [it.kind, it.relativePath]), outcome.states];
      };
      const startAfter = expected[cut % expected.length]?.[1] ?? "a";
      const rest = expected.filter(([, path]) => comparePaths(path, startAfter) > 0);
      assert.deepEqual((await resultsAfter(startAfter))[0], rest);
      const [results, next] = await resultsAfter(undefined);
      assert.deepEqual(results, expected);
      [before, states] = [now, next];
    }
    assert.equal(backend.openCount, 0);
  };
  return fc.assert(fc.asyncProperty(queries, bursts, fc.nat(), agrees), shareOf(150));
});

function kindsOf(before, now) {
  if (!before || !now) return [before ? "remove" : "add"];
  if (before.type !== now.type) return ["remove", "add"];
  const differs = (key) => before.stats[key] !== now.stats[key];
  return [
    !now.isDirectory && ["size", "mtimeMs", "ctimeMs", "ino"].some(differs) ? "change" : "same",
  ];
}

testBothModes("what could not be read is unknown, and keeps its state", async ({ mode }) => {
  const tree = {
    in: {
      d: { ".gitignore": "!kept.o", "kept.o": "", e: { f: "" } },
      "d.gone": "",
      l: symlink("../out"),
    },
    out: { g: "" },
  };
  const everyIn = ["d/.gitignore", "d/e", "d/e/f", "d/kept.o"];
  const cases = [
    [{ call: "opendir", path: "/in/d" }, everyIn],
    [{ call: "opendir", path: "/in/d", code: "ENOENT" }, everyIn],
    [{ call: "readdir", path: "/in/d" }, everyIn],
    [{ call: "stat", path: "/in/d" }, ["d", ...everyIn]],
    [{ call: "stat", path: "/in/d/e/f", code: "ENOENT" }, ["d/e/f"]],
    [{ call: "stat", path: "/in/d/.gitignore" }, ["d/.gitignore", "d/kept.o"]],
    [{ call: "stat", path: "/out" }, ["l", "l/g"]],
  ];
  for (const [fault, unknown] of cases) {
    const backend = old(tree);
    backend.add("/in/.gitignore", "*.o");
    const options = { backend, cwd: "/in", dot: true, gitignore: true, followSymlinks: true };
    const { states } = await scan(mode, [], "**", options);
    const withdraw = backend.fail({ code: "EIO", ...fault });
    await assert.rejects(scan(mode, states, "**", options), { code: fault.code ?? "EIO" });
    backend.remove("/in/d.gone");
    const next = await scan(mode, states, "**", { ...options, onError() {} });
    const expected = ["remove d.gone", ...unknown.map((path) => `unknown ${path}`)];
    assert.deepEqual(next.changes.sort(), expected.sort(), JSON.stringify(fault));
    assert.deepEqual(next.states, states.filter(({ path }) => path !== "d.gone"));
    withdraw();
    assert.deepEqual((await scan(mode, next.states, "**", options)).changes, []);
    assert.equal(backend.openCount, 0);
  }
});

testBothModes("no failure, anywhere, makes a removal", ({ mode }) => {
  const call = fc.constantFrom("opendir", "readdir", "stat");
  const holds = async ({ patterns, options: given }, [burst], call, after, times) => {
    const backend = old({ in: { a: { x: { "f.ts": "" } }, b: {} }, out: { a: { "g.js": "" } } });
    for (const edit of burst) apply(memoryEditor(backend), edit);
    const options = { ...given, backend, cwd: "/in", onError() {} };
    const { states } = await scan(mode, [], patterns, options);
    backend.fail({ call, code: "EIO", after: call === "readdir" ? after % 3 : after, times });
    const outcome = await scan(mode, states, patterns, options).catch((error) => error);
    if (outcome instanceof Error) assert.equal(outcome.relativePath, ".");
    else assert.deepEqual(outcome.changes.filter((it) => it.startsWith("remove")), []);
  };
  const [after, times] = [fc.nat(40), fc.constantFrom(1, 3, Infinity)];
  return fc.assert(fc.asyncProperty(queries, bursts, call, after, times, holds), shareOf(600));
});

testBothModes("a missing cwd always throws", async ({ mode }) => {
  const backend = old({ file: "" });
  for (const patterns of ["**", "../*", "/*", []]) {
    for (const [cwd, code] of [["/none", "ENOENT"], ["/file", "ENOTDIR"]]) {
      const scanning = scan(mode, [{ path: "a", stamp: "1:d" }], patterns, {
        backend,
        cwd,
        onError() {},
      });
      await assert.rejects(scanning, { code, relativePath: "." });
    }
  }
});

testBothModes("bad states are a clear error, and never a removal", async ({ mode }) => {
  const find = mode === "sync" ? changesSinceSync : changesSince;
  const options = { backend: old({ a: "", b: { c: "" } }), cwd: "/" };
  const state = (path) => ({ path, stamp: "1:d" });
  const cases = [
    [[state("gone"), state("a")], RangeError, /state 2 \('a'\) is out of order/],
    [[state("b.c"), state("b/c")], RangeError, /comparePaths/],
    [[state("a"), state("a")], RangeError, /out of order/],
    [[state("A"), null], TypeError, /state 2 must be \{ path, stamp \}/],
    [[{ path: "a" }], TypeError, /two strings/],
    [[JSON.stringify(state("a"))], TypeError, /parse each line/],
    ...["", "./a", "b//c", "b/", "a\0"].map((path) => [[state(path)], TypeError, /no path that/]),
    ...["/a", "../a", "b/../a"].map((path) => [[state(path)], TypeError, /outside cwd/]),
  ];
  for (const [previous, { name }, message] of cases) {
    await assert.rejects(async () => await find(previous, "**", options).next(), { name, message });
  }
  for (const previous of [undefined, "states", {}, 1]) {
    assert.throws(() => find(previous, "**", options), /previous must be/);
  }
  for (const wrong of [{ sort: true }, { compareBy: "size" }, { startAfter: "/a" }]) {
    assert.throws(() => find([], "**", wrong), new RegExp(Object.keys(wrong)[0]));
  }
});

testBothModes("a stamp that is not understood counts as a change", async ({ mode }) => {
  const options = { backend: old({ a: "", d: {} }), cwd: "/" };
  for (const stamp of ["", "2:d", "2:f:0:0", "1:d:more", "1:l:x"]) {
    const previous = [{ path: "a", stamp }, { path: "d", stamp }];
    assert.deepEqual((await scan(mode, previous, "*", options)).changes, ["change a", "change d"]);
  }
});

test("states of the first format are still read", async () => {
  const text = fs.readFileSync(new URL("../testing/states_1.txt", import.meta.url), "utf8");
  const { ctime, mtime } = JSON.parse(text);
  const types = ["file", "symlink", "fifo", "socket", "block-device", "char-device"];
  const nodes = types.map((
    type,
  ) => [type, type === "symlink" ? symlink("file") : { ".": { type } }]);
  const disk = old({ d: Object.fromEntries(nodes), "caf\udce9": "", racy: "" });
  const times = { mtimeMs: 1_700_000_000_123.75, ctimeMs: 1_700_000_001_456.25 };
  const fixed = (stats) => ({ ...stats, ...times, size: 5, ino: 2n ** 63n + 1n, mode: 0o640 });
  const backend = {
    name: "fixed",
    capabilities: disk.capabilities,
    open: async (path) => {
      const handle = await disk.open(path);
      return { read: () => handle.read(), close: () => handle.close() };
    },
    stat: async (path, follow) => fixed(await disk.stat(path, follow)),
  };
  for (const [compareBy, states] of Object.entries({ ctime, mtime })) {
    const { results, changes } = await scan("async", states, "**", {
      backend,
      cwd: "/",
      compareBy,
    });
    assert.deepEqual([results.length, changes], [9, ["change racy"]]);
  }
});

testBothModes(
  "a file that was changed just before a scan counts as changed next time",
  async ({ mode }) => {
    const backend = memoryBackend({ a: "1" });
    const { states } = await scan(mode, [], "*", { backend });
    backend.set("/a", { contents: "2" });
    assert.deepEqual((await scan(mode, states, "*", { backend })).changes, ["change a"]);
  },
);

for (const backend of DISK_BACKENDS) {
  testBothModes(
    `stamps on a disk (${backend.name})`,
    ({ mode }) =>
      withTree({ a: "1", b: "1", future: "", same: "" }, async (cwd) => {
        const [past, future] = [new Date(1e12), new Date(Date.now() + 3_600_000)];
        fs.utimesSync(`${cwd}/a`, past, past);
        fs.utimesSync(`${cwd}/future`, future, future);
        // The deno backend has ctime in whole seconds, of which some disks have only the even ones.
        const settle = () => pause(backend.name === "deno" ? 2100 : 40);
        await settle();
        const options = { backend, cwd };
        const byMtime = { ...options, compareBy: "mtime", ignore: "future" };
        const [first, firstByMtime] = [
          await scan(mode, [], "*", options),
          await scan(mode, [], "*", byMtime),
        ];
        fs.writeFileSync(`${cwd}/a`, "2");
        fs.utimesSync(`${cwd}/a`, past, past);
        fs.writeFileSync(`${cwd}/b`, "2");
        assert.deepEqual((await scan(mode, first.states, "*", options)).changes, [
          "change a",
          "change b",
        ]);
        assert.deepEqual((await scan(mode, firstByMtime.states, "*", byMtime)).changes, [
          "change b",
        ]);
      }),
  );
}

testBothModes("states stream in, and both sides are closed at a break", async ({ mode }) => {
  const backend = old(many(20, many(200)));
  const { states } = await scan(mode, [], "**", { backend });
  const seen = { taken: 0, isClosed: false };
  function* previous() {
    const reused = {};
    try {
      for (const state of states) {
        seen.taken++;
        yield Object.assign(reused, state);
      }
    } finally {
      seen.isClosed = true;
    }
  }
  async function* later() {
    yield* previous();
  }
  const results = mode === "sync"
    ? changesSinceSync(previous(), "**", { backend })
    : changesSince(later(), "**", { backend });
  let count = 0;
  for await (const { kind } of results) {
    assert.equal(kind, "same");
    if (++count === 1000) break;
  }
  assert.deepEqual([seen.taken < 1500, seen.isClosed, backend.openCount], [true, true, 0]);
  assert.throws(() => changesSinceSync(later(), "**"), /a sync iterable/);
});

test("filter may wait, and an abort ends a scan whose states hang", async () => {
  const backend = old({ a: "", b: "1" });
  const filter = ({ stats }) => Promise.resolve(stats.size > 0);
  assert.deepEqual((await scan("async", [], "*", { backend, filter })).changes, ["add b"]);
  await assert.rejects(scan("sync", [], "*", { backend, filter }), /filter gave a promise/);
  const hanging = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) };
  const controller = new AbortController();
  setTimeout(() => controller.abort("enough"), 10);
  const scanning = scan("async", hanging, "*", { backend, signal: controller.signal });
  await assert.rejects(scanning, (reason) => reason === "enough");
});
