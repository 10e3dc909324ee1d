// Mounts the test file systems. oddfs.c and apfs.c describe them, and the names that misbehave.

import { spawn } from "node:child_process";
import type { Tree } from "../backends/memory/tree.ts";
import { plant, withTree } from "./disk.ts";
import { built } from "./native_code.ts";

const FUSE = "$(pkg-config --cflags --libs fuse3)";

function withMount<T>(
  [program, ...options]: string[],
  tree: Tree,
  body: (mount: string, source: string) => T,
): Promise<Awaited<T>> {
  return withTree({ source: {}, mount: {} }, async (root) => {
    const [source, mount] = [`${root}/source`, `${root}/mount`];
    plant(source, tree);
    const server = spawn(program!, [source, mount, "-f", ...options]);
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

/** Runs `body` on a read-only mount of `tree`. It also gets the real directory. */
export async function withOddTree<T>(
  tree: Tree,
  body: (mount: string, source: string) => T,
): Promise<Awaited<T>> {
  return await withMount([built("oddfs", FUSE), "-o", "max_threads=200"], tree, body);
}

/** Runs `body` on an empty disk that names files as APFS does. */
export async function withApfs<T>(body: (mount: string) => T): Promise<Awaited<T>> {
  const program = built("apfs", `${FUSE} -lutf8proc`);
  return await withMount([program, "-s", "-o", "allow_other,default_permissions"], {}, body);
}

function refusalOf(mounting: Promise<unknown>): Promise<string | false> {
  return mounting.then(
    () => false,
    (error) => `the test file system is not at hand: ${error.message}`,
  );
}

let oddRefusal: Promise<string | false> | undefined;

/** Why oddfs.c cannot be mounted here, or false if it can. */
export function noOddFs(): Promise<string | false> {
  return oddRefusal ??= refusalOf(withOddTree({}, () => {}));
}

export function noApfs(): Promise<string | false> {
  return refusalOf(withApfs(() => {}));
}
