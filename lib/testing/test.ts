import process from "node:process";
import { test as nodeTest } from "node:test";
import { runtime } from "../backends/host/runtime.ts";
import { Unfit } from "./unfit.ts";

export { notLinux } from "./unfit.ts";

/** Declares a test. `skip` is the reason why this machine cannot run it, if there is one. */
export function test(name: string, body: () => unknown, skip?: string | false): void {
  if (skip) console.log(`SKIP ${name}: ${skip}`);
  nodeTest(name, { skip: Boolean(skip), timeout: 240_000 }, async (context) => {
    try {
      await body();
    } catch (error) {
      if (!(error instanceof Unfit)) throw error;
      console.log(`SKIP ${name}: ${error.message}`);
      context.skip();
    }
  });
}

/** Keeps property-based tests repeatable and quick. */
export function seeded(numRuns: number): { seed: number; numRuns: number } {
  return { seed: 20261221, numRuns };
}

/** The same for a slow test: each runtime, and each on the stand-in, draws cases of its own. */
export function shareOf(numRuns: number): { seed: number; numRuns: number } {
  const isOnStandIn = process.env.DIRSTREAM_PRELOAD !== undefined;
  const share = ["deno", "bun", "node"].indexOf(runtime()) + (isOnStandIn ? 3 : 0);
  return { seed: 20261221 + share, numRuns: Math.ceil(numRuns / (isOnStandIn ? 10 : 3)) };
}

/** Deals slow cases that are the same on every runtime out among the three, by their index. */
export function isShare(index: number): boolean {
  return ["deno", "bun", "node"][index % 3] === runtime();
}

/** Waits until something that is under way in the background is so. */
export async function until(what: string, isSo: () => boolean): Promise<void> {
  for (let tries = 0; !isSo(); tries++) {
    if (tries === 3000) throw new Error(`Gave up waiting until ${what}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}
