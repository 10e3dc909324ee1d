// `deno task bench`

import fs from "node:fs";
import os from "node:os";
import process from "node:process";
import { parseArgs } from "node:util";
import { findRuntime, howToGet, RUNTIMES } from "../conformance/cli/runtimes.ts";
import { chart } from "./chart.ts";
import { compileBaseline } from "./race.ts";
import { SUITES } from "./suites.ts";
import { type Results, tables } from "./tables.ts";

const HELP = `Measures dirstream against C, the built-ins and its peers. Needs Linux and cc.

Usage: deno task bench [options]

  --suite NAME        ${Object.keys(SUITES).join(", ")}; may be repeated
  --runtime NAME      ${RUNTIMES.join(", ")}; may be repeated
  --rounds N          timed runs of each contestant (7)
  --dir PATH          where the 2.5 million test files are made and kept (a temporary directory)
  --import-map PATH   an import map for Deno, such as one for a local @std/fs
  --write             put the figures and the chart of a whole run into docs/`;

const { values } = parseArgs({
  options: {
    "suite": { type: "string", multiple: true, default: Object.keys(SUITES) },
    "runtime": { type: "string", multiple: true, default: [...RUNTIMES] },
    "rounds": { type: "string", default: "7" },
    "dir": { type: "string", default: `${os.tmpdir()}/dirstream-bench` },
    "import-map": { type: "string" },
    "write": { type: "boolean" },
    "help": { type: "boolean" },
  },
});
const rounds = Number(values.rounds);
const names = RUNTIMES.filter((name) => values.runtime.includes(name));
const isWhole = names.length === RUNTIMES.length &&
  Object.keys(SUITES).every((it) => values.suite.includes(it));
const isValid = names.length === values.runtime.length &&
  values.suite.every((it) => it in SUITES) &&
  rounds >= 1 && (isWhole || !values.write);
if (values.help || !isValid) {
  console.log(HELP);
  process.exit(isValid ? 0 : 2);
}

const runtimes = names.flatMap((name) => findRuntime(name) ?? (console.error(howToGet(name)), []));
if (values["import-map"]) {
  runtimes.find(({ name }) => name === "deno")?.flags.push(`--import-map=${values["import-map"]}`);
}
fs.mkdirSync(values.dir, { recursive: true });
compileBaseline(values.dir);

const machine = `${os.availableParallelism()} cores of ${os.cpus()[0]?.model.trim()}`;
const kernel = /^\d+\.\d+/.exec(os.release());
const sections = [`Medians of ${rounds} rounds, on ${machine} with Linux ${kernel}.\n`];
const all: Record<string, Results> = {};
console.log(sections[0]);
for (const suite of values.suite) {
  const { title, run } = SUITES[suite]!;
  const results: Results = all[suite] = {};
  for (const runtime of runtimes) {
    results[`${runtime.name} ${runtime.version}`] = await run({
      runtime,
      home: values.dir,
      rounds,
    });
  }
  sections.push(tables(title, results));
  console.log(sections.at(-1));
}

if (values.write) {
  const page = new URL("../docs/benchmarks.md", import.meta.url);
  const figures = /(?<=## Figures\n\n)[^]*?(?=\n## )/;
  fs.writeFileSync(page, fs.readFileSync(page, "utf8").replace(figures, sections.join("\n")));
  fs.writeFileSync(new URL("benchmarks.svg", page), chart(all.list!, all.walk!));
}
