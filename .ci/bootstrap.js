// @ts-check
// Runs a Deno task in a checkout that may have nothing but Node 20 and npm.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { relative, resolve } from "node:path";
import process from "node:process";
import { installNode } from "./install_node.js";

/** @typedef {Record<string, string>} Versions */
/** @type {(path: string) => { version: string, config: { node: string }, devDependencies: Versions }} */
const manifest = (path) => JSON.parse(readFileSync(path, "utf8"));

/** @type {(command: string, args: string[], output: number) => number} */
const run = (command, args, output) =>
  spawnSync(command, args, { stdio: [0, output, 2], shell: process.platform === "win32" }).status ??
    1;

const { config, devDependencies } = manifest("package.json");
const isInstalled = Object.entries(devDependencies).every(
  ([name, version]) => {
    const path = `node_modules/${name}/package.json`;
    return existsSync(path) && version.endsWith(manifest(path).version);
  },
);
// npm's own output goes to standard error, so that the task's can be piped.
if (!isInstalled && run("npm", ["ci", "--include=dev", "--no-audit", "--no-fund"], 2) !== 0) {
  process.exit(1);
}
// On Windows a link needs a privilege, so the tasks take the Node on the PATH.
if (process.platform !== "win32") {
  const node = installNode(resolve("node_modules/.cache"), config.node);
  rmSync("node_modules/.bin/node", { force: true });
  symlinkSync(relative("node_modules/.bin", node), "node_modules/.bin/node");
}
process.exit(run("deno", ["task", "--quiet", ...process.argv.slice(2)], 1));
