import assert from "node:assert/strict";
import { execute, inChild, runtimeCommand, unavailable } from "../testing/child.ts";
import { withTree } from "../testing/disk.ts";
import { notLinux, test } from "../testing/test.ts";
import { runtime } from "./host/runtime.ts";
import { symlink } from "./mod.ts";

const TREE = { open: { a: "", empty: {} }, shut: { secret: "" }, link: symlink("shut") };

/** What the built-in, the default backend and the native backend each make of two directories. */
async function survey(api, { root, revoke }) {
  if (revoke) {
    await api.listDir(root).next();
    globalThis.Deno.permissions.revokeSync({ name: "read" });
  }
  const names = async (list) => {
    try {
      const found = [];
      for await (const entry of list()) found.push(entry.name ?? entry);
      return found.sort().join();
    } catch (error) {
      return error.name === "DirError"
        ? `${error.code} ${/--allow-[\w-]+/.exec(error.message)}`
        : "refused";
    }
  };
  const found = { backend: api.defaultBackend().name };
  for (const name of ["open", "shut"]) {
    const path = `${root}/${name}`;
    const each = async (backend) =>
      [
        ...new Set([
          await names(() => api.listDirSync(path, { backend })),
          await names(() => api.listDir(path, { backend })),
          await names(() => api.walkSync(path, { backend, minDepth: 1 })),
          await names(() => api.walk(path, { backend, minDepth: 1 })),
          await names(() => api.Dir.openSync(path, { backend })),
        ]),
      ].join(" | ");
    found[name] = [
      await names(() => api.fs.readdirSync(path)),
      await each(),
      await each(api.nativeBackend()),
    ];
  }
  return found;
}

function expectSurvey(title, flagsFor, wanted, revoke = false) {
  test(title, () =>
    withTree(TREE, async (root) => {
      assert.deepEqual(await inChild(survey, { root, revoke }, { flags: flagsFor(root) }), wanted);
    }), notLinux("the native backend"));
}

const OPEN = "a,empty";

if (runtime() === "deno") {
  test("FFI reads no file that Deno would refuse", () =>
    withTree(
      { file: "text", link: symlink("file"), guarded: symlink("/proc/self/status") },
      async (root) => {
        const outcomes = await inChild(
          async (api, { root }) => {
            const { file, guarded } = Object.fromEntries(
              api.walkSync(root, { followSymlinks: true, onError() {} }).toArray().map((
                it,
              ) => [it.name, it]),
            );
            const link = api.listDirSync(root).toArray().find((it) => it.name === "link");
            const outcome = (call) => Promise.try(call).then(() => "read", (error) => error.code);
            const calls = [
              () => file.bytes(),
              () => file.bytesSync(),
              () => Array.fromAsync(file.stream()),
              () => link.readLink(),
            ];
            const before = await Promise.all([...calls, () => guarded.bytes()].map(outcome));
            globalThis.Deno.permissions.revokeSync({ name: "read" });
            return [before, await Promise.all(calls.map(outcome))];
          },
          { root },
          { flags: ["--allow-read", "--allow-ffi"] },
        );
        assert.deepEqual(outcomes, [[...Array(4).fill("read"), "EACCES"], Array(4).fill("EACCES")]);
      },
    ), notLinux("the native backend"));

  const NO_READ = "EACCES --allow-read";
  const restricted = {
    backend: "deno",
    open: [OPEN, OPEN, NO_READ],
    shut: ["refused", NO_READ, NO_READ],
  };
  const refused = ["refused", NO_READ, NO_READ];
  expectSurvey("read alone", () => ["--allow-read"], {
    backend: "deno",
    open: [OPEN, OPEN, "EACCES --allow-ffi"],
    shut: ["secret", "secret", "EACCES --allow-ffi"],
  });
  expectSurvey("read and FFI", () => ["--allow-read", "--allow-ffi"], {
    backend: "native",
    open: [OPEN, OPEN, OPEN],
    shut: ["secret", "secret", "secret"],
  });
  expectSurvey("a scoped read", (root) => [`--allow-read=${root}/open`, "--allow-ffi"], restricted);
  expectSurvey("--deny-read", (root) => ["-A", `--deny-read=${root}/shut`], restricted);
  expectSurvey(
    "after a revoke",
    () => ["-A"],
    { backend: "deno", open: refused, shut: refused },
    true,
  );

  test("native keeps /proc from a program that Deno keeps it from", async () => {
    const codes = await inChild(
      (api) => {
        api.opendir("/proc/self/fd");
        return [api.defaultBackend().name, api.errno.value];
      },
      null,
      { flags: ["--allow-read", "--allow-ffi"] },
    );
    assert.deepEqual(codes, ["native", "EACCES"]);
  }, notLinux("the native backend"));

  test("on a terminal, nothing prompts within what was granted", () => {
    const script = `import * as api from "${new URL("../../mod.ts", import.meta.url)}";
      const path = Deno.args[0];
      if (path) {
        for (const walk of [api.walk, api.walkSync]) await Array.fromAsync(walk(path));
        const dir = await api.Dir.open(path);
        await dir.rewind();
        console.log((await dir.read()).ino > 0n, api.defaultBackend().capabilities.sync);
      } else console.log(api.defaultBackend().name);
      if (Deno.args[1]) Deno.statSync("/");`;
    return withTree({ ...TREE, "main.mjs": script }, async (root) => {
      const onTerminal = async (flags, args = "") => {
        const command = `timeout --foreground 5 ${
          runtimeCommand(flags).join(" ")
        } ${root}/main.mjs ${args}`;
        return (await execute(["script", "-qec", command, "/dev/null"])).stdout.replaceAll("\0", "")
          .trim();
      };
      const scoped = [`--allow-read=${root}/open`];
      assert.equal(await onTerminal([]), "deno");
      assert.equal(await onTerminal(scoped, `${root}/open`), "true true");
      assert.match(await onTerminal(scoped, `${root}/open prompt`), /Deno requests read access/);
    });
  }, notLinux("the native backend") || unavailable(["script", "--version"]));
}

if (runtime() === "node") {
  const NO_READ = "EACCES --allow-fs-read";
  const quiet = ["--permission", "--no-warnings", "--allow-ffi", "--allow-worker"];
  const scope = (root) =>
    [`${root}/open`, new URL("../..", import.meta.url).pathname].map((it) =>
      `--allow-fs-read=${it}`
    );
  expectSurvey("--permission with a scoped read", (root) => [...quiet, ...scope(root)], {
    backend: "node",
    open: [OPEN, OPEN, NO_READ],
    shut: ["refused", NO_READ, NO_READ],
  });
  expectSurvey("--permission without FFI", () => ["--permission", "--allow-fs-read=*"], {
    backend: "node",
    open: [OPEN, OPEN, "EACCES --allow-ffi"],
    shut: ["secret", "secret", "EACCES --allow-ffi"],
  });
}

test("with every permission, the default is native except on Node", async () => {
  const name = await inChild((api) => api.defaultBackend().name, null);
  assert.equal(name, runtime() === "node" ? "node" : "native");
}, notLinux("the native backend"));
