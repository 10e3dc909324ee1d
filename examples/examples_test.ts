import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import {
  execute,
  injecting,
  noStrace,
  notGnu,
  REPOSITORY,
  runtimeCommand,
  unavailable,
} from "../lib/testing/child.ts";
import { symlink } from "../lib/backends/mod.ts";
import { globSync } from "../lib/glob/mod.ts";
import { many, plant, withTree } from "../lib/testing/disk.ts";
import { EMPTY_REPOSITORY } from "../lib/testing/git.ts";
import { test, until } from "../lib/testing/test.ts";
import { printable } from "../mod.ts";

const command = (name) => [...runtimeCommand(), `${REPOSITORY}examples/${name}.ts`];
const run = (name, ...args) => execute([...command(name), ...args]);
const ended = (stdout, code = 0) => ({ code, stdout, stderr: "" });

test("list and number print each entry, with control characters as text", () =>
  withTree({ "a\x1b[2J": "" }, async (root) => {
    assert.deepEqual(
      await run("list", root),
      ended(`contents of ${root}:\n  .\n  ..\n  a\\x1b[2J\n`),
    );
    const numbered = [".", "..", "a\\x1b[2J"].map((name, i) =>
      `directory entry 00${i + 1}: ${name}\n`
    );
    assert.deepEqual(await run("number", root), ended(numbered.join("")));
  }));

test("search tells found from not found", () =>
  withTree({ needle: "" }, async (root) => {
    assert.deepEqual(await run("search", "needle", root), ended("FOUND\n"));
    assert.deepEqual(await run("search", "need", root), ended("NOT FOUND\n", 1));
  }));

test("tree prints the directories that are not hidden", () =>
  withTree({ a: { b: {}, file: "" }, ".git": {} }, async (root) => {
    const lines = `Directory structure:\n${root}\n  ${root}/a\n    ${root}/a/b\n`;
    assert.deepEqual(await run("tree", root), ended(lines));
  }));

test("tree enters a linked directory, as the manual's program does", () =>
  withTree({ top: { link: symlink("../out") }, out: { sub: {} } }, async (root) => {
    const top = `${root}/top`;
    const lines = `Directory structure:\n${top}\n  ${top}/link\n    ${top}/link/sub\n`;
    assert.deepEqual(await run("tree", top), ended(lines));
  }));

test("manifest agrees with sha256sum, whatever the names", () =>
  withTree({
    "a b": "1",
    "new\nline": { "back\\slash": "22", "\x1b[2J": "" },
    "caf\udce9": "",
    large: "0123456789".repeat(50_000),
    link: symlink("large"),
  }, async (root) => {
    execFileSync("mkfifo", [`${root}/fifo`]);
    const script =
      `find "$0" -type f -exec sh -c 'sha256sum <"$0" | tr -d "\\n-"; wc -c <"$0"' {} ";"`;
    const wanted = execFileSync("sh", ["-c", script, root], { encoding: "utf8" });
    const { code, stdout, stderr } = await run("manifest", root);
    const lines = stdout.trimEnd().split("\n").map((line) => line.split(`  ${root}/`));
    assert.deepEqual([code, stderr], [0, ""]);
    assert.deepEqual(lines.map(([sums]) => sums).sort(), wanted.trimEnd().split("\n").sort());
    assert.deepEqual(lines.map(([, path]) => path), [
      "a b",
      "caf\\xe9",
      "large",
      "new\\x0aline/\\x1b[2J",
      "new\\x0aline/back\\\\slash",
    ]);
  }), notGnu("sha256sum"));

test("each example names a missing directory and exits with 2", async () => {
  const calls = [
    ["list"],
    ["number"],
    ["search", "x"],
    ["tree"],
    ["disk_usage"],
    ["manifest"],
    ["find_non_utf8"],
    ["qlg_readdir"],
  ];
  for (const { code, stderr } of await Promise.all(calls.map((call) => run(...call, "/no/such")))) {
    assert.equal(code, 2);
    assert.match(stderr, /^ENOENT: .*'\/no\/such'\n$/);
  }
});

