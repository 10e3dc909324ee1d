// What a process holds, for tests that run in one of their own.

import fs from "node:fs";
import process from "node:process";
import { descriptorsIn, setUpSignals } from "../../conformance/subjects/process.ts";

export { descriptorsIn, setUpSignals };

/** The workers of this process, by the names that the runtimes give their threads. */
export function workerThreads(): number {
  return fs.readdirSync("/proc/self/task").filter((id) => {
    try {
      const name = fs.readFileSync(`/proc/self/task/${id}/comm`, "utf8");
      return /^(?:dirstream|worker-\d+|Worker(?:Thread)?)\n/.test(name);
    } catch {
      return false;
    }
  }).length;
}

/** How many directories the kernel watches for this process. */
export function inotifyWatches(): number {
  const countIn = (fd: string): number => {
    try {
      return fs.readFileSync(`/proc/self/fdinfo/${fd}`, "utf8").match(/^inotify/gm)?.length ?? 0;
    } catch {
      return 0;
    }
  };
  return fs.readdirSync("/proc/self/fdinfo").reduce((sum, fd) => sum + countIn(fd), 0);
}

export interface Census {
  /** Descriptors in the tree, and all of them. */
  open: number;
  descriptors: number;
  /** The workers beyond those that may be kept. */
  workers: number;
  heap: number;
}

/**
 * Counts once the workers have had time to end, but for so many that may be `kept`. Only
 * the heap is counted after a collection.
 */
export async function census(root: string, kept = 0): Promise<Census> {
  const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));
  setUpSignals();
  for (let tries = 0; tries < 500 && workerThreads() > kept; tries++) await pause(20);
  await pause(100);
  const open = descriptorsIn(root).length;
  const descriptors = fs.readdirSync("/proc/self/fd").length;
  (globalThis as unknown as { gc(): void }).gc();
  return {
    open,
    descriptors,
    workers: Math.max(0, workerThreads() - kept),
    heap: process.memoryUsage().heapUsed,
  };
}

/** Calls `seen` with each worker that is started from now on. Gives a function that stops that. */
export function watchWorkers(seen: (worker: unknown) => void): () => void {
  type Owner = { Worker?: new (...args: unknown[]) => object };
  const owners = [globalThis, process.getBuiltinModule("node:worker_threads")] as Owner[];
  const real = owners.map(({ Worker }) => Worker);
  for (const owner of owners.filter(({ Worker }) => Worker)) {
    owner.Worker = new Proxy(owner.Worker!, {
      construct(Worker, args): object {
        const worker = new Worker(...args);
        seen(worker);
        return worker;
      },
    });
  }
  return () => owners.forEach((owner, index) => real[index] && (owner.Worker = real[index]));
}
