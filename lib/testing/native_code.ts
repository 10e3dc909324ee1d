// Builds the C programs that tests need, once for each version of their source.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";

const CACHE = fileURLToPath(new URL("../../node_modules/.cache", import.meta.url));

/** Gives the path of what `name`.c here is built into. Throws the reason if it cannot be. */
export function built(name: string, flags: string): string {
  if (process.platform !== "linux") throw new Error(`${name}.c needs Linux`);
  const source = fileURLToPath(new URL(`${name}.c`, import.meta.url));
  const program = `${CACHE}/${name}`;
  const known = fs.statSync(program, { throwIfNoEntry: false });
  if (known && known.mtimeMs > fs.statSync(source).mtimeMs) return program;
  fs.mkdirSync(CACHE, { recursive: true });
  const script = `cc -O1 -pthread -o "$1.$$" "$0" ${flags} && mv "$1.$$" "$1"`;
  const { status, stderr } = spawnSync("sh", ["-c", script, source, program], { encoding: "utf8" });
  if (status === 0) return program;
  throw new Error(`a C compiler or a library for ${name}.c is missing: ${stderr.split("\n")[0]}`);
}
