// What the two commands share: their filters, their output and their exit codes.

import process from "node:process";
import util from "node:util";
import { ROWS } from "../table.ts";
import { UsageError } from "./child.ts";
import { matrix, type Paint } from "./matrix.ts";
import type { Report } from "./report.ts";

export const LIST = { type: "string", multiple: true } as const;
export const OPTIONS = {
  row: LIST,
  json: { type: "boolean", default: false },
  help: { type: "boolean", default: false, short: "h" },
} as const;

export function choose<T extends string>(
  what: string,
  all: readonly T[],
  given?: string[],
): readonly T[] {
  const wanted = given?.flatMap((list) => list.toLowerCase().split(",")).map((it) => it.trim());
  const answers = (name: T, word: string): boolean =>
    name.toLowerCase() === word || name.toLowerCase().replace(/\d+$/, "") === word;
  const unknown = wanted?.find((word) => !all.some((name) => answers(name, word)));
  if (unknown !== undefined) {
    throw new UsageError(`There is no ${what} '${unknown}'. Choose from ${all.join(", ")}.`);
  }
  return all.filter((name) => wanted?.some((word) => answers(name, word)) ?? true);
}

export function chooseRows(given?: string[]): readonly string[] {
  return choose("row", ROWS.map(({ id }) => id), given);
}

/** Prints a report when it is ready, and gives the exit code. */
export async function present(coming: Promise<Report>, asJson: boolean): Promise<number> {
  if (process.stderr.isTTY) process.stderr.write("Running the rows…\r");
  const report = await coming.finally(() => process.stderr.isTTY && process.stderr.write("\x1b[K"));
  if (report.results.length + report.notRun.length === 0) {
    throw new UsageError("None of those rows runs on those backends and runtimes.");
  }
  const paint: Paint | undefined = process.stdout.isTTY && !process.env.NO_COLOR
    ? util.styleText
    : undefined;
  console.log("%s", asJson ? JSON.stringify(report, null, 2) : matrix(report, paint));
  return report.failed > 0 ? 1 : 0;
}

/** Prints why there is no report, and gives the exit code. */
export function complain(error: Error & { code?: string }): number {
  const isUsage = error instanceof UsageError || String(error.code).startsWith("ERR_PARSE_ARGS");
  console.error(isUsage ? `${error.message}\nSee --help.` : error.message);
  return isUsage ? 2 : 1;
}
