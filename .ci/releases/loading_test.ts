// Each way to load the package, with a release and with the candidate.

import assert from "node:assert/strict";
import fs from "node:fs";
import { dirname } from "node:path";
import process from "node:process";
import { findRuntime } from "../../conformance/cli/runtimes.ts";
import { execute, REPOSITORY } from "../../lib/testing/child.ts";
import { plant } from "../../lib/testing/disk.ts";
import { test } from "../../lib/testing/test.ts";
import { installNode } from "../install_node.js";
import { unpackNpm } from "../unpack_npm.js";
import { CACHE, NAME, noHistory, projectWith } from "./checkout.ts";
import { candidate, oracles } from "./list.ts";

const [deno, bun, node] = ["deno", "bun", "node"].map((name) => findRuntime(name).path);
const isLinux = process.platform === "linux";
const denoPackage = `@deno/${process.platform}-${process.arch}${isLinux ? "-glibc" : ""}`;
const oldDeno = `${unpackNpm(CACHE, `${denoPackage}@2.0.6`)}/deno`;
const node20 = installNode(CACHE, "20.20.2");
const RUNTIMES = {
  "Deno": [deno, "run", "-A"],
  "Deno without FFI": [deno, "run", "--allow-read"],
  "Deno 2.0.6": [oldDeno, "run", "-A"],
  "Bun": [bun],
  "Node": [node],
  "Node 20": [node20],
};

/** Each program prints "ok" if all is well. */
const USE = `
  async function use(main, { globSync }, options) {
    const paths = [];
    for await (const entry of main.walk("tree", options)) paths.push(entry.path);
    let thrown;
    try { [...globSync("*", { ...options, cwd: "missing" })]; } catch (error) { thrown = error; }
    const isRight = paths.sort().join() === "tree,tree/a,tree/a/b" && thrown instanceof main.DirError;
    console.log(isRight ? "ok" : paths.join() + " " + thrown);
  }`;
const IMPORTS = `import * as main from "${NAME}"; import * as globs from "${NAME}/glob"; ${USE}`;
const FILES = {
  "tree/a/b": "",
  "imports.js": `${IMPORTS} await use(main, globs);`,
  "requires.cjs": `${USE} use(require("${NAME}"), require("${NAME}/glob"));`,
  "library.cjs": `exports.main = require("${NAME}"); exports.globs = require("${NAME}/glob");`,
  "both.js": `${IMPORTS} import library from "./library.cjs";
    if (library.main.errno === main.errno) use(main, library.globs);
    else console.log("there are two of errno");`,
  "node_backend.js": `${IMPORTS} import { nodeBackend } from "${NAME}/backends";
    await use(main, globs, { backend: nodeBackend() });`,
  "frozen.js": `${IMPORTS}
    for (const each of [Object, Array, Error, TypeError, Promise, Function]) Object.freeze(each.prototype);
    const { length } = await main.walk("tree", { onlyFiles: true }).toArray();
    // This version then panics in any call of its own that fails.
    if (globalThis.Deno?.version.deno === "2.0.6") console.log(length === 3 ? "ok" : length);
    else await use(main, globs);`,
};

const run = (command, cwd) => execute(command, { cwd, timeout: 60_000 });

async function bundled(cwd, flags, command) {
  const esbuild = `${REPOSITORY}node_modules/.bin/esbuild`;
  const common = ["--bundle", "--platform=node", "--outfile=out/bundle.mjs", "--format=esm"];
  await run([esbuild, "both.js", ...common, ...flags], cwd);
  return await run([...command, "out/bundle.mjs"], cwd);
}

/** Runs a program with only the files that a deployment's tracer finds for it. */
async function traced(cwd, program, command) {
  const script = `require("${REPOSITORY}node_modules/@vercel/nft").nodeFileTrace(["${program}"])
    .then(({ fileList }) => console.log(JSON.stringify([...fileList])))`;
  const { stdout } = await run([node20, "--input-type=commonjs", "-e", script], cwd);
  const target = fs.mkdtempSync(`${dirname(cwd)}/`);
  for (const path of [...JSON.parse(stdout), "tree"]) {
    fs.cpSync(`${cwd}/${path}`, `${target}/${path}`, { recursive: true });
  }
  return await run([...command, program], target);
}

const WAYS = {};
for (const [name, command] of Object.entries(RUNTIMES)) {
  WAYS[`import on ${name}`] = (cwd) => run([...command, "imports.js"], cwd);
  WAYS[`require on ${name}`] = (cwd) => run([...command, "requires.cjs"], cwd);
  WAYS[`import and require on ${name}`] = (cwd) => run([...command, "both.js"], cwd);
  WAYS[`nodeBackend() on ${name}`] = (cwd) => run([...command, "node_backend.js"], cwd);
  WAYS[`a warning, with frozen prototypes on ${name}`] = (cwd) =>
    run([...command, "frozen.js"], cwd);
}
for (const flags of [[], ["--minify"], ["--conditions=production"]]) {
  WAYS[`import and require in a bundle of esbuild ${flags}`] = (cwd) => bundled(cwd, flags, [node]);
}
const WITHOUT_REQUIRE_ESM = [node20, "--no-experimental-require-module"];
Object.assign(WAYS, {
  "require before Node 20.19": (cwd) => run([...WITHOUT_REQUIRE_ESM, "requires.cjs"], cwd),
  "import, traced by nft on Node 20": (cwd) => traced(cwd, "imports.js", [node20]),
  "require, traced by nft on Node 20": (cwd) => traced(cwd, "requires.cjs", [node20]),
  "the same before Node 20.19": (cwd) => traced(cwd, "requires.cjs", WITHOUT_REQUIRE_ESM),
});

const outcomes = new Map();

/** What each way gives with a version. */
async function outcomesOf(version) {
  if (outcomes.has(version)) return outcomes.get(version);
  const cwd = projectWith(version);
  plant(cwd, FILES);
  const found = {};
  for (const [name, way] of Object.entries(WAYS)) {
    const { code, stdout, stderr } = await way(cwd);
    found[name] = code === 0 ? stdout.trim() : `status ${code}: ${stderr.slice(0, 300)}`;
  }
  outcomes.set(version, found);
  return found;
}

for (const release of oracles()) {
  test(`each way to load ${release} still works`, async () => {
    const [old, now] = [await outcomesOf(release), await outcomesOf(candidate())];
    const working = Object.keys(WAYS).filter((name) => old[name] === "ok");
    assert.ok(working.length > 10, JSON.stringify(old));
    assert.deepEqual(working.map((name) => [name, now[name]]).filter(([, it]) => it !== "ok"), []);
  }, noHistory(release));
}

test("every way to load the package works", async () => {
  const now = await outcomesOf("today");
  assert.deepEqual(Object.entries(now).filter(([, it]) => it !== "ok"), []);
}, candidate() !== "today" && "the candidate is an earlier release");
