import assert from "node:assert/strict";
import fs from "node:fs";
import process from "node:process";
import { execute, REPOSITORY } from "../../lib/testing/child.ts";
import { withTree } from "../../lib/testing/disk.ts";
import { test } from "../../lib/testing/test.ts";
import { matrix } from "./matrix.ts";
import { runBackend } from "./report.ts";
import { findRuntime } from "./runtimes.ts";

const deno = findRuntime("deno").path;
const task = (args, options) => execute([deno, "task", "--quiet", "conformance", ...args], options);

/** A copy of the project as a user with Deno alone has it. */
function withCopy(body) {
  return withTree({ bin: {} }, (cwd) => {
    for (const name of ["deno.json", "package.json", "mod.ts", "lib", "conformance"]) {
      fs.cpSync(REPOSITORY + name, `${cwd}/${name}`, { recursive: true });
    }
    return body(cwd, (CI) => ({ cwd, env: { PATH: `${cwd}/bin:/usr/bin:/bin`, CI } }));
  });
}

test("every row passes everywhere, and the matrix in the docs is current", async () => {
  const { code, stdout } = await task([], { env: { CI: "true" } });
  assert.equal(code, 0, stdout);
  const page = fs.readFileSync(`${REPOSITORY}docs/conformance.md`, "utf8");
  if (process.platform === "linux" && / 0 skipped\n$/.test(stdout)) {
    assert.ok(page.includes(stdout), "run deno task generate:matrix");
  } else {
    console.log("SKIP the matrix in the docs: it is that of a Linux which skips no row");
  }
});

test("filters and --json", async () => {
  const { stdout } = await task([
    "--row=s7,G1",
    "--backend=bun",
    "--backend=nonstop",
    "--runtime=bun",
    "--json",
  ]);
  const { results, passed } = JSON.parse(stdout);
  const cells = results.filter((it) => it.mode === "sync").map((it) =>
    `${it.runtime} ${it.backend} ${it.id}`
  );
  assert.deepEqual([cells, passed], [["bun bun S7", "bun nonstop S7", "bun nonstop G1"], 6]);
});

test("--help, and arguments that are wrong or select nothing", async () => {
  assert.match((await task(["--help"])).stdout, /--row[^]*--backend[^]*--runtime[^]*--json/);
  for (const args of [["--row=S99"], ["--nope"], ["--backend=bun", "--runtime=deno"]]) {
    const { code, stderr } = await task(args);
    assert.deepEqual([code, stderr.endsWith("See --help.\n")], [2, true], stderr);
  }
});

test("with Deno alone, the others are named as not run, which fails in CI", () =>
  withCopy(async (_cwd, alone) => {
    const args = ["--row=S1", "--backend=memory"];
    const { code, stdout } = await task(args, alone(undefined));
    assert.match(stdout, /Not run: bun .*npm start[^]*\n\d passed, 0 failed, 0 skipped\n$/);
    assert.deepEqual([code, (await task(args, alone("true"))).code], [0, 1]);
  }));

test("a failure shows the rule and both sides, and sets the exit code", () =>
  withCopy(async (cwd, alone) => {
    const path = `${cwd}/lib/core/entry.ts`;
    fs.writeFileSync(path, fs.readFileSync(path, "utf8").replace('[".", ".."]', '["..", "."]'));
    const { code, stdout } = await task(
      ["--row=S7", "--backend=memory", "--runtime=deno"],
      alone(),
    );
    assert.match(
      stdout,
      /rule: +Dot and dot-dot.*readdir\(\)[^]*expected: +\[ '\.', '\.\.' \]\n +happened: +\[ '\.\.', '\.' \]/,
    );
    assert.deepEqual([code, stdout.endsWith("\n0 passed, 2 failed, 0 skipped\n")], [1, true]);
  }));

test("the rows of a process that dies have failed", async () => {
  const results = await runBackend({ name: "node", path: "false", flags: [] }, "memory", ["S1"]);
  assert.deepEqual(results.map((it) => it.status), ["failed", "failed"]);
  const rows = [{ id: "S1", rule: "", source: "" }];
  const text = matrix({ results, rows, runtimes: [{ name: "node", version: "1" }], notRun: [] });
  assert.match(text, /S1 +✗[^]*it ended with 1/);
});
