/**
 * The command that checks your own backend. It takes a module that exports a `Subject`, runs every
 * row on the runtime that runs the command, and prints the matrix.
 *
 * ```sh
 * npx dirstream-conformance ./subject.js
 * bunx --bun dirstream-conformance ./subject.ts
 * deno run -A jsr:@dirstream/dirstream/conformance/command ./subject.ts
 * ```
 *
 * @module
 */

import process from "node:process";
import { parseArgs } from "node:util";
import { runtime } from "../../lib/backends/host/runtime.ts";
import { runInChildren, UsageError } from "./child.ts";
import { subjectsIn } from "./load.ts";
import { outcomesOn, reportOf } from "./report.ts";
import { chooseRows, complain, OPTIONS, present } from "./terminal.ts";
import { work } from "./worker.ts";

const HELP = `Checks a backend against every rule that dirstream relies on.

Usage: dirstream-conformance MODULE [options]

  MODULE     a file that exports a subject: { name, create() }, where create gives a fixture
  --row ID   a row such as S8, or a letter for all of its rows: S, B, N; may be a list
  --json     print the results as JSON
  --help     print this

The exit code is 1 if a row failed, and 2 for bad arguments or a module that cannot be used.`;

/** The first argument of a child process. */
const AS_WORKER = "--as-worker";

/** What starts this program again. */
function ownCommand(): string[] {
  const { Deno } = globalThis as { Deno?: { mainModule: string } };
  return Deno
    ? [process.execPath, "run", "-A", Deno.mainModule]
    : [process.execPath, ...process.execArgv, process.argv[1]!];
}

async function check(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  if (values.help) {
    console.log(HELP);
    return 0;
  }
  if (positionals.length !== 1) throw new UsageError("Name one module, which exports a subject.");
  const name = runtime();
  const version = process.versions[name]!;
  const command = [...ownCommand(), AS_WORKER, positionals[0]!, ...chooseRows(values.row)];
  const report = runInChildren(command).then((results) =>
    reportOf([{ name, version }], [], outcomesOn(name, results))
  );
  return await present(report, values.json);
}

/**
 * Runs the command with the arguments of the process, and sets its exit code. It starts the same
 * program again to run the rows, so that a crash fails one row alone.
 */
export async function main(): Promise<void> {
  const args = process.argv.slice(2);
  if (args[0] === AS_WORKER) await work(() => subjectsIn(args[1]!), args.slice(2));
  process.exitCode = await check(args).catch(complain);
}

if (import.meta.main) main();
