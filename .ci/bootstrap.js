// @ts-check
// Runs a Deno task in a checkout that may have nothing but Node 20 and npm.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import process from "node:process";

/** @type {(path: string) => { version: string, devDependencies: Record<string, string> }} */
const manifest = (path) => JSON.parse(readFileSync(path, "utf8"));

/** @type {(command: string, args: string[], output: number) => number} */
const run = (command, args, output) =>
  spawnSync(command, args, { stdio: [0, output, 2], shell: process.platform === "win32" }).status ??
    1;

const isInstalled = Object.entries(manifest("package.json").devDependencies).every(
  ([name, version]) => {
    const path = `node_modules/${name}/package.json`;
    return existsSync(path) && manifest(path).version === version;
  },
);
// npm's own output goes to standard error, so that the task's can be piped.
if (!isInstalled && run("npm", ["ci", "--include=dev", "--no-audit", "--no-fund"], 2) !== 0) {
  process.exit(1);
}
process.exit(run("deno", ["task", "--quiet", ...process.argv.slice(2)], 1));
