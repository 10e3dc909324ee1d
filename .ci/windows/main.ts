// `deno task test:windows [RUNTIME...]`: the rows, and the tests that apply, on the Windows builds of
// the runtimes under Wine. Needs root on x64 Debian.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import process from "node:process";
import { execute, REPOSITORY } from "../../lib/testing/child.ts";
import { installNode } from "../install_node.js";
import { unpackNpm } from "../unpack_npm.js";

const state = `${os.tmpdir()}/dirstream-wine`;

/** Fetches each, and gives the command that runs a script. */
const RUNTIMES: Record<string, () => string[]> = {
  deno: () => [`${unpackNpm(state, "@deno/win32-x64@2.9.6")}/deno.exe`, "run", "-A"],
  // Under Wine, later versions cannot list a relative path.
  bun: () => [`${unpackNpm(state, "@oven/bun-windows-x64@1.3.14")}/bin/bun.exe`],
  node: () => [installNode(state, "26.15.0", "win32-x64")],
  node20: () => [installNode(state, "20.20.0", "win32-x64")],
};

const TESTS = [
  "lib/glob/glob_test.ts",
  "lib/glob/patterns_test.ts",
  "lib/glob/windows_test.ts",
  "lib/walk/walk_test.ts",
  "lib/watch/bursts_test.ts",
  "lib/watch/watch_test.ts",
];

const here = `${REPOSITORY}.ci/windows`;
fs.mkdirSync(state, { recursive: true });

// As one file, which Node 20 can run too.
execFileSync(`${REPOSITORY}node_modules/.bin/esbuild`, [
  ...["--bundle", "--format=esm", "--platform=node", "--target=es2022", "--log-level=warning"],
  "--ignore-annotations",
  `--alias:node:test=${here}/runner.ts`,
  `--outfile=${state}/tests.mjs`,
], {
  cwd: REPOSITORY,
  input: `${TESTS.map((path) => `import "./${path}";`).join("")}
    import { runAll } from "./.ci/windows/runner.ts"; await runAll();`,
});

const totals = { passed: 0, failed: 0, skipped: 0 };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(RUNTIMES)) {
  if (!RUNTIMES[name]) throw new Error(`${name} is not one of ${Object.keys(RUNTIMES).join(", ")}`);
  const command = [`${here}/wine.sh`, state, ...RUNTIMES[name](), "tests.mjs"];
  const { code, stdout, stderr } = await execute(command, { cwd: state, timeout: 900_000 });
  console.log(`== ${name}: ${command[2]}\n${stdout}${stderr}`);
  const counts = /^(\d+) passed, (\d+) failed, (\d+) skipped$/m.exec(stdout);
  if (code !== 0 || !counts) totals.failed++;
  totals.passed += Number(counts?.[1] ?? 0);
  totals.failed += Number(counts?.[2] ?? 0);
  totals.skipped += Number(counts?.[3] ?? 0);
}
console.log(`${totals.passed} passed, ${totals.failed} failed, ${totals.skipped} skipped`);
process.exitCode = totals.failed > 0 ? 1 : 0;
