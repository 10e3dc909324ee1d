// `deno task conformance`

import { resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { UsageError } from "../command/child.ts";
import { choose, chooseRows, complain, LIST, OPTIONS, present } from "../command/terminal.ts";
import { gather } from "./report.ts";
import { BACKENDS, RUNTIMES } from "./runtimes.ts";

const HELP = `Runs the manuals' rules against every backend, on Deno, Bun and Node.

Usage: deno task conformance [MODULE] [options]

  MODULE           a file that exports a subject of your own, to run in place of our backends
  --row ID         a row such as S8, or a letter for all of its rows: S, B, N, I, G
  --backend NAME   ${BACKENDS.join(", ")}
  --runtime NAME   ${RUNTIMES.join(", ")}
  --json           print the results as JSON
  --help           print this

A filter may be repeated, or take a list: --row S7,S8
The exit code is 1 if a row failed, and 2 for bad arguments or a module that cannot be used. A
runtime that is not installed is named as not run. That is a failure if it was asked for by name,
or if CI is set.`;

async function main(): Promise<number> {
  const options = { ...OPTIONS, backend: LIST, runtime: LIST };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const { row, backend, runtime, json, help } = values;
  if (help) {
    console.log(HELP);
    return 0;
  }
  if (positionals.length > (backend ? 0 : 1)) {
    throw new UsageError("Name one module, or else choose among our backends with --backend.");
  }
  const selection = {
    rows: chooseRows(row),
    backends: choose("backend", BACKENDS, backend),
    runtimes: choose("runtime", RUNTIMES, runtime),
    // A task runs in the project's directory, and is told the caller's.
    module: positionals.map((path) => resolve(process.env.INIT_CWD ?? "", path))[0],
  };
  const isCi = !["", "0", "false"].includes(process.env.CI ?? "");
  return await present(gather(selection, isCi || runtime !== undefined), json);
}

// Without it, each Node process strips the types of the whole library anew.
process.env.NODE_COMPILE_CACHE ??= fileURLToPath(
  new URL("../../node_modules/.cache/node", import.meta.url),
);
process.exitCode = await main().catch(complain);
