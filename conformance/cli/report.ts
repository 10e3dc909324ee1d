// Runs the suite in real processes of each runtime, and gathers what they say.

import { execFile } from "node:child_process";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import type { Runtime } from "../../lib/backends/host/runtime.ts";
import { conformanceCases, type Result, ROWS } from "../mod.ts";
import {
  type BackendName,
  BACKENDS,
  canHost,
  findRuntime,
  howToGet,
  type Installed,
  RUNTIMES,
} from "./runtimes.ts";
import { SUBJECTS } from "./subjects.ts";

const WORKER = fileURLToPath(new URL("worker.ts", import.meta.url));
/** A backend takes seconds. One that takes this long has hung. */
const TIMEOUT_MS = 180_000;

export interface Selection {
  rows: readonly string[];
  backends: readonly BackendName[];
  runtimes: readonly Runtime[];
}

export const EVERYTHING: Selection = {
  rows: ROWS.map(({ id }) => id),
  backends: BACKENDS,
  runtimes: RUNTIMES,
};

export interface Outcome extends Result {
  runtime: Runtime;
}

export interface Report {
  runtimes: { name: Runtime; version: string }[];
  notRun: { name: Runtime; reason: string }[];
  rows: { id: string; rule: string; source: string }[];
  results: Outcome[];
  passed: number;
  failed: number;
  skipped: number;
}

/** Every case gets a result: one that the process did not live to report has failed. */
export function runBackend(
  { name, path, flags }: Installed,
  backend: BackendName,
  rows: readonly string[],
  worker: string = WORKER,
): Promise<Outcome[]> {
  const subject = SUBJECTS[backend === "ibmi" || backend === "nonstop" ? backend : "memory"]();
  const cases = conformanceCases(subject, { rows });
  if (cases.length === 0) return Promise.resolve([]);
  return new Promise((resolve) => {
    const options = { timeout: TIMEOUT_MS, killSignal: "SIGKILL" } as const;
    execFile(path, [...flags, worker, backend, ...rows], options, (error, stdout, stderr) => {
      const lines = stdout.split("\n").filter((line) => /^\{.*\}$/.test(line));
      // A process that fails after its last row has not passed that row.
      if (error && lines.length === cases.length) lines.pop();
      const actual = `it ended with ${error?.signal ?? error?.code ?? 0}: ${stderr.trim()}`;
      const failure = { check: "the process lives", expected: "a result", actual };
      resolve(cases.map(({ row: { id }, mode }, i) => ({
        runtime: name,
        ...lines[i]
          ? JSON.parse(lines[i])
          : { id, backend, mode, status: "failed", notes: [], failure },
      })));
    });
  });
}

/** With `isStrict`, a runtime that is missing counts as a failure. */
export async function gather(selection: Selection, isStrict: boolean): Promise<Report> {
  const installed = selection.runtimes.flatMap((name) => findRuntime(name) ?? []);
  const notRun = selection.runtimes.filter((name) => !installed.some((it) => it.name === name))
    .map((name) => ({ name, reason: howToGet(name) }));
  const jobs = installed.flatMap((runtime) =>
    selection.backends.filter((backend) => canHost(runtime.name, backend))
      .map((backend) => () => runBackend(runtime, backend, selection.rows))
  );
  const outcomes: Outcome[][] = [];
  const queue = jobs.entries();
  await Promise.all(Array.from({ length: availableParallelism() }, async () => {
    for (const [index, job] of queue) outcomes[index] = await job();
  }));
  const results = outcomes.flat();
  const count = (status: Result["status"]): number =>
    results.filter((result) => result.status === status).length;
  return {
    runtimes: installed.map(({ name, version }) => ({ name, version })),
    notRun,
    rows: ROWS.filter(({ id }) => results.some((result) => result.id === id))
      .map(({ id, rule, source }) => ({ id, rule, source })),
    results,
    passed: count("passed"),
    failed: count("failed") + (isStrict ? notRun.length : 0),
    skipped: count("skipped"),
  };
}
