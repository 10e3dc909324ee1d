// File systems that only the runtime has, a patched node:fs, containers and leases.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import process from "node:process";
import { listDirSync } from "../../mod.ts";
import { execute, inChild, REPOSITORY, unavailable } from "../testing/child.ts";
import { many, withTree } from "../testing/disk.ts";
import { matches } from "../testing/globs.ts";
import { built } from "../testing/native_code.ts";
import { notLinux, test } from "../testing/test.ts";
import { testOnDisk } from "../testing/modes.ts";
import { runtime } from "./host/runtime.ts";

/** What every kind of call finds in a directory that holds é.txt and sub/Ã©. */
async function survey({ listDir, listDirSync, walk, walkSync, Dir }, { glob, globSync }, root) {
  const found = new Set();
  const note = async (listing) => found.add((await listing.toPaths("relative")).sort().join());
  for (const call of [listDir, listDirSync, walk, walkSync]) await note(call(root));
  await note(walk(root, { stats: true, sort: true }));
  for (const call of [glob, globSync]) {
    await note(call(["*/*", "é.txt"], { cwd: root, gitignore: true }));
  }
  const dir = await Dir.open(root);
  await dir.read();
  await dir.rewind();
  found.add((await Array.fromAsync(dir)).map((it) => it.name).sort().join());
  await dir.close();
  const [entry] = globSync("*.txt", { cwd: root });
  for (const bytes of [entry.bytesSync(), await entry.bytes()]) {
    found.add(new TextDecoder().decode(bytes));
  }
  found.add(await walk(`${root}/no`).toArray().catch((error) => error.code));
  return [...found];
}
const FILES = { "é.txt": "text", sub: { "Ã©": "" } };
const SURVEYED = ["sub,é.txt", ".,sub,sub/Ã©,é.txt", "sub/Ã©,é.txt", "text", "ENOENT"];

test("the files that Bun has embedded are listed", () => {
  const code = `
    import * as main from "${REPOSITORY}mod.ts";
    import * as globs from "${REPOSITORY}lib/glob/mod.ts";
    console.log(JSON.stringify(await (${survey})(main, globs, import.meta.dir + "/pub")));`;
  return withTree({ pub: FILES, "main.js": code }, async (cwd) => {
    const flags = ["--compile", "--asset", "./pub", "--outfile", "program"];
    assert.equal(
      (await execute([process.execPath, "build", ...flags, "main.js"], { cwd })).code,
      0,
    );
    const { stdout, stderr } = await execute([`${cwd}/program`], { cwd: "/" });
    assert.deepEqual([stderr, JSON.parse(stdout)], ["", SURVEYED]);
  });
}, runtime() !== "bun" && "it needs Bun");

test("a zip under Yarn's patched fs is listed", () =>
  withTree({}, async (root) => {
    const script = `async (api, { root }) => {
      const require = api.builtin("node:module").createRequire(api.url);
      const { patchFs, PosixFS } = require("@yarnpkg/fslib");
      const { ZipFS, ZipOpenFS } = require("@yarnpkg/libzip");
      const zip = new ZipFS(root + "/a.zip", { create: true });
      zip.mkdirSync("/pub/sub", { recursive: true });
      zip.writeFileSync("/pub/é.txt", "text");
      zip.writeFileSync("/pub/sub/Ã©", "");
      zip.saveAndClose();
      const { NodeFS } = require("@yarnpkg/fslib");
      patchFs(api.fs, new PosixFS(new ZipOpenFS({ baseFs: new NodeFS({ ...api.fs }) })));
      return await (${survey})(api, await api.globs(), root + "/a.zip/pub");
    }`;
    assert.deepEqual(await inChild(script, { root }, { isNoisy: true }), SURVEYED);
  }), runtime() === "deno" && "Yarn does not patch Deno's own calls");

test(
  "a patched fs may drop options, and lack calls",
  () =>
    withTree({ pub: FILES, wide: many(700, {}) }, async (root) => {
      const script = `async (api, { root }) => {
      const { fs } = api;
      for (const name of ["readdir", "readdirSync", "opendir", "opendirSync", "stat", "lstat", "lstatSync"]) {
        const real = fs[name];
        const without = (it) => typeof it === "object" ? { withFileTypes: it.withFileTypes } : it;
        fs[name] = (path, ...rest) => real(String(path).replace(/wide.entry-69.*/, "pub/sub"), ...rest.map(without));
      }
      fs.statfs = fs.statfsSync = fs.realpathSync.native = undefined;
      const found = await (${survey})(api, await api.globs(), root + "/pub");
      return [...found, api.walkSync(root + "/wide", { types: ["file"] }).toPaths().length];
    }`;
      assert.deepEqual(await inChild(script, { root }), [...SURVEYED, 10]);
    }),
  runtime() !== "node" && "only Node's default backend goes through node:fs for a real path",
);

testOnDisk(
  "a working directory in another mount namespace is the one that is walked",
  ({ mode, backend }) =>
    withTree({ srv: { "of-the-host": "" } }, async (root) => {
      const script = 'mount -t tmpfs none "$0" && touch "$0/inside" && echo && read _';
      const container = spawn("unshare", ["--mount", "sh", "-c", script, `${root}/srv`]);
      try {
        await once(container.stdout, "data");
        const under = ["env", "-C", `/proc/${container.pid}/root${root}/srv`];
        const found = await inChild(
          async (api, { mode }) => {
            const calls = mode === "sync"
              ? [api.walkSync, api.listDirSync]
              : [api.walk, api.listDir];
            return await Promise.all(
              calls.map((call) => call(".", { backend: api.backend }).toPaths()),
            );
          },
          { mode, backend: backend.name },
          { under },
        );
        assert.deepEqual(found, [[".", "./inside"], ["./inside"]]);
      } finally {
        container.stdin.end();
        await once(container, "close");
      }
    }),
  notLinux("namespaces") || unavailable(["unshare", "--mount", "true"]),
);

testOnDisk(
  "a file under a lease is waited for",
  ({ mode, backend }) =>
    withTree({ ".gitignore": "a", a: "", b: "" }, async (cwd) => {
      const leased = async (read) => {
        const holder = spawn(built("lease", ""), [`${cwd}/.gitignore`]);
        const ended = once(holder, "close");
        assert.equal(String(await once(holder.stdout, "data")), "held\n");
        const result = await read();
        await ended;
        return result;
      };
      const entry = listDirSync(cwd, { backend }).find((it) => it.name === ".gitignore");
      assert.deepEqual(
        [...await leased(() => mode === "sync" ? entry.bytesSync() : entry.bytes())],
        [97],
      );
      assert.deepEqual(await leased(() => matches(mode, "*", { cwd, backend, gitignore: true })), [
        "b",
      ]);
    }),
  notLinux("leases") || unavailable(["cc", "--version"]),
);

for (const name of ["readdir", "lstat"]) {
  test(
    `a patch of fs.${name} alone holds throughout a large walk`,
    () =>
      withTree(many(50, many(40, {})), async (root) => {
        const counts = await inChild(async (api, { root, name }) => {
          const real = api.fs[name];
          let calls = 0, started = 0;
          api.watchWorkers(() => started++);
          api.fs[name] = (...args) => {
            calls++;
            return real(...args);
          };
          const { length } = await api.walk(root).toArray();
          return [length, calls >= 2050, started];
        }, { root, name });
        assert.deepEqual(counts, [2051, true, 0]);
      }),
    runtime() !== "node" && "only Node's default backend goes through node:fs for a real path",
  );
}
