import assert from "node:assert/strict";
import fs from "node:fs";
import process from "node:process";
import { execute, REPOSITORY } from "../../lib/testing/child.ts";
import { withTree } from "../../lib/testing/disk.ts";
import { test } from "../../lib/testing/test.ts";
import { runInChildren } from "../command/child.ts";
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

const SUBJECTS = `
  import process from "node:process";
  import { memorySubject } from "${REPOSITORY}conformance/mod.ts";
  const changed = (name, change) => ({ name, create: () => change(memorySubject().create()) });`;

test("a module of one's own runs on every runtime, and a failure names the call", () => {
  const code = `${SUBJECTS}
    export default changed("blind", (fixture) => {
      process.stdout.write("noise");
      const statSync = (path) => fixture.backend.statSync(path, true);
      return { ...fixture, backend: { ...fixture.backend, statSync } };
    });`;
  return withTree({ "subject.mjs": code }, async (root) => {
    const { code, stdout } = await task([`${root}/subject.mjs`, "--row=B9,S1"]);
    assert.match(stdout, /Backends: bl blind[^]*B9 +✗ +✗ +✗ /);
    assert.match(
      stdout,
      /check: +statSync\("dir\/to-file", false\)\n +expected: +'symlink'\n +happened: +'file'/,
    );
    assert.deepEqual([code, stdout.endsWith("\n9 passed, 3 failed, 0 skipped\n")], [1, true]);
  });
});

test("a module that is missing, broken or without a subject gives status 2", () =>
  withTree(
    { "empty.mjs": "export const a = 1;", "broken.mjs": "throw new Error('mine');" },
    async (root) => {
      const wanted = {
        "no.mjs": /no module '.*no.mjs'/,
        "empty.mjs": /exports no subject/,
        "broken.mjs": /cannot be loaded: mine/,
      };
      for (const [name, message] of Object.entries(wanted)) {
        const { code, stderr } = await task([`${root}/${name}`, "--runtime=bun"]);
        assert.match(stderr, message);
        assert.equal(code, 2);
      }
    },
  ));

test("a process that dies or hangs fails one case, and a row that exhausts comes last", () => {
  const code = `${SUBJECTS}
    import fs from "node:fs";
    export const fatal = changed("fatal", (fixture) => ({
      ...fixture,
      backend: {
        ...fixture.backend,
        open: (path) => path.endsWith("/chain") ? process.exit(7) : fixture.backend.open(path),
      },
      mkfifo: () => new Promise(() => setInterval(() => {}, 1000)),
      withFewDescriptors(body) {
        const mark = new URL("died", import.meta.url);
        if (fs.existsSync(mark)) return fixture.withFewDescriptors(body);
        fs.writeFileSync(mark, "");
        process.abort();
      },
    }));`;
  return withTree({ "subject.mjs": code }, async (root) => {
    const worker = [
      deno,
      "run",
      "-A",
      `${REPOSITORY}conformance/cli/worker.ts`,
      `${root}/subject.mjs`,
    ];
    const outcomes = async (rows, patience) =>
      (await runInChildren([...worker, ...rows], patience))
        .map(({ id, status, failure }) => `${id} ${failure?.actual.split(":")[0] ?? status}`);
    assert.deepEqual(await outcomes(["S2", "S6", "S7"]), [
      "S2 passed",
      "S2 it ended with 7",
      "S7 passed",
      "S7 passed",
      "S6 passed",
      "S6 passed",
    ]);
    assert.deepEqual(await outcomes(["S3", "S7"], 8000), [
      "S3 it hung for 8 s",
      "S3 it hung for 8 s",
      "S7 passed",
      "S7 passed",
    ]);
  });
});

test("a case that is slow has not hung, for as long as its calls end", () => {
  const code = `${SUBJECTS}
    const pause = () => new Promise((resolve) => setTimeout(resolve, 1000));
    export const slow = changed("slow", ({ backend, touch, ...rest }) => ({
      ...rest,
      backend: { ...backend, capabilities: { ...backend.capabilities, sync: false } },
      touch: (path) => pause().then(() => touch(path)),
    }));`;
  return withTree({ "subject.mjs": code }, async (root) => {
    const worker = [deno, "run", "-A", `${REPOSITORY}conformance/cli/worker.ts`];
    // The row makes eleven files.
    const results = await runInChildren([...worker, `${root}/subject.mjs`, "S21"], 8000);
    assert.deepEqual(results.map(({ status }) => status), ["skipped", "passed"]);
  });
});
