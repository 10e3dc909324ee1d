// Measures `watch` against chokidar, and `changesSince` against the walk that it is made of.

import fs from "node:fs";
import { changesSinceSync } from "../lib/watch/mod.ts";
import type { Contestant, Mode } from "./contestants.ts";
import { fixture } from "./fixtures.ts";
import { race, type Sample, type Track } from "./race.ts";
import type { Table } from "./tables.ts";

const FS = 'import fs from "node:fs";';
const START = `${FS} import { watch } from "@dirstream/dirstream/watch";
  const watcher = watch("**", { cwd: root, dot: true });`;
const BEGIN = `${START} n = (await watcher.next()).value.length;`;
const pause = (ms: number): string => `await new Promise((resolve) => setTimeout(resolve, ${ms}));`;

/** Both end as a watcher does at Ctrl-C, since chokidar takes long to close. */
const EXIT = "setTimeout(() => process.exit());";
const FIRST_BATCH: Contestant[] = [
  { name: "watch", script: `${BEGIN} ${EXIT}` },
  {
    name: "chokidar",
    script: `import { watch } from "chokidar"; n = -1;
      await new Promise((ready) => watch(root).on("all", () => n++).on("ready", ready)); ${EXIT}`,
  },
];

const WATCHES: Contestant = {
  name: "watches",
  script: `${BEGIN} const info = (fd) => {
      try { return fs.readFileSync("/proc/self/fdinfo/" + fd, "utf8"); } catch { return ""; } };
    ms = fs.readdirSync("/proc/self/fdinfo").map(info).join("").match(/^inotify/gm).length;
    await watcher.return();`,
};

/** The median of 21 new files, each beside another entry. Large directories are thus met often. */
const LATENCY: Contestant = {
  name: "latency",
  script: `${START} const first = (await watcher.next()).value; const times = [];
    for (let i = 0; i < 21; i++) {
      const path = first[Math.floor(first.length * i / 21)].entry.parentPath + "/new.txt";
      const waiting = watcher.next(); ${pause(30)}
      const start = performance.now(); fs.writeFileSync(path, "text");
      try { n += (await waiting).value.length; } finally { fs.rmSync(path); }
      times.push(performance.now() - start); await watcher.next();
    }
    ms = times.sort((a, b) => a - b)[10]; await watcher.return();`,
};

const IDLE_SECONDS = 60;
const IDLE: Contestant = {
  name: "idle",
  script: `${BEGIN} watcher.next(); ${pause(2000)} const before = process.cpuUsage();
    ${pause(IDLE_SECONDS * 1000)} const { user, system } = process.cpuUsage(before);
    ms = (user + system) / ${IDLE_SECONDS * 10_000}; await watcher.return();`,
};

/** Each times its first call in a process that has read the states. */
function scans(mode: Mode, states: string): Contestant[] {
  const [suffix, loop] = mode === "sync" ? ["Sync", "for"] : ["", "for await"];
  const timed = (name: string, from: string, args: string, each: string): Contestant => ({
    name: name + suffix,
    script: `${FS} import { ${name}${suffix} } from "@dirstream/dirstream${from}";
      const previous = JSON.parse(fs.readFileSync(${JSON.stringify(states)}, "utf8"));
      const start = performance.now(); ${loop} (const e of ${name}${suffix}(${args})) n += ${each};
      ms = performance.now() - start;`,
  });
  return [
    timed(
      "changesSince",
      "/watch",
      'previous, "**", { cwd: root, dot: true }',
      'e.kind === "same"',
    ),
    timed("walk", "", "root, { sort: true, stats: true, minDepth: 1 }", "e.stats.nlink > 0"),
  ];
}

export function measureWatching(track: Track, table: Table): void {
  const { home, runtime } = track;
  const set = (row: string, cell: string): void => table.set(row, runtime.name, cell);
  const compare = (row: string, field: "ms" | "peakMb", samples: Map<string, Sample>): void => {
    const [ours, theirs] = [...samples.values()].map((it) => it[field]) as [number, number];
    set(row, `${(ours / theirs).toFixed(2)}× (${ours.toFixed(0)} / ${theirs.toFixed(0)})`);
  };
  const once = (contestant: Contestant, root: string): number =>
    race({ ...track, rounds: 1 }, [contestant], root, { warmsUp: false }).get(contestant.name)!.ms;
  const [small, large] = [fixture(home, "tree-12k"), fixture(home, "tree")];

  const first = race(track, FIRST_BATCH, small, { withPeak: true });
  compare("First batch of 12,000 entries, over chokidar (ms)", "ms", first);
  compare("Peak memory by then, over chokidar (MB)", "peakMb", first);
  set("Watches, for 1,400 directories", `${once(WATCHES, small)}`);
  set("From a write to its batch, in 12,000 entries", `${once(LATENCY, small).toFixed(0)} ms`);
  set("The same in 130,000", `${once(LATENCY, large).toFixed(0)} ms`);
  set("Share of a core while idle, in 12,000", `${once(IDLE, small).toFixed(1)}%`);

  const results = changesSinceSync([], "**", { cwd: large, dot: true }).toArray();
  fs.writeFileSync(`${home}/states.json`, JSON.stringify(results.map(({ state }) => state)));
  for (const mode of ["sync", "async"] as const) {
    const contestants = scans(mode, `${home}/states.json`);
    const row = `\`${contestants[0]!.name}\` of 130,000, over a sorted walk with stats (ms)`;
    compare(row, "ms", race(track, contestants, large));
  }
}
