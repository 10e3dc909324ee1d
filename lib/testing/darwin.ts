// A stand-in for macOS: its name for the platform, no /proc, Apple's scandir and APFS's names. The
// kernel, its errno numbers and the runtimes' builds are still Linux's.

import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { unavailable } from "./child.ts";
import { built } from "./native_code.ts";
import { noApfs, withApfs } from "./oddfs.ts";

export const AS_DARWIN: string = fileURLToPath(new URL("as_darwin.js", import.meta.url));

/** The runtimes must still find themselves, and their libraries. */
const HIDE_PROC =
  'mount -t tmpfs none /proc && mkdir /proc/self && ln -s "$RUNTIME" /proc/self/exe && exec "$@"';

export async function noStandIn(): Promise<string | false> {
  return await noApfs() || unavailable(["unshare", "--mount", "true"]);
}

/**
 * Gives `body` the command that a runtime runs under, and its temporary directory. The runtime must
 * also preload `AS_DARWIN`, which `runtimeCommand` then passes on.
 */
export function onStandIn<T>(
  runtimePath: string,
  body: (under: string[], disk: string) => T,
): Promise<Awaited<T>> {
  const program = fs.realpathSync(runtimePath);
  return withApfs((disk) => {
    fs.chmodSync(disk, 0o1777);
    return body([
      ...["env", `RUNTIME=${program}`, "unshare", "--mount", "sh", "-c", HIDE_PROC, "sh", "env"],
      `LD_PRELOAD=${built("apple_scandir", "-shared -fPIC")}`,
      `TMPDIR=${disk}`,
      `DIRSTREAM_PRELOAD=${AS_DARWIN}`,
    ], disk);
  });
}
