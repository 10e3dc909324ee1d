import type { Runtime } from "../../lib/backends/host/runtime.ts";
import type { Result } from "../run.ts";
import { ROWS } from "../table.ts";

export interface Outcome extends Result {
  runtime: Runtime;
}

/** What `--json` prints. */
export interface Report {
  runtimes: { name: Runtime; version: string }[];
  notRun: { name: Runtime; reason: string }[];
  rows: { id: string; rule: string; source: string }[];
  results: Outcome[];
  passed: number;
  failed: number;
  skipped: number;
}

/** The results of one runtime, by backend and then in the order of the table. */
export function outcomesOn(runtime: Runtime, results: Result[]): Outcome[] {
  const backends = results.map(({ backend }) => backend);
  const place = ({ id, backend }: Result): number =>
    backends.indexOf(backend) * ROWS.length + ROWS.findIndex((row) => row.id === id);
  return results.map((result) => ({ runtime, ...result })).sort((a, b) => place(a) - place(b));
}

export function reportOf(
  runtimes: Report["runtimes"],
  notRun: Report["notRun"],
  results: Outcome[],
): Report {
  const count = (status: Result["status"]): number =>
    results.filter((result) => result.status === status).length;
  return {
    runtimes: runtimes.map(({ name, version }) => ({ name, version })),
    notRun,
    rows: ROWS.filter(({ id }) => results.some((result) => result.id === id)).map((
      { id, rule, source },
    ) => ({ id, rule, source })),
    results,
    passed: count("passed"),
    failed: count("failed"),
    skipped: count("skipped"),
  };
}
