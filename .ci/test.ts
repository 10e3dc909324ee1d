// `deno task test`: every check, and every test on each runtime. Words after it choose the steps
// whose names hold them all. `--quick` keeps to the quick steps, and `--releases` holds the working
// tree against every release, and not only the last.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { availableParallelism, tmpdir, totalmem } from "node:os";
import process from "node:process";
import { makeTempDir, wipe } from "../conformance/subjects/disk.ts";
import { type Ended, execute, REPOSITORY } from "../lib/testing/child.ts";
import { noStandIn, onStandIn } from "../lib/testing/darwin.ts";
import { plan, type Step } from "./steps.ts";
import { installTools } from "./tools.ts";

const PASSED_LINES = /^(?:\(pass\) .*|✔ .*|.* \.\.\. ok \(.*)\n/gm;
const DISK = tmpdir();

/**
 * Moves the temporary directory to a tmpfs, if one can be mounted. Files there cost half as much to
 * make and remove. /dev/shm would not do, since Deno asks for every permission below /dev.
 */
function moveTempToMemory(): void {
  if (process.platform !== "linux" || totalmem() < 8e9) return;
  const path = makeTempDir();
  const { status } = spawnSync("mount", ["-t", "tmpfs", "-o", "nr_inodes=0", "none", path]);
  if (status === 0) process.env.TMPDIR = path;
  process.on("exit", () => {
    if (status === 0) spawnSync("umount", ["-l", path]);
    fs.rmdirSync(path);
  });
}

function launch({ name, command, isOnStandIn, isOnDisk }: Step): Promise<Ended> {
  const env: Record<string, string | undefined> = isOnDisk ? { TMPDIR: DISK } : {};
  // Extra certificates slow each start of Node, and these steps fetch nothing.
  if (name.endsWith(" on node")) env.NODE_EXTRA_CA_CERTS = undefined;
  const options = { timeout: 540_000, env };
  if (!isOnStandIn) return execute(command, options);
  return onStandIn(command[0]!, (under) => execute([...under, ...command], options));
}

async function perform(step: Step): Promise<[number, number]> {
  const { name, report } = step;
  const refusal = step.isOnStandIn && await noStandIn();
  if (refusal) {
    console.log(`SKIP ${name}: ${refusal}`);
    return [0, 0];
  }
  const start = performance.now();
  const { code, stdout, stderr } = await launch(step);
  const xml = report && fs.existsSync(report) ? fs.readFileSync(report, "utf8") : "";
  const cases = xml.split("<testcase ").slice(1).filter((it) => !it.includes("<skipped"));
  let failed = cases.filter((it) => /<(?:failure|error)\b/.test(it)).length;
  const passed = report ? cases.length - failed : Number(code === 0);
  // A runner that crashed, or found no test, has failed whatever its report says.
  if (code !== 0 || (passed === 0 && !xml.includes("<skipped"))) failed ||= 1;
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

function choose(steps: Step[], args: string[]): Step[] {
  const words = args.filter((arg) => arg !== "--quick" && arg !== "--releases");
  if (args.includes("--releases")) words.push(".ci/releases/");
  const chosen = steps.filter(({ name, isQuick }) =>
    words.every((word) => name.includes(word)) && (isQuick || !args.includes("--quick"))
  );
  if (chosen.length > 0) return chosen;
  console.error(`No step has ${words.join(" and ")} in its name. The steps are:`);
  for (const { name } of steps) console.error(`  ${name}`);
  process.exit(2);
}

const args = process.argv.slice(2);
if (args.includes("--releases")) process.env.DIRSTREAM_RELEASES ??= "all";
process.chdir(REPOSITORY);
installTools();
moveTempToMemory();
const reports = makeTempDir();
// A runner may open its report while a test has given up its privileges.
fs.chmodSync(reports, 0o1777);
// Without it, each of the many Node processes strips the types of the whole library anew.
process.env.NODE_COMPILE_CACHE = `${reports}/cache`;
const queue = choose(plan(reports), args).values();
const totals = { passed: 0, failed: 0 };
// More than the cores, because tests also wait.
await Promise.all(Array.from({ length: Math.min(6, availableParallelism() + 2) }, async () => {
  for (const step of queue) {
    const [passed, failed] = await perform(step);
    totals.passed += passed;
    totals.failed += failed;
  }
}));
wipe(reports);
console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = totals.failed > 0 ? 1 : 0;
