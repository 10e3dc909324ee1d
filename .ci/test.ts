// `deno task test`: every check, and every test on each runtime.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { availableParallelism } from "node:os";
import process from "node:process";
import { findRuntime, howToGet, RUNTIMES } from "../conformance/cli/runtimes.ts";
import { makeTempDir, wipe } from "../conformance/subjects/disk.ts";
import { execute, REPOSITORY } from "../lib/testing/child.ts";
import { hasCommand } from "../lib/testing/disk.ts";
import { walkSync } from "../mod.ts";

/** The Debian package of each command or file that some test needs. */
const TOOLS = {
  "strace": "strace",
  "uconv": "icu-devtools",
  "/sbin/mkfs.ext2": "e2fsprogs",
  "prlimit": "util-linux",
  "script": "bsdutils",
  "git": "git",
  "cc": "gcc",
  "pkg-config": "pkg-config",
  "fusermount3": "fuse3",
  "/usr/include/fuse3/fuse.h": "libfuse3-dev",
};

const PASSED_LINES = /^(?:\(pass\) .*|✔ .*|.* \.\.\. ok \(.*)\n/gm;

function installTools(): void {
  const missing = Object.entries(TOOLS)
    .flatMap(([name, pack]) => fs.existsSync(name) || hasCommand(name) ? [] : [pack]);
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0 || !hasCommand("apt-get")) {
    return console.log(`Some tests will be skipped without these packages: ${missing.join(" ")}`);
  }
  const install = `apt-get install -qy --no-install-recommends ${missing.join(" ")} libc6-dev`;
  spawnSync("sh", ["-c", `apt-get update -qq; DEBIAN_FRONTEND=noninteractive ${install}`], {
    stdio: ["ignore", "ignore", "inherit"],
  });
}

/** A command. One that writes a JUnit report counts as the tests in it, and any other as one. */
interface Step {
  name: string;
  command: string[];
  report?: string;
}

function plan(reports: string): Step[] {
  const [deno, bun, node] = RUNTIMES.map((name) => {
    const found = findRuntime(name);
    if (!found) throw new Error(howToGet(name));
    return found.path;
  }) as [string, string, string];
  const prune = ({ name }: { name: string }): boolean =>
    ["node_modules", "dist", ".git"].includes(name);
  const files = [...walkSync(".", { types: ["file"], sort: true, prune })].map(({ path }) => path);
  // std_test.ts needs JSR, and has a task of its own.
  const tests = files.filter((path) => /(?<!\/std)_test\.ts$/.test(path));
  const source = files.filter((path) => /\.[tj]s$/.test(path) && !path.includes("_test"));
  const documented = files.filter((path) =>
    /\.(?:ts|md)$/.test(path) && !path.startsWith("./.ci/") &&
    fs.readFileSync(path, "utf8").includes("```ts")
  );
  // These start every runtime themselves, and so run once.
  const once = tests.filter((path) => /^\.\/(?:\.ci|conformance\/cli)\//.test(path));
  const each = tests.filter((path) => !once.includes(path));
  const entryPoints = Object.values<string>(
    JSON.parse(fs.readFileSync("deno.json", "utf8")).exports,
  );

  const suite = (name: string, command: (report: string) => string[]): Step => {
    const report = `${reports}/${name}.xml`;
    return { name, report, command: command(report) };
  };
  const denoTest = (report: string): string[] => [deno, "test", "-A", `--junit-path=${report}`];
  return [
    { name: "deno fmt", command: [deno, "fmt", "--check", ".", ".ci"] },
    { name: "deno lint", command: [deno, "lint", ".", ".ci"] },
    { name: "deno check", command: [deno, "check", ...source] },
    { name: "deno doc --lint", command: [deno, "doc", "--lint", ...entryPoints] },
    { name: "deno publish --dry-run", command: [deno, "publish", "--dry-run", "--allow-dirty"] },
    suite("examples in the docs", (report) => [...denoTest(report), "--doc", ...documented]),
    suite("tests on Deno", (report) => [...denoTest(report), "--no-check", ...each]),
    suite("tests on Node", (report) => [
      node,
      "--disable-warning=ExperimentalWarning",
      "--test",
      ...["--test-reporter=spec", "--test-reporter-destination=stdout"],
      ...["--test-reporter=junit", `--test-reporter-destination=${report}`],
      ...each,
    ]),
    suite(
      "tests on Bun",
      (report) => [bun, "test", "--reporter=junit", `--reporter-outfile=${report}`, ...each],
    ),
    suite("conformance and packages", (report) => [...denoTest(report), "--no-check", ...once]),
  ];
}

async function perform({ name, command, report }: Step): Promise<[number, number]> {
  const start = performance.now();
  const { code, stdout, stderr } = await execute(command, { timeout: 540_000 });
  const xml = report && fs.existsSync(report) ? fs.readFileSync(report, "utf8") : "";
  const cases = xml.split("<testcase ").slice(1).filter((it) => !it.includes("<skipped"));
  let failed = cases.filter((it) => /<(?:failure|error)\b/.test(it)).length;
  const passed = report ? cases.length - failed : Number(code === 0);
  // A runner that crashed, or found no test, has failed whatever its report says.
  if (code !== 0 || passed === 0) failed ||= 1;
  const seconds = Math.round((performance.now() - start) / 1000);
  console.log(
    `${failed > 0 ? "FAIL" : "ok  "} ${name}: ${passed} of ${passed + failed}, ${seconds} s`,
  );
  const told = failed > 0
    ? [(stdout + stderr).replace(PASSED_LINES, "")]
    : (stdout + stderr).match(/^SKIP .*/gm) ?? [];
  for (const text of told) console.log("     %s", text);
  return [passed, failed];
}

process.chdir(REPOSITORY);
installTools();
const reports = makeTempDir();
// Without it, each of the many Node processes strips the types of the whole library anew.
process.env.NODE_COMPILE_CACHE = `${reports}/cache`;
const queue = plan(reports).values();
const totals = { passed: 0, failed: 0 };
// One more than the cores, because tests also wait.
await Promise.all(Array.from({ length: Math.min(4, availableParallelism() + 1) }, async () => {
  for (const step of queue) {
    const [passed, failed] = await perform(step);
    totals.passed += passed;
    totals.failed += failed;
  }
}));
wipe(reports);
console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = totals.failed > 0 ? 1 : 0;
