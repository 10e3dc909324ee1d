// Generated bursts of changes. After each, the changes so far must add up to a new glob. Then a write
// in every directory must be seen too, which finds watches that have died.

import assert from "node:assert/strict";
import fs from "node:fs";
import process from "node:process";
import fc from "fast-check";
import { RecursiveHints } from "../backends/hints/recursive.ts";
import { memoryBackend } from "../backends/mod.ts";
import { apply, bursts, diskEditor, memoryEditor, queries } from "../testing/bursts.ts";
import { withTree } from "../testing/disk.ts";
import { Mirror, pause, withMirror } from "../testing/mirror.ts";
import { shareOf, test, until } from "../testing/test.ts";
import { walkSync } from "../walk/walk.ts";

const FACTOR = Number(process.env.DIRSTREAM_WATCH_FACTOR ?? 1);
const TREE = { in: { a: { x: { "f.ts": "" } }, b: { "g.js": "" } }, out: { a: { x: { x: {} } } } };
/** A test takes its time waiting, so this many run at once. */
const AT_ONCE = 6;

/** Runs each case. They are not shrunk, since one that fails takes long to give up. */
async function forEachCase(runs, body) {
  const cases = fc.sample(fc.tuple(queries, bursts, fc.nat()), shareOf(runs * FACTOR)).entries();
  const work = async () => {
    for (const [, [query, bursts, seed]] of cases) {
      try {
        await body(query, bursts, seed);
      } catch (error) {
        throw new Error(`It fails with ${JSON.stringify({ query, bursts })}`, { cause: error });
      }
    }
  };
  const outcomes = await Promise.allSettled(Array.from({ length: AT_ONCE }, work));
  for (const { reason } of outcomes) if (reason) throw reason;
}

async function replay(mirror, editor, bursts, directories) {
  for (const [round, burst] of bursts.entries()) {
    for (const [index, edit] of burst.entries()) {
      apply(editor, edit);
      // Some changes come while a reading is under way.
      if (index % 4 === 3) await pause(index);
    }
    await mirror.converges();
    for (const path of directories()) {
      for (const name of ["mark.ts", "mark.js"]) {
        apply(editor, ["write", `${path}/${name}`, "x".repeat(round + 1)]);
      }
    }
    await mirror.converges();
  }
  // What is no race: a link that loops, and a .gitignore that is a link.
  assert.deepEqual(mirror.errors.filter(({ code }) => code !== "ELOOP").map(String), []);
}

const directoriesIn = (root, backend) =>
  walkSync(root, { backend, types: ["directory"], minDepth: 1 }).toPaths("relative");

test("bursts on a disk", () =>
  forEachCase(90, ({ patterns, options }, bursts) =>
    withTree(TREE, (root) => {
      const interval = process.platform === "linux" ? Infinity : 150;
      const mirror = new Mirror(patterns, { ...options, cwd: `${root}/in`, interval });
      const editor = diskEditor(root);
      if (process.platform === "win32") editor.link = () => {};
      return withMirror(mirror, () => replay(mirror, editor, bursts, () => directoriesIn(root)));
    })));

/** Hints that name the parent of each edit, and are dropped, late or doubled. */
function unreliableHints(editor, seed) {
  const listeners = new Map();
  const random = () => (seed = (seed % 0x7ffffffe + 1) * 48271 % 0x7fffffff) / 0x7fffffff;
  const hint = (path) => {
    const cut = path.lastIndexOf("/");
    const tell = () => listeners.get(`/${path.slice(0, cut)}`)?.(path.slice(cut + 1), true);
    for (let times = Math.floor(random() * 3); times > 0; times--) pause(random() * 40).then(tell);
  };
  const hinting = Object.fromEntries(
    Object.entries(editor).map(([call, edit]) => [call, (path, argument) => {
      edit(path, argument);
      for (const each of call === "rename" ? [path, argument] : [path]) hint(each);
    }]),
  );
  const watch = (path, listener) => {
    listeners.set(path, listener);
    return {
      isAlive: true,
      close: () => listeners.get(path) === listener && listeners.delete(path),
    };
  };
  return { hinting, open: () => ({ isOnServer: () => false, watch, close() {} }) };
}

test("bursts in memory, with hints that are dropped, late and doubled", () =>
  forEachCase(120, async ({ patterns, options }, bursts, seed) => {
    const backend = memoryBackend(TREE, { now: 0, reportsTypes: seed % 2 === 0 });
    const { hinting, open } = unreliableHints(memoryEditor(backend), seed);
    const editor = {
      ...hinting,
      write(path, text) {
        backend.clock.advance(1000);
        hinting.write(path, text);
      },
    };
    const mirror = new Mirror(patterns, { ...options, backend, cwd: "/in", interval: 60 }, open);
    await withMirror(
      mirror,
      () => replay(mirror, editor, bursts, () => directoriesIn("/", backend)),
    );
    await pause(50);
    assert.equal(backend.openCount, 0);
  }));

