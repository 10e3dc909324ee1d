// Runs contestants in turn. Each has a process of its own, so that none pays for another's garbage
// or spoils its compiled code.

import { execFileSync, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import type { Installed } from "../conformance/cli/runtimes.ts";
import type { ContestantName } from "./contestants.ts";
import { fixture, type FixtureName } from "./fixtures.ts";

export interface Sample {
  count: number;
  ms: number;
  peakMb: number;
}

export type Entrant = [ContestantName, FixtureName];

export interface Track {
  runtime: Installed;
  home: string;
  rounds: number;
}

const WARM_UPS = 2;
const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

export function compileBaseline(home: string): void {
  execFileSync("cc", ["-O2", "-o", `${home}/baseline`, beside("baseline.c")], { stdio: "inherit" });
}

function start(
  { runtime, home }: Track,
  [name, on]: Entrant,
): { run(): Promise<Sample>; stop(): Promise<unknown> } {
  const [command, ...args] = name.startsWith("C ")
    ? [`${home}/baseline`, name.slice(2)]
    : [runtime.path, ...runtime.flags, beside("worker.ts"), name];
  const child = spawn(command!, [...args, fixture(home, on)], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const closed = new Promise((resolve) => child.on("close", resolve));
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async run(): Promise<Sample> {
      child.stdin.write("\n");
      const { done, value } = await lines.next();
      if (done) throw new Error(`${name} died on ${runtime.name}`);
      return JSON.parse(value);
    },
    stop: () => (child.kill(), closed),
  };
}

function medians(entrants: Entrant[], samples: Sample[][]): Sample[] {
  const counts = new Map<FixtureName, number>();
  return entrants.map(([name, on], index) => {
    for (const { count } of samples[index]!) {
      if (!counts.has(on)) counts.set(on, count);
      if (count !== counts.get(on)) {
        throw new Error(`${name} counts ${count}, not ${counts.get(on)}`);
      }
    }
    const median = (key: keyof Sample): number =>
      samples[index]!.map((sample) => sample[key]).sort((a, b) =>
        a - b
      )[samples[index]!.length >> 1]!;
    return { count: median("count"), ms: median("ms"), peakMb: median("peakMb") };
  });
}

/** The median of each entrant, once warm. */
export async function race(track: Track, entrants: Entrant[]): Promise<Sample[]> {
  const runners = entrants.map((entrant) => start(track, entrant));
  const samples = entrants.map((): Sample[] => []);
  try {
    for (let round = -WARM_UPS; round < track.rounds; round++) {
      for (const [index, runner] of runners.entries()) {
        const sample = await runner.run();
        if (round >= 0) samples[index]!.push(sample);
        // A collector that is still at work must not take a core from the next runner.
        await new Promise((resolve) => setTimeout(resolve, 50));
      }
    }
  } finally {
    await Promise.all(runners.map((runner) => runner.stop()));
  }
  return medians(entrants, samples);
}

/** The median of each entrant's first run in a new process. */
export async function raceCold(track: Track, entrants: Entrant[]): Promise<Sample[]> {
  const samples = entrants.map((): Sample[] => []);
  for (let round = 0; round < track.rounds; round++) {
    for (const [index, entrant] of entrants.entries()) {
      const runner = start(track, entrant);
      samples[index]!.push(await runner.run().finally(runner.stop));
    }
  }
  return medians(entrants, samples);
}
