// `deno task conformance`

import process from "node:process";
import { parseArgs, styleText } from "node:util";
import { matrix, type Paint } from "./matrix.ts";
import { EVERYTHING, gather, type Selection } from "./report.ts";
import { BACKENDS, RUNTIMES } from "./runtimes.ts";

const HELP = `Runs the manuals' rules against every backend, on Deno, Bun and Node.

Usage: deno task conformance [options]

  --row ID         a row such as S8, or a letter for all of its rows: S, B, N, I, G
  --backend NAME   ${BACKENDS.join(", ")}
  --runtime NAME   ${RUNTIMES.join(", ")}
  --json           print the results as JSON
  --help           print this

A filter may be repeated, or take a list: --row S7,S8
The exit code is 1 if a row failed, and 2 for bad arguments. A runtime that is not installed is
named as not run. That is a failure if it was asked for by name, or if CI is set.`;

function choose<T extends string>(what: string, all: readonly T[], given?: string[]): readonly T[] {
  const wanted = given?.flatMap((list) => list.toLowerCase().split(",")).map((it) => it.trim());
  const answers = (name: T, word: string): boolean =>
    name.toLowerCase() === word || name.toLowerCase().replace(/\d+$/, "") === word;
  const unknown = wanted?.find((word) => !all.some((name) => answers(name, word)));
  if (unknown !== undefined) {
    throw new Error(`There is no ${what} '${unknown}'. Choose from ${all.join(", ")}.`);
  }
  return all.filter((name) => wanted?.some((word) => answers(name, word)) ?? true);
}

function parse(): { selection: Selection; json: boolean; help: boolean; isStrict: boolean } {
  const list = { type: "string", multiple: true } as const;
  const flag = { type: "boolean", default: false } as const;
  const { row, backend, runtime, json, help } = parseArgs({
    options: { row: list, backend: list, runtime: list, json: flag, help: { ...flag, short: "h" } },
  }).values;
  const selection = {
    rows: choose("row", EVERYTHING.rows, row),
    backends: choose("backend", BACKENDS, backend),
    runtimes: choose("runtime", RUNTIMES, runtime),
  };
  const isCi = !["", "0", "false"].includes(process.env.CI ?? "");
  return { selection, json, help, isStrict: isCi || runtime !== undefined };
}

async function main(): Promise<number> {
  const { selection, json, help, isStrict } = parse();
  if (help) {
    console.log(HELP);
    return 0;
  }
  if (process.stderr.isTTY) process.stderr.write("Running the rows…\r");
  const report = await gather(selection, isStrict);
  if (process.stderr.isTTY) process.stderr.write("\x1b[K");
  if (report.results.length + report.notRun.length === 0) {
    throw new Error("None of those rows runs on those backends and runtimes.");
  }
  const paint: Paint | undefined = process.stdout.isTTY && !process.env.NO_COLOR
    ? styleText
    : undefined;
  console.log("%s", json ? JSON.stringify(report, null, 2) : matrix(report, paint));
  return report.failed > 0 ? 1 : 0;
}

process.exitCode = await main().catch((error) => {
  console.error(`${error.message}\nSee --help.`);
  return 2;
});
