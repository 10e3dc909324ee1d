// `deno task bench`

import fs from "node:fs";
import os from "node:os";
import process from "node:process";
import { parseArgs } from "node:util";
import { findRuntime, howToGet, RUNTIMES } from "../conformance/cli/runtimes.ts";
import { hasCommand } from "../conformance/subjects/process.ts";
import { bundleSizes } from "./bundles.ts";
import { type Contestant, onNative } from "./contestants.ts";
import { fixture, type FixtureName } from "./fixtures.ts";
import type { Job } from "./job.ts";
import { contestantsOf, GROWTH, JOBS, PEAKS } from "./jobs.ts";
import { lateStartMeter } from "./late_start.ts";
import { install, installSlowMount, race, type Track } from "./race.ts";
import { Table } from "./tables.ts";
import { measureWatching } from "./watching.ts";

const KEYS = [...new Set(JOBS.map(({ key }) => key)), "watch", "memory", "peak", "bundles"];
const HELP = `Times whole processes: the built package against its peers and C. Needs Linux and cc.

Usage: deno task bench [options]

  --job NAME       ${KEYS.join(", ")}; may be repeated
  --runtime NAME   ${RUNTIMES.join(", ")}; may be repeated
  --rounds N       timed runs of each contestant (7)
  --dir PATH       where the 3.7 million test files are made and kept (a temporary directory)
  --write          put the figures of a whole run into docs/benchmarks.md`;

const { values } = parseArgs({
  options: {
    "job": { type: "string", multiple: true, default: KEYS },
    "runtime": { type: "string", multiple: true, default: [...RUNTIMES] },
    "rounds": { type: "string", default: "7" },
    "dir": { type: "string", default: `${os.tmpdir()}/dirstream-bench` },
    "write": { type: "boolean" },
    "help": { type: "boolean" },
  },
});
const { dir: home } = values;
const rounds = Number(values.rounds);
const names = RUNTIMES.filter((name) => values.runtime.includes(name));
const isWhole = names.length === RUNTIMES.length && KEYS.every((key) => values.job.includes(key));
const isValid = names.length === values.runtime.length &&
  values.job.every((key) => KEYS.includes(key)) &&
  rounds >= 1 && (isWhole || !values.write);
if (values.help || !isValid) {
  console.log(HELP);
  process.exit(isValid ? 0 : 2);
}

const leads = new Table("Speed relative to the fastest alternative (our ms / its ms)");
const costs = new Table("Time relative to another way (our ms / the other's ms)");
const tools = new Table("Every path of 130,000 entries");
const watching = new Table("Changes");
const memory = new Table("Peak memory added by ten times the entries");
const peaks = new Table("Peak memory in one directory of 1,000,000 files");
/** What was subtracted for a late start, in each race where something was. */
const delays: number[] = [];

const OWN_LEADS = new Set(
  JOBS.filter(({ isCost }) => !isCost).flatMap(({ ours }) => ours.map(({ name }) => name)),
);

/** Jobs on one fixture share a race. */
function time(track: Track, jobs: Job[]): void {
  const { name: runtime } = track.runtime;
  const { on, isSlow } = jobs[0]!;
  const canRun = ({ only = runtime, needs }: Contestant): boolean =>
    only === runtime && (!needs || hasCommand(needs));
  const all = new Map(jobs.flatMap(contestantsOf).filter(canRun).map((it) => [it.name, it]));
  const samples = race(track, [...all.values()], fixture(home, on), { isSlow });
  console.error(
    runtime,
    on,
    [...samples].map(([name, { ms }]) => `${name} ${ms.toFixed(0)}`).join("; "),
  );
  for (const { lateMs } of samples.values()) {
    if (lateMs > 0) delays.push(Math.round(lateMs));
  }
  const best = (contestants: readonly Contestant[]): number =>
    Math.min(...contestants.map(({ name }) => samples.get(name)?.ms ?? Infinity));
  for (const { title, ours, peers, beside = [], isCost, hasNative } of jobs) {
    const columns = {
      [runtime]: best(ours),
      "node, native": hasNative ? best(ours.map(onNative)) : Infinity,
    };
    for (
      const [column, ms] of Object.entries(columns).filter(([, ms]) => ms + best(peers) < Infinity)
    ) {
      const ratio = isCost ? ms / best(peers) : best(peers) / ms;
      const digits = Number(best(peers) < 5);
      // The time of our own plain walk or glob stands in the first table.
      const isOwnPeer = peers.every(({ name }) => OWN_LEADS.has(name));
      const times = isOwnPeer ? "" : ` (${ms.toFixed(digits)} / ${best(peers).toFixed(digits)})`;
      (isCost ? costs : leads).set(title, column, `${ratio.toFixed(2)}×${times}`);
    }
    for (const tool of beside.filter(canRun)) {
      tools.set(`In the race on ${runtime}`, tool.name, `${best([tool]).toFixed(0)} ms`);
    }
  }
}

