// The side of a child process: runs rows, and prints each message as a line of JSON. The first is its
// plan, and a result follows for each case of that. In between, it says that it makes progress.

import process from "node:process";
import { onProgress } from "../progress.ts";
import type { Mode } from "../row.ts";
import { type Case, conformanceCases } from "../run.ts";
import type { Subject } from "../subject.ts";

/** A case, as a plan names it. */
export interface Planned {
  readonly backend: string;
  readonly id: string;
  readonly mode: Mode;
  readonly exhausts: boolean;
}

/** The first message is one of these. */
export type Opening = { plan: Planned[] } | { misuse: string };

/** How many cases of its plan a child passes over, because an earlier one has run them. */
export const RESUME = "DIRSTREAM_RESUME";

const PROGRESS_EVERY_MS = 1000;

function send(message: object): Promise<unknown> {
  // The backend may have printed part of a line.
  return new Promise((resolve) => process.stdout.write(`\n${JSON.stringify(message)}\n`, resolve));
}

/** Runs some rows, or without any all, and ends the process whatever a backend has left running. */
export async function work(
  load: () => Subject[] | Promise<Subject[]>,
  rows: string[],
): Promise<never> {
  let subjects: Subject[];
  try {
    subjects = await load();
  } catch (error) {
    await send({ misuse: (error as Error).message });
    process.exit(2);
  }
  const all = subjects.flatMap((subject) =>
    conformanceCases(subject, rows.length > 0 ? { rows } : {}).map((
      it,
    ): [string, Case] => [subject.name, it])
  );
  // A row that exhausts something comes last, where it can harm no other.
  const isLast = ([, { row }]: [string, Case]): boolean => row.exhausts === true;
  const cases = [...all.filter((it) => !isLast(it)), ...all.filter(isLast)];
  const plan = cases.map(([backend, { row, mode }]): Planned => ({
    backend,
    id: row.id,
    mode,
    exhausts: row.exhausts === true,
  }));
  await send({ plan });
  let toldAt = Date.now();
  onProgress(() => {
    if (Date.now() - toldAt < PROGRESS_EVERY_MS) return;
    toldAt = Date.now();
    send({ busy: true });
  });
  for (const [, { run }] of cases.slice(Number(process.env[RESUME] ?? 0))) await send(await run());
  process.exit(0);
}
