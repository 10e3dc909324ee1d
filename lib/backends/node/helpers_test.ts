import assert from "node:assert/strict";
import { inChild } from "../../testing/child.ts";
import { many } from "../../testing/disk.ts";
import { noOddFs, withOddTree } from "../../testing/oddfs.ts";
import { test } from "../../testing/test.ts";
import { runtime } from "../host/runtime.ts";
import { MOST_NAMES } from "./kernel.ts";

const SOUND = {
  full: { inner: many(MOST_NAMES, "", "") },
  over: { inner: many(MOST_NAMES + 2, "", "") },
  odd: { inner: { Año: { inside: "" }, "AÃ±o": "" } },
};

async function walkBesideHelpers(api, { mount, source, cases }) {
  const { fs } = api;
  // A patch of the module itself would keep the helpers out.
  const { read } = fs.Dir.prototype;
  let ownOpens;
  fs.Dir.prototype.read = function (...args) {
    // A root is always read by the walk's own thread.
    if (!this.path.endsWith("/small")) ownOpens++;
    return read.apply(this, args);
  };

  async function untilHelpersServe() {
    for (let tries = 0; tries < 500; tries++) {
      ownOpens = 0;
      await api.walk(`${mount}/plain/small`).toArray();
      if (ownOpens === 0) return;
    }
    throw new Error("no helper takes the directories");
  }

  async function describe(walk, root) {
    const errors = [];
    const entries = await walk(root, { onError: ({ code }) => errors.push(code) }).toArray();
    return [entries.map(({ path, type }) => `${path.slice(root.length)} ${type}`).sort(), errors];
  }

  const results = [];
  for (const walk of [api.walk, api.walkSync]) {
    for (const [view, name] of cases) {
      const [wanted] = await describe(walk, `${source}/${name}`);
      await untilHelpersServe();
      const [found, errors] = await describe(walk, `${mount}/${view}/${name}`);
      results.push([name, String(found) === String(wanted), ...errors].join(" "));
    }
  }
  return results;
}

test(
  "helpers read a directory of unknown size whole, or leave it to their owner",
  () =>
    withOddTree(
      { ...SOUND, small: many(20, {}), failing: { "fail-5-10": many(20) } },
      async (mount, source) => {
        const cases = [
          ...Object.keys(SOUND).map((name) => ["plain", name]),
          ["untyped", "odd"],
          ["plain", "failing"],
        ];
        const wanted = ["full true", "over true", "odd true", "odd true", "failing false EIO"];
        const results = await inChild(walkBesideHelpers, { mount, source, cases });
        assert.deepEqual(results, [...wanted, ...wanted]);
      },
    ),
  runtime() !== "node" ? "only Node has helpers on node:fs" : await noOddFs(),
);
