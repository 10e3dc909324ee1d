// The programs that were written for a release, run against the candidate's package: its examples,
// the examples in its docs, and a program that uses each of its exports and types.

import assert from "node:assert/strict";
import fs from "node:fs";
import { posix } from "node:path";
import { findRuntime } from "../../conformance/cli/runtimes.ts";
import { execute } from "../../lib/testing/child.ts";
import { test } from "../../lib/testing/test.ts";
import { globSync } from "../../lib/glob/mod.ts";
import { checkOut, entryPointsOf, NAME, noHistory, projectWith } from "./checkout.ts";
import { isIntendedName } from "./differences.ts";
import { candidate, oracles } from "./list.ts";
import { brokenTypes } from "./types.ts";

const [deno, node] = ["deno", "node"].map((name) => findRuntime(name).path);
const read = (path) => fs.readFileSync(path, "utf8");
const filesIn = (cwd, patterns) => globSync(patterns, { cwd, ignore: "**/*_test.ts" }).toPaths();

async function succeed(command, cwd) {
  const { code, stdout, stderr } = await execute(command, { cwd });
  assert.equal(code, 0, stdout + stderr);
  return stdout;
}

/** The code blocks of a page, or of the doc comments in a source file. */
function examplesIn(path) {
  const text = path.endsWith(".md") ? read(path) : read(path).replace(/^ *\* ?/gm, "");
  return [...text.matchAll(/^```ts\n([^]*?)^```$/gm)].map(([, code]) => code);
}

/** Each export, and each member of a class, with its type. */
function membersOf(module) {
  const members = [];
  for (const [name, value] of Object.entries(module)) {
    members.push(`${name}: ${typeof value}`);
    for (const key of Reflect.ownKeys(value.prototype ?? {})) {
      members.push(`${name}#${String(key)}`);
    }
  }
  return members;
}

for (const release of oracles()) {
  const skip = noHistory(release);

  test(`the examples of ${release} pass its own tests`, async () => {
    const source = checkOut(release);
    const project = projectWith(candidate());
    fs.cpSync(`${project}/node_modules/${NAME}`, `${source}/examples/node_modules/${NAME}`, {
      recursive: true,
    });
    // Without a manifest of their own, the examples would find the release under its name.
    fs.copyFileSync(`${project}/package.json`, `${source}/examples/package.json`);
    const { exports } = JSON.parse(read(`${source}/deno.json`));
    for (const path of filesIn(source, "examples/*.ts")) {
      let code = read(path);
      for (const [key, target] of Object.entries(exports)) {
        code = code.replaceAll(`".${target}"`, `"${posix.join(NAME, key)}"`);
      }
      assert.doesNotMatch(code, /from "\.\.\//, path);
      fs.writeFileSync(path, code);
    }
    // The suite gains rows, so only the count of those that fail stays the same.
    const tests = `${source}/examples/examples_test.ts`;
    const counts = /\d+ passed, 0 failed, \d+ skipped/g;
    const { stdout } = await execute([node, "examples/memfs_conformance.ts"], { cwd: source });
    fs.writeFileSync(tests, read(tests).replace(counts, stdout.match(counts)[0]));
    const report = await succeed([node, "--test", tests], source);
    assert.match(report, /pass [1-9]/);
  }, skip);

  test(`the examples in the docs of ${release} compile and run`, async () => {
    const project = projectWith(candidate());
    const pages = filesIn(checkOut(release), ["*.{md,ts}", "{docs,lib,conformance}/**/*.{md,ts}"]);
    const examples = pages.flatMap(examplesIn);
    assert.ok(examples.length > 10);
    fs.mkdirSync(`${project}/examples`);
    for (const [i, code] of examples.entries()) {
      fs.writeFileSync(`${project}/examples/${i}_test.ts`, code);
    }
    await succeed([deno, "test", "-A", "examples"], project);
  }, skip);

  test(`every export of ${release} is still there`, async () => {
    const now = entryPointsOf(candidate());
    for (const [key, url] of Object.entries(entryPointsOf(release))) {
      assert.ok(now[key], `the entry point ${key} is gone`);
      const members = membersOf(await import(now[key]));
      assert.deepEqual(membersOf(await import(url)).filter((it) => !members.includes(it)), [], key);
    }
  }, skip);

  test(`the types of ${release} still fit`, () => {
    const broken = brokenTypes(release, candidate());
    assert.deepEqual(broken.filter((name) => !isIntendedName(release, name)), []);
  }, skip);
}
