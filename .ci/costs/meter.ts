// Measures the work of one call by counting, on Node. It reads no clock, so a figure is the same on
// every run and every machine.
//
// Executed code is the sum of V8's counters for each block of the library's code. Those do not see
// into the runtime's own loops, so the array methods that take linear time are counted by the
// elements that they touch. costs_test.ts sees to the backtracking of regular expressions.

import { Session } from "node:inspector/promises";
import process from "node:process";
import { setTimeout } from "node:timers/promises";
import type { Machine } from "../../lib/backends/memory/machine.ts";
import { memoryBackend } from "../../lib/backends/memory/memory.ts";

export interface Cost {
  /** Calls of the backend. */
  calls: number;
  code: number;
  /** The most bytes that the call kept alive at one of the moments when it was looked at. */
  heap: number;
}

type Charge = (array: unknown[], args: unknown[], result: unknown) => number;

const scanned: Charge = (array, _, index) => (index as number) < 0 ? array.length : index as number;
const copied: Charge = (_, __, result) => (result as unknown[]).length;
const whole: Charge = (array) => array.length;

const CHARGES: Record<string, Charge> = {
  indexOf: scanned,
  lastIndexOf: (array, _, index) => array.length - (index as number),
  includes: (array, [item]) => scanned(array, [], array.findIndex((it) => it === item)),
  splice: (array, [start]) => Math.max(0, array.length - (start as number)),
  concat: copied,
  slice: copied,
  join: whole,
  reverse: whole,
  unshift: whole,
};

const session = new Session();
let elements = 0;
let isCounting = false;

async function startCounters(): Promise<void> {
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
  const methods = Array.prototype as unknown as Record<string, (...args: unknown[]) => unknown>;
  for (const [name, charge] of Object.entries(CHARGES)) {
    const method = methods[name]!;
    methods[name] = function (this: unknown[], ...args: unknown[]): unknown {
      const result = method.apply(this, args);
      if (isCounting) elements += charge(this, args, result);
      return result;
    };
  }
}

/** Runs the disk's code, which is not counted, and is several times as fast without counters. */
function useDisk(): void {
  const disk = memoryBackend({ "a/b": { c: "" } });
  const handle = disk.openSync!("/a/b", true);
  handle.readSync!();
  handle.closeSync!();
  disk.statSync("/a/b/c", true);
}

// This module is preloaded. V8 gives no counters to the blocks of code that it has already run.
useDisk();
await startCounters();

/** The blocks that have run since the last call, apart from those of the tests and their disk. */
async function blocksRun(): Promise<number> {
  const { result } = await session.post("Profiler.takePreciseCoverage");
  const isLibrary = (url: string): boolean =>
    /\/(?:lib|dist)\//.test(url) && !/\/lib\/(?:testing|backends\/memory)\//.test(url);
  const functions = result.filter(({ url }) => isLibrary(url)).flatMap((it) => it.functions);
  // The disk checks the length of each path with these.
  const isOwn = ({ functionName }: { functionName: string }): boolean =>
    functionName !== "byteLength" && functionName !== "widthOf";
  return functions.filter(isOwn).flatMap(({ ranges }) => ranges).reduce(
    (sum, { count }) => sum + count,
    0,
  );
}

function heapInUse(): number {
  (globalThis as unknown as { gc(): void }).gc();
  return process.memoryUsage().heapUsed;
}

export class Meter {
  calls = 0;
  #baseline = 0;
  #heap = 0;
  #nextLook = 1;

  /** The same disk, whose calls are counted and whose own work is not. */
  watch(disk: Machine): Machine {
    const counted = <T extends object>(target: T): T =>
      new Proxy(target, {
        get: (_, key) => {
          const member = Reflect.get(target, key);
          if (typeof member !== "function") return member;
          return (...args: unknown[]) => {
            const result = this.#call(() => member.apply(target, args));
            return key === "openSync" ? counted(result as object) : result;
          };
        },
      });
    return counted(disk);
  }

  #call(work: () => unknown): unknown {
    const wasCounting = isCounting;
    isCounting = false;
    try {
      this.calls++;
      if (this.calls >= this.#nextLook) this.look();
      return work();
    } finally {
      isCounting = wasCounting;
    }
  }

  /** Looks at the heap. That takes a collection, so it is done ever more seldom. */
  look(): void {
    this.#heap = Math.max(this.#heap, heapInUse() - this.#baseline);
    this.#nextLook = this.calls * 3 + 100;
  }

  async measure(call: () => unknown): Promise<Cost> {
    await blocksRun();
    // The last run's listing goes only after a collection, and a turn for its finaliser.
    heapInUse();
    await setTimeout(0);
    this.#baseline = heapInUse();
    elements = 0;
    isCounting = true;
    try {
      await call();
    } finally {
      isCounting = false;
    }
    return { calls: this.calls, code: elements + await blocksRun(), heap: this.#heap };
  }
}
