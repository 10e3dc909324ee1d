// Builds and mounts oddfs.c, which describes its views and the names that misbehave.

import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";
import type { Tree } from "../backends/memory/tree.ts";
import { plant, withTree } from "./disk.ts";

const SOURCE = fileURLToPath(new URL("oddfs.c", import.meta.url));
const CACHE = fileURLToPath(new URL("../../node_modules/.cache", import.meta.url));
const PROGRAM = `${CACHE}/oddfs`;

/** Builds the program if need be. Gives the reason for a failure. */
function build(): string | false {
  if (process.platform !== "linux") return "the test file system needs Linux";
  const built = fs.statSync(PROGRAM, { throwIfNoEntry: false });
  if (built && built.mtimeMs > fs.statSync(SOURCE).mtimeMs) return false;
  fs.mkdirSync(CACHE, { recursive: true });
  const script = 'cc -O1 -pthread -o "$1.$$" "$0" $(pkg-config --cflags --libs fuse3) && ' +
    'mv "$1.$$" "$1"';
  const { status, stderr } = spawnSync("sh", ["-c", script, SOURCE, PROGRAM], { encoding: "utf8" });
  return status !== 0 && `a C compiler or libfuse 3 is missing: ${stderr.split("\n")[0]}`;
}

/** Runs `body` on a mount of `tree`. It also gets the real directory. */
export function withOddTree<T>(
  tree: Tree,
  body: (mount: string, source: string) => T,
): Promise<Awaited<T>> {
  return withTree({ source: {}, mount: {} }, async (root) => {
    const [source, mount] = [`${root}/source`, `${root}/mount`];
    plant(source, tree);
    const server = spawn(PROGRAM, [source, mount, "-f", "-o", "max_threads=200"]);
    const ended = new Promise((resolve) => server.on("close", resolve));
    let complaint = "";
    server.stderr.on("data", (text) => complaint += text);
    try {
      await new Promise((resolve, reject) => {
        server.stdout.once("data", resolve);
        server.on("error", reject).on("close", () => reject(new Error(complaint.trim())));
      });
      return await body(mount, source);
    } finally {
      server.stdin.end();
      await ended;
    }
  });
}

let refusal: Promise<string | false> | undefined;

/** Why the test file system cannot be mounted here, or false if it can. */
export function noOddFs(): Promise<string | false> {
  return refusal ??= Promise.resolve(
    build() || withOddTree({}, () => false as const)
      .catch((error) => `FUSE does not work here: ${error.message}`),
  );
}
