// What `deno task test` runs.

import fs from "node:fs";
import { findRuntime, howToGet, RUNTIMES } from "../conformance/cli/runtimes.ts";
import type { Runtime } from "../lib/backends/host/runtime.ts";
import { preloading } from "../lib/testing/child.ts";
import { AS_DARWIN } from "../lib/testing/darwin.ts";
import { walkSync } from "../mod.ts";

/** A command. One that writes a JUnit report counts as the tests in it, and any other as one. */
export interface Step {
  name: string;
  command: string[];
  report?: string;
  /** Whether it runs on the stand-in for macOS. */
  isOnStandIn?: boolean;
  /** Whether its temporary directory is on disk. The others may have theirs in memory. */
  isOnDisk?: boolean;
  /** Whether `test:quick` runs it. */
  isQuick?: boolean;
}

/**
 * The test files that take longest, the slowest first. They start first, so that the cores stay
 * busy to the end, and the quick run leaves them out.
 */
const SLOW: readonly string[] = [
  ".ci/costs/costs_test.ts",
  ".ci/package_test.ts",
  "conformance/cli/main_test.ts",
  "lib/walk/budget_test.ts",
  ".ci/releases/programs_test.ts",
  ".ci/releases/loading_test.ts",
  "lib/backends/leaks_test.ts",
  "lib/walk/pitfalls_test.ts",
  ".ci/releases/behaviour_test.ts",
  "lib/walk/soak_test.ts",
  "lib/backends/native/pool_test.ts",
  "lib/walk/results_test.ts",
  "lib/backends/odd_file_systems_test.ts",
  "lib/backends/injection_test.ts",
  "examples/examples_test.ts",
  "examples/sftp_test.ts",
  "lib/walk/find_test.ts",
  "conformance/model_test.ts",
  "conformance/remote_test.ts",
  "conformance/mutation_test.ts",
  "lib/glob/matcher_test.ts",
  "lib/backends/mounts_test.ts",
  "conformance/contract_test.ts",
  "lib/backends/pool/life_cycle_test.ts",
  "lib/backends/other_tools_test.ts",
  "lib/watch/watch_test.ts",
  "lib/watch/bursts_test.ts",
  "lib/watch/system_test.ts",
];
/** These start the runtimes that they need themselves, or need only one, and so run once. */
const RUN_ONCE = /^(?:\.ci\/(?!releases\/behaviour)|conformance\/cli\/)/;
/** The rows, which on Linux the matrix covers. */
const ROWS = "conformance/disk_test.ts";

function pathOf(name: Runtime): string {
  const found = findRuntime(name);
  if (!found) throw new Error(howToGet(name));
  return found.path;
}

function runner(name: Runtime, report: string): string[] {
  if (name === "deno") return ["test", "-A", `--junit-path=${report}`];
  if (name === "bun") return ["test", "--reporter=junit", `--reporter-outfile=${report}`];
  return [
    "--disable-warning=ExperimentalWarning",
    "--test",
    ...["--test-reporter=spec", "--test-reporter-destination=stdout"],
    ...["--test-reporter=junit", `--test-reporter-destination=${report}`],
  ];
}

/** The longest come first. `reports` is a directory. */
export function plan(reports: string): Step[] {
  const paths = Object.fromEntries(RUNTIMES.map((name) => [name, pathOf(name)]));
  const deno = paths.deno!;
  const prune = ({ name }: { name: string }): boolean =>
    ["node_modules", "dist", "coverage", ".git"].includes(name);
  const files = walkSync(".", { types: ["file"], sort: true, prune }).toPaths("relative");
  // std_test.ts needs JSR, and has a task of its own.
  const tests = files.filter((path) => /(?<!\/std)_test\.ts$/.test(path) && path !== ROWS);
  const source = files.filter((path) => /\.[tj]s$/.test(path) && !path.includes("_test"));
  const documented = files.filter((path) =>
    /\.(?:ts|md)$/.test(path) && !path.startsWith(".ci/") &&
    fs.readFileSync(path, "utf8").includes("```ts")
  );
  const slowness = (path: string): number => SLOW.includes(path) ? SLOW.indexOf(path) : SLOW.length;
  tests.sort((a, b) => slowness(a) - slowness(b));
  // Where the runtimes differ on macOS, each runs the tests. The others are dealt out among them.
  const walksAndGlobs = tests.filter((path) => /^lib\/(?:walk|glob)\/(?!limits)/.test(path));
  const onStandIn = (turn: number): string[] => [
    ROWS,
    "lib/watch/bursts_test.ts",
    "lib/watch/watch_test.ts",
    ...walksAndGlobs.filter((path, i) => /pitfalls|stored_names/.test(path) || i % 3 === turn),
  ];
  const entryPoints = Object.values<string>(
    JSON.parse(fs.readFileSync("deno.json", "utf8")).exports,
  );

  const suite = (name: string, runtime: Runtime, flags: string[], files: string[]): Step => {
    const report = `${reports}/${name.replace(/\W+/g, "-")}.xml`;
    const unchecked = runtime === "deno" && !flags.includes("--doc") ? ["--no-check"] : [];
    // Node starts a process for each file, which one file has no need of.
    const alone = runtime === "node" && files.length === 1 ? ["--test-isolation=none"] : [];
    const args = [...unchecked, ...alone, ...flags, ...files.map((path) => `./${path}`)];
    return { name, report, command: [paths[runtime]!, ...runner(runtime, report), ...args] };
  };
  const slowestFirst = ["node", "deno", "bun"] as const;
  const stepsOf = (path: string): Step[] => {
    if (RUN_ONCE.test(path)) {
      return [{ ...suite(path, "deno", [], [path]), isOnDisk: path.startsWith("conformance/") }];
    }
    return slowestFirst.map((runtime, turn) => ({
      ...suite(`${path} on ${runtime}`, runtime, [], [path]),
      // Each file meets a disk on one runtime, which stays the same as other files come and go.
      isOnDisk: path.length % slowestFirst.length === turn,
      isQuick: runtime === "bun" && !SLOW.includes(path),
    }));
  };
  return [
    ...slowestFirst.map((runtime, turn) => ({
      ...suite(
        `the stand-in for macOS on ${runtime}`,
        runtime,
        preloading(runtime, AS_DARWIN),
        onStandIn(turn),
      ),
      isOnStandIn: true,
    })),
    suite("examples in the docs", "deno", ["--doc"], documented),
    { name: "deno check", command: [deno, "check", ...source], isQuick: true },
    { name: "deno publish --dry-run", command: [deno, "publish", "--dry-run", "--allow-dirty"] },
    ...tests.flatMap(stepsOf),
    { name: "deno doc --lint", command: [deno, "doc", "--lint", ...entryPoints] },
    { name: "deno lint", command: [deno, "lint", ".", ".ci"], isQuick: true },
    { name: "deno fmt", command: [deno, "fmt", "--check", ".", ".ci"], isQuick: true },
  ];
}
