import assert from "node:assert/strict";
import { inChild } from "../../testing/child.ts";
import { many } from "../../testing/disk.ts";
import { noOddFs, withOddTree } from "../../testing/oddfs.ts";
import { test } from "../../testing/test.ts";
import { runtime } from "../host/runtime.ts";

const AWKWARD = {
  "caf\udce9": { "\udcff": "" },
  large: many(1500),
  "fail-5-10": many(20),
  empty: {},
};

async function walkInLanes(api, { mount, source }) {
  let usesLanes = false;
  const { dlopen } = Deno;
  Deno.dlopen = (path, signatures) => {
    const library = dlopen(path, signatures);
    const { inLane } = library.symbols;
    if (!inLane) return library;
    const watched = (...args) => {
      usesLanes = true;
      return inLane(...args);
    };
    return { library, symbols: { ...library.symbols, inLane: watched } };
  };
  const errors = [];
  const describe = async (root) => {
    const entries = await api.walk(root, { onError: ({ code }) => errors.push(code) }).toArray();
    return entries.filter((it) => !it.parentPath.endsWith("fail-5-10"))
      .map((it) => `${it.relativePath} ${it.type} ${it.ino}`).sort().join();
  };
  const isSame = await describe(source) === await describe(`${mount}/plain`);
  return { isSame, usesLanes, errors, open: api.descriptorsIn(mount).length };
}

test(
  "on a slow mount, Deno's own threads give the same entries and failures",
  () =>
    withOddTree(
      { ...many(150, {}, "stall-10-"), ...many(3, { "stall-10": AWKWARD }, "stall-20-") },
      async (mount, source) => {
        const wanted = { isSame: true, usesLanes: true, errors: ["EIO", "EIO", "EIO"], open: 0 };
        assert.deepEqual(await inChild(walkInLanes, { mount, source }), wanted);
      },
    ),
  runtime() !== "deno" ? "only Deno has such threads" : await noOddFs(),
);

async function readBesideHungWalk(api, { root, file }) {
  let isOver = false;
  const walking = api.walk(root).toArray().then(({ length }) => {
    isOver = true;
    return length;
  });
  let longest = 0;
  while (!isOver) {
    const start = performance.now();
    await Deno.readTextFile(file);
    longest = Math.max(longest, performance.now() - start);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  return { count: await walking, hasWaitedForOne: longest > 2500 };
}

test(
  "directories that hang leave some of Deno's threads to the rest of the program",
  () =>
    withOddTree(
      {
        file: "",
        slow: many(30, { "stall-10": { "stall-10": many(2, {}, "hang-4000-") } }, "stall-10-"),
      },
      async (mount, source) => {
        const input = { root: `${mount}/plain/slow`, file: `${source}/file` };
        const wanted = { count: 151, hasWaitedForOne: false };
        assert.deepEqual(await inChild(readBesideHungWalk, input), wanted);
      },
    ),
  runtime() !== "deno" ? "only Deno has such threads" : await noOddFs(),
);

async function openBesideHungOpens(api, { root }) {
  const parent = await api.nativeBackend().open(root);
  const open = (name) =>
    parent.openChild({ name, path: name, follow: false, read: true, sync: false }).take();
  // These show the pool that the mount is slow.
  for (let i = 0; i < 12; i++) await open("stall-10");
  let returned = 0;
  const hung = api.fs.readdirSync(root).filter((name) => name.startsWith("hang-"))
    .map((name) => open(name).then(() => returned++));
  const { batch } = await open("stall-10");
  const returnedMeanwhile = returned;
  await Promise.all(hung);
  return { names: batch.names, returnedMeanwhile };
}

test(
  "while every lane hangs, another directory is read without one",
  () =>
    withOddTree({ ...many(25, {}, "hang-4000-"), "stall-10": { f: "" } }, async (mount) => {
      const outcome = await inChild(openBesideHungOpens, { root: `${mount}/plain` });
      assert.deepEqual(outcome, { names: ["f"], returnedMeanwhile: 0 });
    }),
  runtime() !== "deno" ? "only Deno has such threads" : await noOddFs(),
);
