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
  let isBound = false;
  const { dlopen } = Deno;
  Deno.dlopen = (path, symbols) => {
    isBound ||= symbols.syscall?.nonblocking === true;
    return dlopen(path, symbols);
  };
  const errors = [];
  const describe = async (root) => {
    const entries = await api.walk(root, { onError: ({ code }) => errors.push(code) }).toArray();
    return entries.filter((it) => !it.parentPath.endsWith("fail-5-10"))
      .map((it) => `${it.relativePath} ${it.type} ${it.ino}`).sort().join();
  };
  const isSame = await describe(source) === await describe(`${mount}/plain`);
  return { isSame, isBound, errors, open: api.descriptorsIn(mount).length };
}

test(
  "on a slow mount, Deno's own threads give the same entries and failures",
  () =>
    withOddTree(
      { ...many(150, {}, "stall-10-"), ...many(3, { "stall-10": AWKWARD }, "stall-20-") },
      async (mount, source) => {
        const wanted = { isSame: true, isBound: true, errors: ["EIO", "EIO", "EIO"], open: 0 };
        assert.deepEqual(await inChild(walkInLanes, { mount, source }), wanted);
      },
    ),
  runtime() !== "deno" ? "only Deno has such threads" : await noOddFs(),
);
