// The packages, as their users get them.

import assert from "node:assert/strict";
import fs from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { buildSync } from "esbuild";
import { findRuntime } from "../conformance/cli/runtimes.ts";
import { makeTempDir, wipe } from "../conformance/subjects/disk.ts";
import { execute, REPOSITORY } from "../lib/testing/child.ts";
import { many, plant } from "../lib/testing/disk.ts";
import { test } from "../lib/testing/test.ts";
import { walkSync } from "../mod.ts";
import { installNode } from "./install_node.js";

const [deno, bun, node] = ["deno", "bun", "node"].map((name) => findRuntime(name).path);
const NAME = "@dirstream/dirstream";
const json = (path) => JSON.parse(fs.readFileSync(REPOSITORY + path, "utf8"));

const home = makeTempDir();
process.on("exit", () => wipe(home));
plant(home, { tree: many(20, many(3)) });

async function succeed(command, cwd = REPOSITORY, env = {}) {
  const { code, stdout, stderr } = await execute(command, { cwd, env });
  assert.equal(code, 0, `${command.join(" ")}\n${stdout}${stderr}`);
  return stdout;
}

function program(specifier, hasAllEntryPoints) {
  return `
    import { defaultBackend, listDir, listDirSync, walk, walkSync } from "${specifier}";
    const calls = [listDir, listDirSync, walk, walkSync];
    ${
    hasAllEntryPoints
      ? `
      import { glob } from "${NAME}/glob";
      import { ibmiSystem } from "${NAME}/ibmi";
      import { nonstopSystem } from "${NAME}/nonstop";
      import { memoryBackend } from "${NAME}/backends";
      import { memorySubject, runConformance } from "${NAME}/conformance";
      for (const make of [ibmiSystem, nonstopSystem, memoryBackend]) [...walkSync("/", { backend: make() })];
      for (const { failure } of await runConformance(memorySubject())) if (failure) console.log(failure);
      calls[0] = (cwd) => glob("*", { cwd, gitignore: true });`
      : ""
  }
    const counts = [];
    for (const call of calls) {
      let count = 0;
      for await (const _ of call("${home}/tree")) count++;
      counts.push(count);
    }
    console.log(defaultBackend().name, counts.join());`;
}

async function expectListing(command, cwd, backend) {
  if (backend === "native" && process.platform !== "linux") {
    backend = /bun$/.test(command[0]) ? "bun" : "deno";
  }
  const wanted = { code: 0, stdout: `${backend} 20,20,81,81\n`, stderr: "" };
  assert.deepEqual(await execute(command, { cwd }), wanted, command.join(" "));
}

