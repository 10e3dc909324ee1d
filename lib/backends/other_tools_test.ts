// Our code in the hands of other people's tools: transpilers, coverage, preloads and realms.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";
import vm from "node:vm";
import { listDirSync } from "../../mod.ts";
import { globSync } from "../glob/mod.ts";
import { execute, inChild, REPOSITORY, runtimeCommand } from "../testing/child.ts";
import { DISK_BACKENDS, many, withTree } from "../testing/disk.ts";
import { test } from "../testing/test.ts";
import { notLinux, Unfit } from "../testing/unfit.ts";
import { helperModule } from "./helper/generate_texts.ts";
import { runtime } from "./host/runtime.ts";

/** Large enough for helpers, with empty directories for Deno's recount. */
const TREE = { tree: many(50, many(40, {})) };

const PROGRAM = `
  import { defaultBackend, walk, walkSync } from "./mod.ts";
  import { runtimeBackend } from "./lib/backends/runtime_backend.ts";
  import { watchWorkers } from "./lib/testing/census.ts";
  (async () => {
    const found = new Set();
    watchWorkers((worker) => {
      found.add("started");
      (worker.on ?? worker.addEventListener).call(worker, "error", () => found.add("died"));
    });
    for (const backend of [defaultBackend(), runtimeBackend()]) {
      for (const each of [walkSync, walk]) {
        found.add((await each("tree", { backend }).toArray()).length);
      }
    }
    console.log([...found].sort().join());
  })();`;

function bundled(...flags) {
  const esbuild = `${REPOSITORY}node_modules/.bin/esbuild`;
  const common = ["--bundle", "--format=esm", "--platform=node", "--log-level=error"];
  return execFileSync(esbuild, [...common, ...flags], {
    cwd: REPOSITORY,
    input: PROGRAM,
    encoding: "utf8",
  });
}

function expectWhole(code, { flags, files, stdout = "2051,started\n" } = {}) {
  const reason = notLinux("the helpers of the native and the node backend");
  if (reason) throw new Unfit(reason);
  return withTree({ ...TREE, ...files, "main.mjs": code }, async (cwd) => {
    const ended = await execute([...runtimeCommand(flags), "main.mjs"], { cwd });
    assert.deepEqual(ended, { code: 0, stdout, stderr: "" });
  });
}

test("the helper's text is that of its source", () => {
  const text = fs.readFileSync(`${REPOSITORY}lib/backends/helper/texts.ts`, "utf8");
  assert.ok(text === helperModule(), "run deno task generate:helper");
});

test("helpers work in a build for ES2016", () =>
  expectWhole(bundled("--target=es2016", "--keep-names", "--minify")));

test("helpers work under istanbul", () => {
  const { createInstrumenter } = createRequire(import.meta.url)("istanbul-lib-instrument");
  const code = createInstrumenter({ esModules: true }).instrumentSync(bundled(), "main.mjs");
  return expectWhole(code);
});

test("a preload runs once", () => {
  const flags = {
    deno: ["-A", "--preload=./first.cjs"],
    bun: ["--preload=./first.cjs"],
    node: ["-r", "./first.cjs"],
  }[runtime()];
  const files = { "first.cjs": 'require("node:fs").writeSync(1, "first\\n");' };
  return expectWhole(bundled(), { flags, files, stdout: "first\n2051,started\n" });
});

test("nothing depends on a runtime's private symbols", () => {
  const without = `
    if (globalThis.Deno) Deno[Deno.internal] = undefined;
    const load = process.getBuiltinModule;
    process.getBuiltinModule = (id) => id === "bun:jsc" ? undefined : load(id);
    const symbols = Object.getOwnPropertySymbols;
    Object.getOwnPropertySymbols = (object) =>
      object === globalThis.Worker?.prototype || object instanceof (process.getBuiltinModule("node:fs").Dirent)
        ? []
        : symbols(object);`;
  return expectWhole(`{${without}}${bundled()}`);
});

