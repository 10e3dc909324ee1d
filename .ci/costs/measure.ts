// Runs one case at both of its sizes, and prints the costs as JSON. costs_test.ts starts it.

import process from "node:process";
import { memoryBackend } from "../../lib/backends/mod.ts";
import { Shaped } from "../../lib/testing/shaped.ts";
import { type Api, load } from "../releases/checkout.ts";
import { candidate } from "../releases/list.ts";
import { CASES, type Input } from "./cases.ts";
import { type Cost, Meter } from "./meter.ts";

export interface Measured extends Cost {
  wanted: Input["gives"];
  /** The number of results, or the message of the refusal. */
  given: number | string;
}

async function countResults(api: Api, input: Input, shaped: Shaped, meter: Meter): Promise<number> {
  const { patterns, asked, previous, isAsync } = input;
  const options = { backend: shaped.backend, ...patterns && { cwd: "/" }, ...input.options };
  if (asked) return asked.filter(api.globMatcher(patterns!, options).matchesSync).length;
  const listing = previous
    ? (isAsync ? api.changesSince : api.changesSinceSync)(previous(), patterns!, options)
    : patterns
    ? (isAsync ? api.glob : api.globSync)(patterns, options)
    : (isAsync ? api.walk : api.walkSync)("/", options);
  let count = 0;
  for await (const _ of listing) {
    count++;
    if (count === 2 || count === input.gives) meter.look();
  }
  return count;
}

async function measure(api: Api, input: Input): Promise<Measured> {
  const meter = new Meter();
  const shape = {
    hasSync: true,
    batchSize: 256,
    readsFilesBy: "readFile",
    ...input.shape,
  } as const;
  const shaped = new Shaped(meter.watch(memoryBackend(input.tree)), shape);
  let given: number | string = 0;
  const cost = await meter.measure(async () => {
    given = await shaped.clock.run(() => countResults(api, input, shaped, meter))
      .catch((error) => error.message);
  });
  return { ...cost, given, wanted: input.gives };
}

const api = await load(candidate());
const { size, input } = CASES[process.argv[2]!]!;
// The first run compiles the code, which takes heap.
await measure(api, input(size));
const costs = [await measure(api, input(size)), await measure(api, input(10 * size))];
console.log(`costs: ${JSON.stringify(costs)}`);