async function install(name, ...source) {
  const cwd = `${home}/${name}`;
  plant(home, { [name]: { "package.json": '{"type":"module"}', "main.js": program(NAME, true) } });
  await succeed(["npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...source], cwd);
  return cwd;
}

async function findNode20() {
  for (const directory of process.env.PATH.split(":").filter((it) => fs.existsSync(`${it}/node`))) {
    if ((await execute([`${directory}/node`, "-v"])).stdout.startsWith("v20.")) {
      return `${directory}/node`;
    }
  }
  return installNode(home, "20.20.2");
}
const node20 = await findNode20();

async function expectEverywhere(cwd) {
  await expectListing([deno, "run", "-A", "main.js"], cwd, "native");
  await expectListing([deno, "run", "--allow-read", "main.js"], cwd, "deno");
  await expectListing([bun, "main.js"], cwd, "native");
  await expectListing([node, "main.js"], cwd, "node");
  await expectListing([node20, "main.js"], cwd, "node");
}

await succeed(["npm", "pack", "--pack-destination", home]);
const tarball = `${home}/${fs.readdirSync(home).find((name) => name.endsWith(".tgz"))}`;
const packed = await install("packed", tarball);

test("package.json and deno.json agree on name, version and exports, and there are no dependencies", () => {
  const [npm, jsr] = [json("package.json"), json("deno.json")];
  assert.deepEqual([npm.name, npm.version], [jsr.name, jsr.version]);
  assert.deepEqual(Object.keys(npm.exports), [...Object.keys(jsr.exports), "./package.json"]);
  for (const [key, path] of Object.entries(jsr.exports)) {
    const stem = path.slice(1, -3);
    const targets = JSON.stringify(npm.exports[key]).match(/\.\/dist[^"]*/g);
    assert.deepEqual(
      targets.filter((it) =>
        !it.includes(`${stem}.`) || !fs.existsSync(`${packed}/node_modules/${NAME}/${it}`)
      ),
      [],
    );
    assert.equal(npm.exports[key].default, `./dist${stem}.js`);
    if (key === ".") continue;
    assert.deepEqual(npm.typesVersions["*"][key.slice(2)], [`./dist${stem}.d.ts`]);
  }
  assert.equal(npm.dependencies, undefined);
});

test("the installed package is small, and holds what its pages link to", () => {
  const installed = `${packed}/node_modules/${NAME}`;
  const files = walkSync(installed, { types: ["file"], stats: true }).toArray();
  const bytes = files.reduce((sum, { stats }) => sum + stats.size, 0);
  assert.ok(files.length <= 160 && bytes <= 2_000_000, `${bytes} bytes in ${files.length} files`);
  const links = files.filter(({ name }) => name.endsWith(".md")).flatMap(({ path, parentPath }) =>
    [...fs.readFileSync(path, "utf8").matchAll(/(?<!`[^`\s]*)\]\((?!https?:)([^#)\s]+)/g)]
      .map(([, target]) => resolve(parentPath, target))
  );
  assert.ok(links.length > 30);
  assert.deepEqual(links.filter((path) => !fs.existsSync(path)), []);
});

test("Deno checks a program against the installed declarations", async () => {
  plant(packed, {
    "by-deno.ts": `import { listDirSync } from "${NAME}";
      import { changesSinceSync } from "${NAME}/watch";
      export const names: string[] = listDirSync(".").map((e) => e.name).toArray();
      export const sizes: number[] = changesSinceSync([], "*").toArray()
        .map(({ kind, entry }) => kind === "add" ? entry.stats.size : 0);
      // @ts-expect-error There is no such form.
      listDirSync(".").toPaths("full");`,
  });
  await succeed([deno, "check", "by-deno.ts"], packed);
});

test("the entry points share one errno, one of each class and one list of codecs", async () => {
  plant(packed, {
    "shared.js": `
      import * as main from "${NAME}";
      import * as ibmi from "${NAME}/ibmi";
      import "${NAME}/ibmi/mixed";
      import { nativeBackend } from "${NAME}/backends";
      import { globSync } from "${NAME}/glob";
      import manifest from "${NAME}/package.json" with { type: "json" };
      let thrown;
      try { [...globSync("*", { cwd: "/no/such" })]; } catch (error) { thrown = error; }
      console.log(main.errno === ibmi.errno, thrown instanceof main.DirError,
        (main.defaultBackend() === nativeBackend()) === (process.platform === "linux"), ibmi.codecFor(939).expresses("日"), manifest.name);`,
  });
  assert.equal(await succeed([bun, "shared.js"], packed), `true true true true ${NAME}\n`);
});

test("the main entry point is two readable files, and glob's adds one that it shares", () => {
  for (const [entryPoint, count] of [["mod.js", 2], ["lib/glob/mod.js", 3]]) {
    const files = new Set([`${packed}/node_modules/${NAME}/dist/${entryPoint}`]);
    for (const path of files) {
      const code = fs.readFileSync(path, "utf8");
      for (const [, to] of code.matchAll(/(?:from|^import) "(.+)";$/gm)) {
        files.add(resolve(path, "..", to));
      }
      assert.ok(code.length / code.split("\n").length < 80, path);
    }
    assert.equal(files.size, count);
  }
});

const SPECIFIERS = Object.keys(json("deno.json").exports).map((key) => NAME + key.slice(1));

test("require loads every entry point, and shares with import where it can load an ES module", async () => {
  plant(packed, {
    "required.cjs": `
      ${JSON.stringify(SPECIFIERS)}.forEach((specifier) => require(specifier));
      const main = require("${NAME}");
      const ibmi = require("${NAME}/ibmi");
      let thrown;
      try { [...require("${NAME}/glob").globSync("*", { cwd: "/no/such" })]; } catch (error) { thrown = error; }
      const isWhole = main.errno === ibmi.errno && thrown instanceof main.DirError && ibmi.codecFor(939).expresses("日");
      Promise.all([import("${NAME}"), require("${NAME}/compat").glob("**", { cwd: "${home}/tree" })])
        .then(([{ errno }, paths]) => console.log(String([isWhole, paths.length, errno === main.errno])));`,
  });
  for (const command of [[node], [node20], [bun], [deno, "run", "-A"]]) {
    assert.equal(await succeed([...command, "required.cjs"], packed), "true,60,true\n");
  }
  const asBefore20_19 = [node20, "--no-experimental-require-module", "required.cjs"];
  assert.equal(await succeed(asBefore20_19, packed), "true,60,false\n");
});

test("by npm's overrides, compat takes the place of tinyglobby under a real tool", async () => {
  const cwd = `${home}/swapped`;
  const manifest = {
    dependencies: {
      [NAME]: `file:${tarball}`,
      "sort-package-json": "3.7.1",
      "tinyglobby": "file:./tinyglobby",
    },
    overrides: { tinyglobby: "$tinyglobby" },
  };
  const unsorted = { "package.json": '{"version":"1.0.0","name":"a"}' };
  plant(home, {
    swapped: { "package.json": JSON.stringify(manifest), p: { a: unsorted, b: unsorted } },
  });
  fs.cpSync(`${REPOSITORY}examples/tinyglobby`, `${cwd}/tinyglobby`, { recursive: true });
  await succeed(["npm", "install", "--no-audit", "--no-fund", "--prefer-offline"], cwd);
  // Only compat warns of the second pattern.
  const tool = [node, "node_modules/.bin/sort-package-json", "p/*/package.json", "(?!a)none"];
  const { code, stdout, stderr } = await execute(tool, { cwd });
  assert.deepEqual([code, stdout.match(/p\/.\/package.json is sorted/g).length], [0, 2]);
  assert.match(stderr, /DirstreamWarning/);
  const script = 'console.log(require("tinyglobby").globSync("p/a").join())';
  assert.equal(await succeed([node20, "-e", script], cwd), "p/a/package.json\n");
});

test("in jest with no flags, every entry point loads and the default backend conforms", async () => {
  plant(packed, {
    "by-jest": {
      "package.json": '{"jest":{}}',
      "use.test.js": `
        const fs = require("node:fs");
        const modules = ${JSON.stringify(SPECIFIERS)}.map((specifier) => require(specifier));
        const { defaultBackend, walk, walkSync, DirError } = modules[0];
        const { glob } = require("${NAME}/compat");
        const { diskSubject, runConformance } = require("${NAME}/conformance");
        test("lists", async () => {
          expect(await glob("**", { cwd: "${home}/tree", gitignore: true })).toHaveLength(60);
          expect(await walk("${home}/tree", { stats: true }).toArray()).toHaveLength(81);
          expect(() => [...walkSync("/no/such")]).toThrow(DirError);
        });
        test("can be spied on", () => {
          const compat = require("${NAME}/compat");
          jest.spyOn(compat, "globSync").mockReturnValue(["mock"]);
          expect(compat.globSync("*")).toEqual(["mock"]);
        });
        test("conforms", async () => {
          const rows = ["S3", "S7", "S8", "S12", "S20", "S21", "B9", "B11"];
          const results = await runConformance(diskSubject(defaultBackend()), { rows });
          expect(results.length).toBe(2 * rows.length);
          expect(results.filter((it) => it.failure)).toEqual([]);
        }, 200_000);`,
    },
  });
  await succeed([node, `${REPOSITORY}node_modules/jest/bin/jest.js`], `${packed}/by-jest`);
});

test("a mock of fs is listed in place of the disk, in jest and in Bun's runner", async () => {
  const suite = (id, mock) => `
    const { fs } = require("${REPOSITORY}node_modules/memfs").memfs({ "${home}/tree/a/mock.js": "" });
    globalThis.mockFs = fs;
    ${mock}("${id}", () => globalThis.mockFs);
    const { walk, walkSync } = require("${NAME}");
    const { globSync } = require("${NAME}/glob");
    const compat = require("${NAME}/compat");
    const cwd = "${home}/tree";
    test("lists", async () => {
      const found = [
        compat.globSync("**", { cwd }),
        await compat.glob("**", { cwd }),
        globSync("**/*.js", { cwd }).toPaths("relative"),
        walkSync(cwd, { types: ["file"] }).toPaths("relative"),
        await walk(cwd, { types: ["file"] }).toPaths("relative"),
      ];
      expect(found).toEqual(found.map(() => ["a/mock.js"]));
    });`;
  const partial = (mock) => `
    globalThis.mockFs = { ...require("fs"), writeFileSync() {} };
    ${mock}("fs", () => globalThis.mockFs);
    test("lists the disk, where no listing is mocked", () => {
      expect(require("${NAME}/compat").globSync("**", { cwd: "${home}/tree" })).toHaveLength(60);
    });`;
  const runners = {
    jest: [[node, `${REPOSITORY}node_modules/jest/bin/jest.js`], "jest.doMock"],
    bun: [[bun, "test"], 'require("bun:test").mock.module'],
  };
  for (const [name, [command, mock]] of Object.entries(runners)) {
    for (const [i, code] of [suite("fs", mock), suite("node:fs", mock), partial(mock)].entries()) {
      const directory = `mocked-${name}-${i}`;
      plant(packed, { [directory]: { "package.json": '{"jest":{}}', "use.test.js": code } });
      await succeed(command, `${packed}/${directory}`);
    }
  }
});

test("Deno imports every entry point from a clone, with nothing installed", async () => {
  const { exports } = json("deno.json");
  for (const name of ["deno.json", "package.json", "mod.ts", "lib", "conformance"]) {
    fs.cpSync(REPOSITORY + name, `${home}/clone/${name}`, { recursive: true });
  }
  const code = program(NAME, true)
    .replace(new RegExp(`${NAME}([^"]*)`, "g"), (_, key) => `../clone/${exports[`.${key}`]}`);
  plant(home, { "user/main.js": code });
  await expectListing([deno, "run", "-A", "main.js"], `${home}/user`, "native");
});

test("the npm package passes publint and attw", async () => {
  await succeed([`${REPOSITORY}node_modules/.bin/publint`, "run", tarball, "--strict"]);
  await succeed([`${REPOSITORY}node_modules/.bin/attw`, tarball, "--profile", "strict"]);
});

test("its declarations compile in a project that has no Node types", async () => {
  const compilerOptions = {
    module: "node16",
    target: "es2022",
    strict: true,
    noEmit: true,
    types: [],
  };
  plant(packed, {
    "typed.ts": Object.keys(json("deno.json").exports).map((key, i) =>
      `export * as m${i} from "${NAME}${key.slice(1)}";`
    ).join("\n"),
    "typed.cts": SPECIFIERS.map((it, i) => `export * as m${i} from "${it}";`).join("\n"),
    "tsconfig.json": JSON.stringify({ compilerOptions, files: ["typed.ts", "typed.cts"] }),
  });
  await succeed([node, `${REPOSITORY}node_modules/typescript/bin/tsc`], packed);
});

test("types follow the options, under each module setting", async () => {
  plant(packed, {
    "user.ts": `
      import { listDirSync, walk, walkSync } from "${NAME}";
      import { glob, globMatcher } from "${NAME}/glob";
      import { nativeBackend } from "${NAME}/backends";
      import "${NAME}/ibmi/mixed";
      export const paths: Promise<string[]> =
        walk(".", { stats: true, filter: (e) => e.stats.size > 10, sort: (a, b) => a.stats.size - b.stats.size })
          .toPaths("relative");
      glob("*", { stats: true, prune: async (e) => e.relativePath === "a" || e.stats.nlink > 2 });
      walkSync(".", { backend: nativeBackend(), prune: (e) => e.relativePath === "a" || e.viaSymlink });
      export const names: string[] = listDirSync(".").map((e) => e.name).take(3).toArray();
      export const line: number | undefined = globMatcher("*").ignoredBySync("a")?.line;
      // @ts-expect-error There are no stats unless they are asked for.
      walk(".", { filter: (e) => e.stats.size });
      // @ts-expect-error A matcher has no entry to give a callback.
      globMatcher("*", { filter: () => true });
      // @ts-expect-error There is no such form.
      walk(".").toPaths("full");`,
  });
  const tsc = (name) => [node, `${REPOSITORY}node_modules/${name}/bin/tsc`];
  // TypeScript 5 takes commonjs to mean the resolution that knows no `exports`.
  for (
    const [name, module] of [["typescript", "nodenext"], ["typescript", "preserve"], [
      "typescript-5",
      "commonjs",
    ]]
  ) {
    const compilerOptions = { module, target: "es2022", strict: true, noEmit: true, types: [] };
    plant(packed, { "user.json": JSON.stringify({ compilerOptions, files: ["user.ts"] }) });
    await succeed([...tsc(name), "-p", "user.json"], packed);
  }
});

test("the declarations compile with TypeScript 5.4", async () => {
  const entries = Object.keys(json("deno.json").exports).map((key, i) =>
    `export * as m${i} from "${NAME}${key.slice(1)}";`
  );
  const code = `import { walkSync } from "${NAME}"; export const first = walkSync(".").next();`;
  const text = [code, ...entries].join("\n");
  plant(packed, { "old.ts": text, "older.cts": text });
  for (const module of ["node16", "commonjs"]) {
    const compilerOptions = { module, target: "es2022", strict: true, noEmit: true, types: [] };
    plant(packed, {
      "old.json": JSON.stringify({ compilerOptions, files: ["old.ts", "older.cts"] }),
    });
    await succeed(
      [node, `${REPOSITORY}node_modules/typescript-5.4/bin/tsc`, "-p", "old.json"],
      packed,
    );
  }
});

test("the installed command checks a module's subject, on each runtime", async () => {
  plant(packed, {
    "subject.js": `import { memorySubject } from "${NAME}/conformance";
      export const mine = { ...memorySubject(), name: "mine" };`,
  });
  const bin = `${packed}/node_modules/.bin/dirstream-conformance`;
  const commands = [
    ["npx", "dirstream-conformance"],
    [node20, bin],
    [bun, "x", "--bun", "dirstream-conformance"],
    [deno, "run", "-A", `npm:${NAME}/conformance/command`],
  ];
  const runtimes = [];
  for (const command of commands) {
    const report = JSON.parse(
      await succeed([...command, "subject.js", "--row=S7,B9", "--json"], packed),
    );
    assert.deepEqual([report.passed, report.failed, report.results[0].backend], [4, 0, "mine"]);
    runtimes.push(report.runtimes[0].name);
    const { code, stderr } = await execute([...command, "missing.js"], { cwd: packed });
    assert.deepEqual([code, stderr], [2, "There is no module 'missing.js'.\nSee --help.\n"]);
  }
  assert.deepEqual(runtimes, ["node", "node", "bun", "deno"]);
});

test("the package and the source can each walk and watch on the other's backend", async () => {
  plant(home, { wide: many(30, many(30, { file: "" })) });
  fs.writeFileSync(
    `${packed}/copies.js`,
    `import * as built from "${NAME}";
    import * as source from "${REPOSITORY}mod.ts";
    import { watch } from "${NAME}/watch";
    import fs from "node:fs";
    const cwd = fs.mkdtempSync("${home}/watched-");
    const signal = AbortSignal.timeout(20_000);
    const watcher = watch("*", { cwd, backend: source.defaultBackend(), interval: Infinity, signal });
    await watcher.next();
    setTimeout(() => fs.writeFileSync(cwd + "/new", ""), 300);
    console.log((await watcher.next()).value[0].kind);
    await watcher.return();
    for (const [{ walk, walkSync }, other] of [[built, source], [source, built]]) {
      for (const call of [walk, walkSync]) {
        const options = { backend: other.defaultBackend(), stats: true };
        console.log((await call("${home}/wide", options).toArray()).length);
      }
    }`,
  );
  for (const command of [[deno, "run", "-A"], [bun], [node]]) {
    assert.equal(await succeed([...command, "copies.js"], packed), `add\n${"1831\n".repeat(4)}`);
  }
});

test("each frame of a stack trace has its name, on each runtime", async () => {
  fs.writeFileSync(
    `${packed}/traces.js`,
    `import { listDirSync, walk, walkSync } from "${NAME}";
    import { globSync } from "${NAME}/glob";
    Error.stackTraceLimit = 50;
    const fail = () => { throw new Error("mine"); };
    const calls = [
      () => listDirSync("missing").toArray(),
      () => walk("missing").toArray(),
      () => walkSync("${home}/tree", { prune: ({ depth }) => depth > 0 && fail() }).toArray(),
      () => walkSync("${home}/tree", { sort: fail }).toArray(),
      () => globSync("{1..999999}"),
      () => globSync("*", { ignoreFiles: "./node_modules" }).toArray(),
    ];
    for (const call of calls) await (async () => call())().catch(({ stack }) => console.log(stack));`,
  );
  for (const command of [[deno, "run", "-A"], [bun], [node]]) {
    const traces = await succeed([...command, "traces.js"], packed);
    const names = [...traces.matchAll(/([\w$]+) \(.*dirstream\/dist\//g)].map(([, name]) => name);
    assert.deepEqual(names.filter((name) => name.length <= 2), [], traces);
    for (const name of ["toDirError", "admits", "expandBraces", "namedBytes"]) {
      assert.ok(names.includes(name), `${name} is missing from\n${traces}`);
    }
  }
});

test("a bundler keeps only what a program uses, and walk and glob within their sizes", () => {
  const kept = (name, from = "") => {
    const stdin = { contents: `export { ${name} } from "${NAME}${from}";`, resolveDir: packed };
    const options = {
      stdin,
      bundle: true,
      minify: true,
      format: "esm",
      platform: "node",
      write: false,
    };
    return buildSync(options).outputFiles[0].text;
  };
  assert.ok(kept("printable").length < 2000, kept("printable"));
  const [walk, glob] = [kept("walk"), kept("glob", "/glob")];
  assert.ok(walk.length <= 127_000 && glob.length <= 175_000, `${walk.length}, ${glob.length}`);
  for (
    const [text, unused] of [
      [kept("listDirSync"), "breadthFirst and"],
      [walk, "d_reclen"],
      [glob, "mayContain"],
    ]
  ) {
    assert.ok(text.includes("getdents64") && !text.includes(unused), unused);
  }
});

test("from npm pack, it works on Deno, Bun, Node 26 and Node 20", () => expectEverywhere(packed));

test("from a git URL, it works on Deno, Bun, Node 26 and Node 20", async () => {
  const files = await succeed([
    "git",
    "ls-files",
    "-z",
    "--cached",
    "--others",
    "--exclude-standard",
  ]);
  for (const file of files.split("\0").filter((it) => it && fs.existsSync(REPOSITORY + it))) {
    fs.cpSync(REPOSITORY + file, `${home}/repository/${file}`);
  }
  const commit =
    "git init -q && git add -A && git -c user.name=t -c user.email=t@t.invalid commit -qm t";
  await succeed(["sh", "-c", commit], `${home}/repository`);
  await expectEverywhere(
    await install("cloned", "--allow-git=all", `git+file://${home}/repository`),
  );
});

test("Deno imports mod.ts over HTTP", async () => {
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    (request) =>
      new Response(fs.readFileSync(REPOSITORY + new URL(request.url).pathname), {
        headers: { "content-type": "application/typescript" },
      }),
  );
  try {
    plant(home, { "web/main.js": program(`http://127.0.0.1:${server.addr.port}/mod.ts`) });
    const run = [
      "env",
      `DENO_DIR=${home}/cache`,
      deno,
      "run",
      "--quiet",
      "--allow-import",
      "--allow-read",
    ];
    await expectListing([...run, "--allow-ffi", "main.js"], `${home}/web`, "native");
    await expectListing([...run, "main.js"], `${home}/web`, "deno");
  } finally {
    await server.shutdown();
  }
});

test("bun build --compile, also minified, keeps the helper threads working", async () => {
  for (const flags of [[], ["--minify", "--keep-names"]]) {
    await succeed([bun, "build", "--compile", ...flags, "main.js", "--outfile", "by-bun"], packed);
    await expectListing([`${packed}/by-bun`], home, "native");
  }
});

const compiled = await execute([deno, "compile", "-A", "--no-check", "-o", "by-deno", "main.js"], {
  cwd: packed,
});
const lacksRuntime = compiled.code !== 0 && /denort|base binary/.test(compiled.stderr);
test("deno compile keeps the helper threads working", async () => {
  assert.equal(compiled.code, 0, compiled.stderr);
  await expectListing([`${packed}/by-deno`], home, "native");
}, lacksRuntime && "deno compile must download its runtime, denort, and cannot reach it");

test("deno compile --include gives files that are listed", async () => {
  plant(packed, {
    pub: { sub: { f: "" } },
    "embedded.js": `import { walkSync } from "${NAME}";
      console.log(walkSync(import.meta.dirname + "/pub").toPaths("relative").join());`,
  });
  await succeed([
    deno,
    "compile",
    "-A",
    "--no-check",
    "--include=pub",
    "-o",
    "with-files",
    "embedded.js",
  ], packed);
  fs.rmSync(`${packed}/pub`, { recursive: true });
  assert.equal(await succeed([`${packed}/with-files`], home), ".,sub,sub/f\n");
}, lacksRuntime && "deno compile must download its runtime, denort, and cannot reach it");
