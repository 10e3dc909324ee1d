// Prints each file that matches some patterns when it comes (+), changes (~) or goes (-).
// Usage: watch.ts PATTERN...

import process from "node:process";
import { printable } from "../mod.ts";
import { watch } from "../lib/watch/mod.ts";
import { complain, print, quit, SIGNS } from "./terminal.ts";

const patterns = process.argv.slice(2);
if (patterns.length === 0) quit("Usage: watch.ts PATTERN...");

const options = { gitignore: true, ignoreFiles: ".ignore", onError: complain };
for await (const changes of watch(patterns, { ...options, types: ["file"] })) {
  for (const { kind, relativePath } of changes) print(`${SIGNS[kind]} ${printable(relativePath)}`);
}
