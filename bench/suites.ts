// What is compared with what, and the target for each comparison.

import { spawnSync } from "node:child_process";
import type { ContestantName } from "./contestants.ts";
import type { FixtureName } from "./fixtures.ts";
import { type Entrant, race, raceCold, type Track } from "./race.ts";

export interface Figure {
  label: string;
  value: number;
  unit: "×" | " MB";
  least?: number;
  most?: number;
}

export interface Findings {
  /** Medians in milliseconds. */
  times: Partial<Record<ContestantName, number>>;
  figures: Figure[];
}

async function timesOn(
  track: Track,
  on: FixtureName,
  names: ContestantName[],
): Promise<Record<ContestantName, number>> {
  const unique = [...new Set(names)];
  const samples = await race(track, unique.map((name) => [name, on]));
  const times = Object.fromEntries(unique.map((name, index) => [name, samples[index]!.ms]));
  return times as Record<ContestantName, number>;
}

function ratio(label: string, value: number, target: Pick<Figure, "least" | "most">): Figure {
  return { label, value, unit: "×", ...target };
}

async function list(track: Track): Promise<Findings> {
  const [fastest, lead, wrapped, wrappedAsync] = ({
    deno: ["Deno.readDirSync", 8, "Deno.readDirSync", "Deno.readDir"],
    bun: ["fs.readdirSync, names", 1.7, "fs.readdirSync, types", "fs.readdir, types"],
    node: ["fs.opendirSync", 1.4, "fs.opendirSync", "fs.opendir"],
  } as const)[track.runtime.name];
  const t = await timesOn(track, "flat-1m", [
    "C list",
    "listDirSync",
    "readdir",
    "listDir",
    "QlgReaddir, CCSID 37",
    "QlgReaddir_r, CCSID 37",
    "listDirSync, portable",
    "listDir, portable",
    fastest,
    wrapped,
    wrappedAsync,
  ]);
  const slowerQlg = Math.max(t["QlgReaddir, CCSID 37"], t["QlgReaddir_r, CCSID 37"]);
  return {
    times: t,
    figures: [
      ratio("Lead of listDirSync over the fastest built-in", t[fastest] / t.listDirSync, {
        least: lead,
      }),
      ratio("listDirSync over C", t.listDirSync / t["C list"], { most: 1.4 }),
      ratio("readdir over listDirSync", t.readdir / t.listDirSync, { most: 1.05 }),
      ratio("listDir over listDirSync", t.listDir / t.listDirSync, { most: 1.6 }),
      ratio("CCSID 37 over readdir", slowerQlg / t.readdir, { most: 3 }),
      ratio("Portable backend over its call, sync", t["listDirSync, portable"] / t[wrapped], {
        most: 1.3,
      }),
      ratio("Portable backend over its call, async", t["listDir, portable"] / t[wrappedAsync], {
        most: 1.3,
      }),
    ],
  };
}

function canLoadStd({ runtime: { name, path, flags } }: Track): boolean {
  if (name !== "deno") return false;
  const { status } = spawnSync(path, [...flags, "-"], {
    input: 'import "@std/fs";',
    timeout: 20_000,
  });
  if (status !== 0) console.error("@std/fs cannot be loaded, and is left out");
  return status === 0;
}

async function walk(track: Track): Promise<Findings> {
  const peers: ContestantName[] = [
    "fdir, sync",
    "fdir, async",
    "readdirp",
    "@nodelib/fs.walk, sync",
    "@nodelib/fs.walk, async",
    "recursive readdir, sync",
    "recursive readdir, async",
    ...canLoadStd(track) ? ["@std/fs, sync", "@std/fs, async"] as const : [],
  ];
  const t = await timesOn(track, "tree", [
    "C walk",
    "walkSync",
    "walk",
    "walk, portable",
    ...peers,
  ]);
  const lead = Math.min(...peers.map((peer) => t[peer])) / Math.min(t.walk, t.walkSync);
  const least = { deno: 2.2, bun: 1.15, node: 1 }[track.runtime.name];
  return {
    times: t,
    figures: [
      ratio("Lead of our faster walker over the fastest peer", lead, { least }),
      ratio("walkSync over C", t.walkSync / t["C walk"], { most: 1.35 }),
      ratio("walk on the portable backend over readdirp", t["walk, portable"] / t.readdirp, {
        most: 1,
      }),
    ],
  };
}

async function glob(track: Track): Promise<Findings> {
  const peers: ContestantName[] = ["tinyglobby, sync", "tinyglobby, async"];
  if (track.runtime.name === "bun") peers.push("Bun.Glob, sync", "Bun.Glob, async");
  const t = await timesOn(track, "tree", ["globSync", "glob", ...peers]);
  const lead = Math.min(...peers.map((peer) => t[peer])) / Math.min(t.glob, t.globSync);
  return { times: t, figures: [ratio("Lead of our faster glob over the fastest peer", lead, {})] };
}

async function scale(track: Track): Promise<Findings> {
  const flat = (name: ContestantName): Entrant[] => [[name, "flat-100k"], [name, "flat-1m"]];
  const tree = (name: ContestantName): Entrant[] => [[name, "tree"], [name, "tree-10x"]];
  const figures: Figure[] = [];
  const growing = [flat("listDirSync"), flat("listDir"), flat("QlgReaddir_r, CCSID 37")];
  for (const pair of [...growing, tree("walkSync"), tree("walk")]) {
    const [small, large] = await raceCold({ ...track, rounds: 3 }, pair);
    const label = `Peak memory added by ten times the entries: ${pair[0]![0]}`;
    figures.push({ label, value: large!.peakMb - small!.peakMb, unit: " MB", most: 32 });
  }
  for (
    const [pair, most] of [[flat("first entry"), 1.25], [tree("walkSync"), 11], [
      tree("walk"),
      11,
    ]] as const
  ) {
    const [small, large] = await race(track, pair);
    figures.push(
      ratio(`Time for ten times the entries: ${pair[0]![0]}`, large!.ms / small!.ms, { most }),
    );
  }
  return { times: {}, figures };
}

async function start(track: Track): Promise<Findings> {
  const builtIn = track.runtime.name === "deno" ? "Deno.readDir" : "fs.readdir, types";
  const names = ["listDir", builtIn, "an empty worker"] as const;
  const [ours, theirs, worker] = (await raceCold(track, names.map((name) => [name, "tiny"])))
    .map((sample) => sample.ms) as [number, number, number];
  return {
    times: { listDir: ours, [builtIn]: theirs, "an empty worker": worker },
    figures: [
      ratio(
        "First async listing over the built-in's and a worker start",
        ours / (theirs + worker),
        { most: 1 },
      ),
    ],
  };
}

export const SUITES: Record<string, { title: string; run(track: Track): Promise<Findings> }> = {
  list: { title: "One directory of 1,000,000 files", run: list },
  walk: { title: "A tree of 130,000 entries in 15,000 directories", run: walk },
  glob: { title: "`**/*.js` in that tree", run: glob },
  scale: { title: "Ten times the entries", run: scale },
  start: { title: "The first async listing of a process", run: start },
};