test("bytes and a URL from another realm are paths", () =>
  withTree({ ".git": {}, ".gitignore": "*.log", "a.log": "", b: "" }, (root) => {
    const bytes = vm.runInNewContext("Uint8Array.from(list)", {
      list: new TextEncoder().encode(root),
    });
    // What jsdom's URL has of the runtime's.
    const { href, protocol, hostname, pathname } = new URL(`file://${root}`);
    const url = { href, protocol, hostname, pathname, [Symbol.toStringTag]: "URL" };
    for (const path of [bytes, url]) {
      assert.ok(!(path instanceof Uint8Array || path instanceof URL));
      assert.equal(listDirSync(path).toArray().length, 4);
      const found = globSync("*", { cwd: path, gitignore: true }).toArray();
      assert.deepEqual(found.map((it) => it.name), ["b"]);
    }
  }));

for (const { name: backend } of DISK_BACKENDS) {
  test(`gitignore works where Uint8Array is another realm's (${backend})`, () =>
    withTree({ ".git": {}, ".gitignore": "*.log", "a.log": "", b: "" }, async (root) => {
      const names = await inChild(async (api, { root }) => {
        globalThis.Uint8Array = api.builtin("node:vm").runInNewContext("Uint8Array");
        const { glob } = await import(new URL("lib/glob/mod.ts", api.url).href);
        const found = await glob("*", { cwd: root, gitignore: true, backend: api.backend })
          .toArray();
        return found.map((it) => it.name);
      }, { root, backend });
      assert.deepEqual(names, ["b"]);
    }));
}

test("a runtime that is too old is told which one works", async () => {
  const message = await inChild((api) => {
    api.builtin("node:process").getBuiltinModule = undefined;
    try {
      api.nodeBackend({ fs: api.fs });
    } catch (error) {
      return error.message;
    }
  }, null);
  assert.match(message, new RegExp(`needs ${runtime()} \\d+\\.\\d+.* or later`, "i"));
});

test("an async walk ends well where the built-in prototypes are frozen", () =>
  withTree(many(40, many(100)), async (root) => {
    const counts = await inChild(async (api, { root }) => {
      const classes = [Object, Array, Function, Promise, Error, TypeError, Map, Set, String];
      for (const { prototype } of classes) Object.freeze(prototype);
      let count = 0;
      for await (const _ of api.walk(root)) if (++count === 2000) break;
      return [count, (await api.walk(root).toArray()).length];
    }, { root });
    assert.deepEqual(counts, [2000, 4041]);
  }));

test("helpers leave standard output blocking", () => {
  const code = `
    import { walkSync } from "${REPOSITORY}mod.ts";
    const fs = process.getBuiltinModule("node:fs");
    walkSync("tree").toArray();
    fs.writeFileSync(1, "x".repeat(1 << 20));`;
  return withTree({ ...TREE, "main.mjs": code }, async (cwd) => {
    const script = '"$@" main.mjs | (sleep 2; wc -c)';
    const ended = await execute(["sh", "-c", script, "sh", ...runtimeCommand()], { cwd });
    assert.deepEqual(ended, { code: 0, stdout: "1048576\n", stderr: "" });
  });
}, notLinux("helpers"));

test("Deno's test runner finds no library left open after defaultBackend()", () => {
  const code = `
    import { defaultBackend, Dir, walkSync } from "${REPOSITORY}mod.ts";
    defaultBackend();
    Deno.test({ name: "calls", sanitizeResources: true, fn() {
      walkSync("tree", { maxOpen: 2 }).toArray();
      using dir = Dir.openSync("tree");
      dir.rewindSync();
    } });`;
  return withTree({ tree: many(4, many(4, many(4, {}))), "main_test.js": code }, async (cwd) => {
    const ended = await execute([process.execPath, "test", "-A", "--no-check"], { cwd });
    assert.equal(ended.code, 0, ended.stdout);
  });
}, runtime() !== "deno" && "it needs Deno");
