// Runs the suite in real processes of each runtime, and gathers what they say.

import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import type { Runtime } from "../../lib/backends/host/runtime.ts";
import { runInChildren, UsageError } from "../command/child.ts";
import { type Outcome, outcomesOn, type Report, reportOf } from "../command/report.ts";
import { ROWS } from "../mod.ts";
import {
  type BackendName,
  BACKENDS,
  canHost,
  findRuntime,
  howToGet,
  type Installed,
  RUNTIMES,
} from "./runtimes.ts";

const MODELS = ["memory", "ibmi", "nonstop"];
const WORKER = fileURLToPath(new URL("worker.ts", import.meta.url));

export interface Selection {
  rows: readonly string[];
  backends: readonly BackendName[];
  runtimes: readonly Runtime[];
  /** The path of a module whose subjects run in place of our backends. */
  module?: string | undefined;
}

export const EVERYTHING: Selection = {
  rows: ROWS.map(({ id }) => id),
  backends: BACKENDS,
  runtimes: RUNTIMES,
};

/** `backend` is one or more of ours, or the path of a module. */
export async function runBackend(
  { name, path, flags }: Installed,
  backend: string,
  rows: readonly string[],
  worker: string = WORKER,
): Promise<Outcome[]> {
  try {
    return outcomesOn(name, await runInChildren([path, ...flags, worker, backend, ...rows]));
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`On ${name}: ${error.message}`) : error;
  }
}

/** With `isStrict`, a runtime that is missing counts as a failure. */
export async function gather(selection: Selection, isStrict: boolean): Promise<Report> {
  const installed = selection.runtimes.flatMap((name) => findRuntime(name) ?? []);
  const notRun = selection.runtimes.filter((name) => !installed.some((it) => it.name === name))
    .map((name) => ({ name, reason: howToGet(name) }));
  const { module, rows, backends } = selection;
  const isModel = (backend: string): boolean => MODELS.includes(backend);
  // The machines in memory take less time than a process takes to warm up, and so share one.
  const groupsOn = ({ name }: Installed): string[] =>
    [...backends.filter((it) => !isModel(it) && canHost(name, it)), backends.filter(isModel).join()]
      .filter(Boolean);
  const jobs = installed.flatMap((runtime) =>
    (module ? [module] : groupsOn(runtime)).map((group) => () => runBackend(runtime, group, rows))
  );
  const outcomes: Outcome[][] = [];
  const queue = jobs.entries();
  // One more than the cores, because rows also wait.
  await Promise.all(Array.from({ length: availableParallelism() + 1 }, async () => {
    for (const [index, job] of queue) outcomes[index] = await job();
  }));
  const report = reportOf(installed, notRun, outcomes.flat());
  return { ...report, failed: report.failed + (isStrict ? notRun.length : 0) };
}