test("disk_usage agrees with du, hard links included", () =>
  withTree({ a: { big: "x".repeat(100_000), sub: { f: "y" } }, b: { g: "z" } }, async (root) => {
    fs.linkSync(`${root}/a/big`, `${root}/a/sub/again`);
    const sorted = (text) => text.split("\n").sort();
    const { stdout } = await run("disk_usage", root);
    assert.deepEqual(
      sorted(stdout),
      sorted(execFileSync("du", ["-kd1", root], { encoding: "utf8" })),
    );
  }));

test("find_non_utf8 shows a name in the chosen encoding", () =>
  withTree({ "caf\udce9": {}, café: "" }, async (root) => {
    assert.deepEqual(await run("find_non_utf8", root), ended(`${root}/caf\\xe9\tcafé\n`));
    assert.deepEqual(
      await run("find_non_utf8", "-e", "koi8-r", root),
      ended(`${root}/caf\\xe9\tcafИ\n`),
    );
    assert.match((await run("find_non_utf8", "-e", "klingon", root)).stderr, /klingon[^]*Usage/);
  }));

test(
  "long work shows progress on a terminal, and clears it",
  () =>
    withTree(many(100), async (root) => {
      const slowly = injecting("getdents64", "delay_enter=150000", [root], "/dev/null");
      for (const name of ["disk_usage", "find_non_utf8", "manifest"]) {
        const line = [...slowly, ...command(name), root].join(" ");
        const { stdout } = await execute(["script", "-qec", line, "/dev/null"]);
        assert.match(stdout.replaceAll("\x1b", "^"), /64 entries .*\r\^\[K/);
      }
    }),
  noStrace() || unavailable(["script", "--version"]),
);

test("qlg_readdir lists the manual's root in CCSID 37", async () => {
  const { stdout } = await run("qlg_readdir");
  assert.deepEqual(stdout.match(/(?<=^ {2})\S+/gm), [
    ".",
    "..",
    "QSYS.LIB",
    "QDLS",
    "QOpenSys",
    "QOPT",
    "home",
  ]);
  assert.match(stdout, /home +88 96 94 85\n/);
});

test("guardian lists /G", async () => {
  assert.match(
    (await run("guardian")).stdout,
    /^\/G\/data\/sales\/orders +\$DATA\.SALES\.ORDERS$/m,
  );
});

test("the suite passes on memfs", async () => {
  const { code, stdout } = await run("memfs_conformance");
  assert.equal(stdout.split("\n").at(-2), "82 passed, 0 failed, 14 skipped");
  assert.equal(code, 0);
});

test("the suite passes on the object store", async () => {
  const { code, stdout, stderr } = await run("object_store");
  assert.deepEqual([code, stderr], [0, ""]);
  assert.match(stdout, /^passed .* S11 async/m);
});

test("watch ends with the files of a fresh glob, whatever changes", () =>
  withTree(
    {
      ".git": EMPTY_REPOSITORY,
      app: { ".gitignore": "*.tmp.ts\n", src: { "a.ts": "", "b.js": "", gen: { "c.ts": "" } } },
    },
    async (top) => {
      const cwd = `${top}/app`;
      const patterns = ["src/**/*.ts", "lib/*.ts"];
      const [program, ...flags] = command("watch");
      const child = spawn(program, [...flags, ...patterns], {
        cwd,
        stdio: ["ignore", "pipe", "inherit"],
      });
      let told = "";
      child.stdout.on("data", (text) => told += text);
      const watched = () => {
        const last = new Map(told.split("\n").map((line) => [line.slice(2), line[0]]));
        return [...last.keys()].filter((file) => /[+~]/.test(last.get(file))).sort().join();
      };
      const options = { cwd, gitignore: true, ignoreFiles: ".ignore", types: ["file"] };
      const changes = [
        () => {},
        () => plant(cwd, { src: { "d.ts": "", "e.tmp.ts": "", "f.js": "" } }),
        () => plant(cwd, { lib: { "g.ts": "" }, src: { new: { deep: { "h.ts": "" } } } }),
        () => plant(cwd, { src: { ".ignore": "gen/\n!e.tmp.ts" } }),
        () => fs.renameSync(`${cwd}/src/new`, `${cwd}/src/old`),
        () => plant(cwd, { ".gitignore": "d.ts" }),
        () => plant(cwd, { src: { "i.tmp.ts": "", gen: { "j.ts": "" } } }),
        () => fs.rmSync(`${cwd}/src/old`, { recursive: true }),
        () => fs.rmSync(`${cwd}/src/.ignore`),
        () => plant(top, { ".gitignore": "gen/" }),
        ...process.platform === "linux"
          ? [
            () => plant(cwd, { src: { "k\udcff.ts": "" } }),
            () => {
              plant(top, { next: { "\udcff": { "l.ts": "" } } });
              fs.renameSync(`${top}/next`, `${cwd}/src/next`);
            },
          ]
          : [],
      ];
      try {
        for (const change of changes) {
          const before = watched();
          change();
          const wanted = globSync(patterns, options).toPaths("relative").map(printable).sort()
            .join();
          assert.notEqual(wanted, before);
          await until(`the watcher has ${wanted}`, () => watched() === wanted);
        }
      } finally {
        const closed = new Promise((resolve) => child.on("close", resolve));
        child.kill();
        await closed;
      }
    },
  ));

test("changes tells what is new since its last run, and keeps only its states", () =>
  withTree({ a: "", d: { "b\u2028": "", c: "" } }, async (root) => {
    const changes = async () => {
      await sleep(50);
      return await run("changes", `${root}/states`, root);
    };
    assert.deepEqual(await changes(), ended(`+ a\n+ d\n+ ${printable("d/b\u2028")}\n+ d/c\n`));
    assert.deepEqual(await changes(), ended(""));
    fs.rmSync(`${root}/d/c`);
    plant(root, { a: "more", e: "" });
    assert.deepEqual(await changes(), ended("~ a\n- d/c\n+ e\n"));
    const states = fs.readFileSync(`${root}/states`, "utf8");
    const { code, stdout, stderr } = await run("changes", `${root}/states`, `${root}/missing`);
    assert.deepEqual([code, stdout, /^ENOENT.*missing/.test(stderr)], [2, "", true]);
    assert.equal(fs.readFileSync(`${root}/states`, "utf8"), states);
    assert.deepEqual(fs.readdirSync(root).sort(), ["a", "d", "e", "states"]);
  }));

test("changes goes on from where it was killed, and loses nothing", () =>
  withTree({ tree: many(10, many(300, "", "entry-".repeat(20))) }, async (root) => {
    const args = ["changes", `${root}/states`, `${root}/tree`];
    const all = globSync("**", { cwd: `${root}/tree`, sort: true }).toPaths("relative");
    await sleep(50);
    // A FIFO in place of the old states holds the run up once it has had some of them.
    execFileSync("mkfifo", [`${root}/states`]);
    const fifo = fs.openSync(`${root}/states`, "r+");
    const [program, ...flags] = command("changes");
    const child = spawn(program, [...flags, ...args.slice(1)]);
    let told = "";
    child.stdout.on("data", (text) => told += text);
    const line = (i) => `${JSON.stringify({ path: `entry-05/gone-${1000 + i}`, stamp: "1:d" })}\n`;
    fs.writeSync(fifo, Array.from({ length: 300 }, (_, i) => line(i)).join(""));
    const closed = new Promise((resolve) => child.on("close", resolve));
    const saved = () => fs.statSync(`${root}/states.partial`, { throwIfNoEntry: false })?.size;
    try {
      await until("it has saved half", () => saved() > 300_000);
    } finally {
      child.kill("SIGKILL");
      await closed;
    }
    fs.closeSync(fifo);
    fs.rmSync(`${root}/states`);
    fs.appendFileSync(`${root}/states.partial`, '{"path":"torn');
    const { stdout } = await run(...args);
    const added = (text) => text.split("\n").filter((it) => it[0] === "+").map((it) => it.slice(2));
    assert.deepEqual([...new Set([...added(told), ...added(stdout)])], all);
    assert.ok(added(stdout).length < all.length * 0.6, "it has begun again");
    assert.deepEqual(await run(...args), ended(""));
  }));
