// Each row of the README's table of alternatives, against the real one. std_test.ts has `@std/fs`.

import assert from "node:assert/strict";
import { fdir } from "fdir";
import * as tinyglobby from "tinyglobby";
import { findRuntime } from "../conformance/cli/runtimes.ts";
import { later } from "../lib/core/steps.ts";
import { globSync } from "../lib/glob/mod.ts";
import { execute, inChild, injecting, noStrace } from "../lib/testing/child.ts";
import { many, unprivileged, withTree } from "../lib/testing/disk.ts";
import { notLinux, test } from "../lib/testing/test.ts";
import { walkSync } from "../mod.ts";

test(
  "the built-ins, fdir and tinyglobby change a name that is not UTF-8",
  () =>
    withTree({ "a\udcff": "" }, async (cwd) => {
      const script = 'console.log(escape(require("node:fs").readdirSync(".")))';
      for (const name of ["node", "bun"]) {
        const { stdout } = await execute([findRuntime(name).path, "-e", script], { cwd });
        assert.equal(stdout, "a%uFFFD\n");
      }
      assert.deepEqual((await Array.fromAsync(Deno.readDir(cwd))).map((it) => it.name), [
        "a\ufffd",
      ]);
      assert.deepEqual(new fdir().crawl(cwd).sync(), ["a\ufffd"]);
      assert.deepEqual(tinyglobby.globSync("*", { cwd }), ["a\ufffd"]);
      assert.deepEqual(globSync("*", { cwd }).toPaths("relative"), ["a\udcff"]);
    }),
  notLinux("a name that is not UTF-8"),
);

test(
  "Deno.readDirSync takes a failed read for the end",
  () =>
    withTree({ large: many(3000) }, async (root) => {
      const path = `${root}/large`;
      const under = injecting("getdents64", "error=EIO:when=2+", [path], `${root}/log`);
      const theirs = await inChild((_, path) => [...Deno.readDirSync(path)].length, path, {
        under,
      });
      assert.ok(theirs < 3000);
      const ours = (api, path) => {
        try {
          return api.listDirSync(path).toArray().length;
        } catch (error) {
          return error.code;
        }
      };
      assert.equal(await inChild(ours, path, { under }), "EIO");
    }),
  noStrace(),
);

test("fdir and tinyglobby skip a directory that they cannot read, in silence", () =>
  withTree({ a: "", shut: { ".": { mode: 0 }, b: "" } }, (cwd) =>
    unprivileged(() =>
      later(() => {
        assert.deepEqual(new fdir().crawl(cwd).sync(), ["a"]);
        assert.deepEqual(tinyglobby.globSync("**", { cwd }), ["a"]);
        assert.throws(() => walkSync(cwd).toPaths(), { code: "EACCES" });
        assert.throws(() => globSync("**", { cwd }).toPaths(), { code: "EACCES" });
      })
    )));
