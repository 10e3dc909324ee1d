// Times whole processes, in turn, in a project that has the built package installed.

import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { buildSync } from "esbuild";
import type { Installed } from "../conformance/cli/runtimes.ts";
import { REPOSITORY } from "../lib/testing/child.ts";
import type { Contestant } from "./contestants.ts";

export interface Track {
  runtime: Installed;
  home: string;
  rounds: number;
  /** Measures how much later the runtime starts than its makers' build. */
  measureLateStart: () => number;
}

export interface Sample {
  ms: number;
  peakMb: number;
  /** What was subtracted from `ms` for the runtime's late start. */
  lateMs: number;
}

interface Run {
  ms: number;
  peakMb: number;
  count: string;
  /** Whether `ms` includes a start of the runtime. */
  includesStart: boolean;
}

/** A contestant that takes longer is far from the fastest, and is not run again. */
const LONGEST_MS = 15_000;

const PEERS = [
  "fdir",
  "@nodelib",
  "fastq",
  "reusify",
  "run-parallel",
  "queue-microtask",
  "tinyglobby",
  "picomatch",
  "ignore",
  "chokidar",
  "readdirp",
  "ssh2",
  "asn1",
  "bcrypt-pbkdf",
  "safer-buffer",
  "tweetnacl",
];

function shell(script: string, ...args: string[]): void {
  execFileSync("sh", ["-ec", script, ...args], {
    cwd: REPOSITORY,
    stdio: ["ignore", "ignore", "inherit"],
  });
}

/** Builds the package and the C baseline. */
export function install(home: string): void {
  const modules = `${home}/app/node_modules`;
  shell('node .ci/prepare.js; rm -rf "$0/app"; cc -O2 -o "$0/baseline" bench/baseline.c', home);
  shell('mkdir -p "$0" && cp -r package.json dist "$0"', `${modules}/@dirstream/dirstream`);
  for (const name of PEERS.filter((name) => fs.existsSync(`${REPOSITORY}node_modules/${name}`))) {
    shell('cp -r "node_modules/$1" "$0"', modules, name);
  }
  fs.writeFileSync(`${home}/app/package.json`, '{ "type": "module" }');
  for (const name of ["disk_usage", "sftp", "sftp_server"]) {
    const [example] = buildSync({
      entryPoints: [`${REPOSITORY}examples/${name}.ts`],
      external: ["../mod.ts", "../conformance/mod.ts", "ssh2"],
      bundle: true,
      format: "esm",
      platform: "node",
      write: false,
    }).outputFiles;
    const text = example!.text.replaceAll("../mod.ts", "@dirstream/dirstream");
    fs.writeFileSync(`${home}/app/${name}.mjs`, text);
  }
}

/** Builds and tries the slow mount, after `install`. Gives the reason if there can be none. */
export function installSlowMount(home: string): string | undefined {
  try {
    shell(
      'cc -O2 -o "$0/slowfs" bench/slowfs.c $(pkg-config --cflags --libs fuse3); mkdir -p "$0/slow"',
      home,
    );
    onSlowMount(home, `${home}/app`, () => {});
    return undefined;
  } catch {
    return "it needs libfuse3-dev, fuse3 and the right to mount";
  }
}

function onSlowMount<T>(home: string, source: string, body: (root: string) => T): T {
  shell(
    '"$0/slowfs" "$1" "$0/slow" -o max_threads=128,max_idle_threads=128 2>/dev/null',
    home,
    source,
  );
  try {
    return body(`${home}/slow`);
  } finally {
    shell('fusermount3 -uz "$0/slow"', home);
  }
}

/** Runs a contestant once. With `withPeak`, the time includes that of reading the peak. */
function runOnce(
  { runtime, home }: Track,
  { name, script, command, flags = runtime.flags }: Contestant,
  root: string,
  withPeak: boolean,
): Run {
  const cwd = `${home}/app`;
  const file = `${cwd}/${name.replace(/\W+/g, "_")}.mjs`;
  const peak =
    'console.log(/VmHWM:\\s*(\\d+)/.exec(process.getBuiltinModule("node:fs").readFileSync("/proc/self/status", "utf8"))[1]);';
  if (script !== undefined) {
    fs.writeFileSync(
      file,
      `const root = ${
        JSON.stringify(root)
      }; let n = 0, ms = "";\n${script}\nconsole.log(n + " " + ms);${withPeak ? peak : ""}`,
    );
  }
  const own = [runtime.path, ...flags];
  const [program, ...args] = command ? ["sh", "-c", command, root, ...own] : [...own, file];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program!, args, {
    cwd,
    encoding: "utf8",
  });
  const ms = performance.now() - start;
  if (status !== 0) throw new Error(`${name} failed on ${runtime.name}: ${stderr}`);
  const [first, kilobytes] = stdout.trim().split("\n");
  const [count, timed] = first!.split(" ");
  return {
    ms: timed ? Number(timed) : ms,
    peakMb: Number(kilobytes) / 1024,
    count: count!,
    includesStart: !timed && (command === undefined || command.includes('"$@"')),
  };
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1]!;
}

/** The medians of each contestant, by name. A first round, which is not counted, warms the caches. */
export function race(
  track: Track,
  contestants: Contestant[],
  root: string,
  { isSlow = false, withPeak = false, warmsUp = true } = {},
): Map<string, Sample> {
  const samples = contestants.map((): Run[] => []);
  // The machine's speed drifts, so the late start is measured in the same rounds.
  const delays: number[] = [];
  let agreed: string | undefined;
  for (let round = warmsUp ? -1 : 0; round < track.rounds; round++) {
    delays.push(track.measureLateStart(), track.measureLateStart());
    for (const [index, contestant] of contestants.entries()) {
      if ((samples[index]![0]?.ms ?? 0) > LONGEST_MS) continue;
      const run = (root: string): Run => runOnce(track, contestant, root, withPeak);
      const sample = isSlow ? onSlowMount(track.home, root, run) : run(root);
      if (sample.count !== (agreed ??= sample.count)) {
        throw new Error(`${contestant.name} gives ${sample.count}, not ${agreed}`);
      }
      if (round >= 0 || (index > 0 && sample.ms > LONGEST_MS)) samples[index]!.push(sample);
    }
  }
  const delay = Math.max(0, median(delays));
  return new Map(contestants.map(({ name }, index) => {
    const runs = samples[index]!;
    const lateMs = runs[0]!.includesStart ? delay : 0;
    const ms = median(runs.map((it) => it.ms)) - lateMs;
    return [name, { ms, peakMb: median(runs.map((it) => it.peakMb)), lateMs }];
  }));
}
