import { test as nodeTest } from "node:test";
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

/** Waits until something that is under way in the background is so. */
export async function until(what: string, isSo: () => boolean): Promise<void> {
  for (let tries = 0; !isSo(); tries++) {
    if (tries === 3000) throw new Error(`Gave up waiting until ${what}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}