test("a change within one tick of a coarse clock is reported, with no hint and no rescan", async () => {
  const backend = memoryBackend({ in: { a: "1" } }, { now: Math.floor(Date.now() / 1000) * 1000 });
  const { open } = unreliableHints({}, 0);
  const mirror = new Mirror("*", { backend, cwd: "/in", interval: Infinity }, open);
  await withMirror(mirror, async () => {
    backend.set("/in/a", { contents: "2" });
    await until("it is reported", () => mirror.batches.length > 1);
    await pause(200);
    assert.deepEqual(mirror.batches, [["add a"], ["change a"]]);
  });
});

test("a hint costs a reading of its own directory, and of no other", async () => {
  const disk = memoryBackend({ in: { ".gitignore": "x", a: { b: { c: {} }, d: {} }, e: {} } }, {
    now: 0,
  });
  const opened = [];
  const backend = {
    ...disk,
    open(path) {
      opened.push(path);
      return disk.open(path);
    },
  };
  let hint;
  const watch = (path, listener) => {
    if (path === "/in/a/b") hint = listener;
    return { isAlive: true, close() {} };
  };
  const open = () => ({ isOnServer: () => false, watch, close() {} });
  const options = { backend, cwd: "/in", gitignore: true, interval: Infinity };
  await withMirror(new Mirror("**", options, open), async (mirror) => {
    opened.length = 0;
    disk.add("/in/a/b/new", "");
    hint("new", true);
    await until("it is reported", () => mirror.batches.length > 1);
    assert.deepEqual([mirror.batches[1], opened], [["add a/b/new"], ["/in/a/b"]]);
    // A write to a file that does not match costs nothing.
    hint(".hidden", false);
    await pause(100);
    assert.equal(opened.length, 1);
  });
});

test("a failure keeps what was known, is reported once, and is tried again", async () => {
  const tree = { in: { ".gitignore": "*.o\n!kept.o", "kept.o": "", d: { a: "", b: "", e: {} } } };
  const faults = [
    { call: "opendir", path: "/in/d" },
    { call: "readdir", path: "/in/d", after: 1 },
    { call: "stat", path: "/in/d/a" },
    { call: "stat", path: "/in/d/e" },
    { call: "stat", path: "/in" },
    { call: "stat", path: "/in/.gitignore" },
    { call: "opendir", path: "/in/d", code: "ENOENT" },
  ];
  await Promise.all(faults.map((fault) => {
    const backend = memoryBackend(tree, { now: 0 });
    const options = { backend, cwd: "/in", gitignore: true, interval: 20 };
    return withMirror(new Mirror("**", options), async (mirror) => {
      const withdraw = backend.fail({ code: "EIO", ...fault });
      await until("it is reported", () => mirror.errors.length > 0);
      await pause(150);
      assert.deepEqual(
        [mirror.batches.length, mirror.errors.length],
        [1, 1],
        JSON.stringify(fault),
      );
      backend.remove("/in/d/b");
      assert.deepEqual(await mirror.after(withdraw), ["remove d/b"]);
    });
  }));
});

test("a directory that is missing only for a moment loses nothing", async () => {
  const backend = memoryBackend({ in: { d: { a: "", e: { b: "" } } } }, { now: 0 });
  await withMirror(new Mirror("**", { backend, cwd: "/in", interval: 20 }), async (mirror) => {
    backend.fail({ call: "opendir", path: "/in/d", code: "ENOENT", times: 1 });
    backend.add("/in/d/c", "");
    await until("it is reported", () => mirror.batches.length > 1);
    assert.deepEqual([mirror.batches[1], mirror.errors], [["add d/c"], []]);
  });
});

test("one recursive watch serves a whole base, and none lies above it", () =>
  withTree({ src: { a: { b: {} } }, other: {} }, async (root) => {
    const tops = [];
    const open = (_, onLoss) => {
      const source = new RecursiveHints(onLoss);
      const watch = source.watch.bind(source);
      source.watch = (path, listener, above) => {
        if (!above) tops.push(path.slice(root.length + 1));
        return watch(path, listener, above);
      };
      return source;
    };
    const mirror = new Mirror("src/**", { cwd: root, interval: Infinity }, open);
    await withMirror(mirror, async () => {
      // A runtime may go on for a while with placing its own watches.
      await pause(300);
      for (const path of ["src/f", "src/a/b/g"]) {
        const changes = await mirror.after(() => fs.writeFileSync(`${root}/${path}`, ""));
        assert.equal(changes[0], `add ${path}`);
      }
      assert.deepEqual([...new Set(tops)], ["src"]);
    });
  }));
