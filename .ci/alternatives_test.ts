// Each row of the README's table of alternatives, against the real one. std_test.ts has `@std/fs`.

import assert from "node:assert/strict";
import { fdir } from "fdir";
import * as tinyglobby from "tinyglobby";
import { findRuntime } from "../conformance/cli/runtimes.ts";
import { later } from "../lib/core/steps.ts";
import { globSync } from "../lib/glob/mod.ts";
import { execute, inChild, injecting, noStrace, REPOSITORY } from "../lib/testing/child.ts";
import { many, plant, unprivileged, withTree } from "../lib/testing/disk.ts";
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

/** Each begins to watch `root`, and calls `tell` with paths or an error. */
const WATCHERS = {
  "fs.watch": `const watcher = require("node:fs").watch(root, { recursive: true });
    watcher.on("change", (_, name) => tell(name)).on("error", tell);`,
  "Deno.watchFs": `(async () => { for await (const it of Deno.watchFs(root)) tell(it.paths); })()
    .catch(tell);`,
  "chokidar": `const watcher = require("chokidar").watch(root).on("add", tell).on("error", tell);
    await new Promise((ready) => watcher.on("ready", ready));`,
  "ours": `const { watch } = await import("${REPOSITORY}lib/watch/mod.ts");
    (async () => { for await (const it of watch("**", { cwd: root })) tell(it.map((it) => it.path)); })();`,
};

test(
  "fs.watch, Deno.watchFs and chokidar go silent when their directory is replaced",
  () =>
    Promise.all(
      Object.entries(WATCHERS).map(([name, begin]) =>
        withTree({ top: { root: {} } }, async (home) => {
          const script = `import fs from "node:fs"; import { createRequire } from "node:module";
          const require = createRequire("${REPOSITORY}");
          const root = "${home}/top/root"; let told = ""; const tell = (it) => told += it;
          const hears = async (name, tries) => {
            for (; tries > 0 && !told.includes(name); tries--) {
              fs.writeFileSync(root + "/" + name, "");
              await new Promise((resolve) => setTimeout(resolve, 100));
            }
            return told.includes(name);
          };
          ${begin}
          const before = await hears("before", 200);
          fs.renameSync("${home}/top", "${home}/old");
          fs.mkdirSync(root, { recursive: true });
          console.log(before, await hears("after", ${
            name === "ours" ? 200 : 20
          }), /Error/.test(told));
          process.exit();`;
          plant(home, { "script.mjs": script });
          const { path, flags } = findRuntime(name === "Deno.watchFs" ? "deno" : "node");
          const { stdout, stderr } = await execute([path, ...flags, `${home}/script.mjs`]);
          assert.equal(stdout, `true ${name === "ours"} false\n`, name + stderr);
        })
      ),
    ),
  notLinux("the watchers of Linux"),
);
