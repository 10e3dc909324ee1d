// Node on a stand-in for IBM i: its name for the platform, no types, and its errno numbers.

import assert from "node:assert/strict";
import fs from "node:fs";
import { ERRNO_NUMBERS } from "../../ibmi/mod.ts";
import { inChild, unavailable } from "../../testing/child.ts";
import { many, withTree } from "../../testing/disk.ts";
import { built } from "../../testing/native_code.ts";
import { notLinux, test } from "../../testing/test.ts";
import { hostFault } from "../host/errors.ts";
import { runtime } from "../host/runtime.ts";

const refusal = runtime() !== "node"
  ? "only Node runs on IBM i"
  : notLinux("the replacement") || unavailable(["cc", "--version"]);

function onStandIn(home, body, input) {
  const under = [
    "env",
    `LD_PRELOAD=${built("pase", "-shared -fPIC -ldl")}`,
    `PASE_LOG=${home}/log`,
  ];
  const script = `(api, input) => {
    Object.defineProperty(process, "platform", { value: "os400" });
    return (${body})(api, input);
  }`;
  return inChild(script, { root: `${home}/root`, ...input }, { under });
}

test(
  "on IBM i, a walk gives all but what QDLS holds, and ENOTSAFE",
  () =>
    withTree({ root: { QDLS: { LETTER: "" }, home: { é: { a: "" } }, z: "" } }, async (home) => {
      const found = await onStandIn(home, async (api, { root }) => {
        const found = [];
        for (const walk of [api.walk, api.walkSync]) {
          const lines = [];
          const onError = ({ code, path }) => lines.push(`${code} ${path.slice(root.length)}`);
          for await (const { relativePath, type } of walk(root, { onError })) {
            lines.push(`${relativePath} ${type}`);
          }
          found.push(lines.sort());
        }
        const dir = api.Dir.openSync(root);
        return [
          ...found,
          [...dir].map(({ name }) => name).sort(),
          api.opendir(`${root}/QDLS`) ?? api.errno.value,
        ];
      });
      const lines = [
        ". directory",
        "ENOTSAFE /QDLS",
        "QDLS unknown",
        "home directory",
        "home/é directory",
        "home/é/a file",
        "z file",
      ];
      assert.deepEqual(found, [lines, lines, ["QDLS", "home", "z"], "ENOTSAFE"]);
    }),
  refusal,
);

test(
  "on IBM i, an entry costs one stat, which an async call makes on another thread",
  () =>
    withTree({ root: many(20, many(100), "dir-") }, async (home) => {
      for (const [call, thread] of [["walk", "pool"], ["walkSync", "main"]]) {
        for (const stats of [false, true]) {
          const count = await onStandIn(
            home,
            async (api, { root, call, stats }) =>
              (await api[call](root, { stats }).toArray()).length,
            { call, stats },
          );
          const log = fs.readFileSync(`${home}/log`, "utf8").trim().split("\n");
          fs.rmSync(`${home}/log`);
          assert.deepEqual([count, log.length, [...new Set(log)]], [2021, 2000, [thread]]);
        }
      }
    }),
  refusal,
);

test("the numbers that only IBM i has get their names", () => {
  for (const code of ["ENOTSAFE", "EDAMAGE", "ECONVERT", "EROOBJ", "EJRNDAMAGE", "ENOTAVAIL"]) {
    assert.equal(hostFault({ errno: -ERRNO_NUMBERS[code], message: "" }, "os400").code, code);
  }
});