function peakMb(track: Track, contestant: Contestant, on: FixtureName): number {
  const samples = race({ ...track, rounds: 1 }, [contestant], fixture(home, on), {
    withPeak: true,
  });
  return samples.get(contestant.name)!.peakMb;
}

// Most users have neither, and extra certificates cost Node tens of milliseconds at each start.
delete process.env.NODE_EXTRA_CA_CERTS;
delete process.env.NODE_COMPILE_CACHE;
fs.mkdirSync(home, { recursive: true });
install(home);
const needsSlowMount = JOBS.some(({ key, isSlow }) => isSlow && values.job.includes(key));
const noSlowMount = needsSlowMount && installSlowMount(home);
if (noSlowMount) console.error(`The slow mount is left out: ${noSlowMount}`);
const chosen = JOBS.filter(({ key, isSlow }) =>
  values.job.includes(key) && !(isSlow && noSlowMount)
);
const runtimes = names.flatMap((name) => {
  const found = findRuntime(name);
  if (!found) console.error(howToGet(name));
  return found ?? [];
});
// The contestants of a race give one number, which differs between paths and sizes.
const races = Map.groupBy(
  chosen,
  ({ key, race, on, ours }) => `${key} ${race} ${on} ${ours[0]!.script?.includes("stats")}`,
);
for (const runtime of runtimes) {
  const track = { runtime, home, rounds, measureLateStart: lateStartMeter(runtime) };
  for (const jobs of races.values()) time(track, jobs);
  if (values.job.includes("watch")) measureWatching(track, watching);
  for (const [contestant, ...sizes] of values.job.includes("memory") ? GROWTH : []) {
    const [small, large] = sizes.map((on) => peakMb(track, contestant, on));
    memory.set(`\`${contestant.name}\``, runtime.name, `${(large! - small!).toFixed(0)} MB`);
  }
  for (const [contestant, on] of values.job.includes("peak") ? PEAKS : []) {
    peaks.set(contestant.name, runtime.name, `${peakMb(track, contestant, on).toFixed(0)} MB`);
  }
}

const machine = `${os.availableParallelism()} cores of ${os.cpus()[0]?.model.trim()}`;
const versions = runtimes.map(({ name, version }) => `${name} ${version}`).join(", ");
const system = `Linux ${/^\d+\.\d+/.exec(os.release())}`;
const subtracted = delays.length === 0
  ? ""
  : ` Node's late start, of ${Math.min(...delays)} to ${Math.max(...delays)} ms, is subtracted.`;
const heading = `Medians of ${rounds} rounds on ${machine}, ${system}; ${versions}.${subtracted}\n`;
const bundles = values.job.includes("bundles") ? bundleSizes(`${home}/app`) : "";
const tables = [leads, tools, costs, watching, memory, peaks];
const figures = [heading, ...tables, bundles].map(String).filter(Boolean)
  .join(
    "\n",
  );
console.log(figures);
if (values.write) {
  const page = new URL("../docs/benchmarks.md", import.meta.url);
  fs.writeFileSync(
    page,
    fs.readFileSync(page, "utf8").replace(/(?<=## Figures\n\n)[^]*?(?=\n## )/, figures),
  );
}
