// What a fixture on disk needs of its own process: descriptors, limits and privileges.

import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import process from "node:process";
import { ignore } from "../../lib/core/steps.ts";

const NOBODY = 65534;

export function hasCommand(name: string): boolean {
  return spawnSync("sh", ["-c", `command -v ${name}`]).status === 0;
}

/** The descriptors of this process that are open on a directory or below it. Needs /proc. */
export function descriptorsIn(path: string): string[] {
  return fs.readdirSync("/proc/self/fd").filter((fd) => {
    try {
      return `${fs.readlinkSync(`/proc/self/fd/${fd}`)}/`.startsWith(`${path}/`);
    } catch {
      return false;
    }
  });
}

export function isInherited(path: string): boolean {
  // A runtime may close descriptors in its own children, so the flag is checked too.
  const O_CLOEXEC = 0o2000000;
  const lacksFlag = (fd: string): boolean => {
    const [, flags] = /flags:\s*(\d+)/.exec(fs.readFileSync(`/proc/self/fdinfo/${fd}`, "utf8"))!;
    return (parseInt(flags!, 8) & O_CLOEXEC) === 0;
  };
  return descriptorsIn(path).some(lacksFlag) ||
    execFileSync("ls", ["-l", "/proc/self/fd/"], { encoding: "utf8" }).includes(path);
}

/**
 * Deno opens two descriptors for its signals half a second after its start, and panics if there are
 * none. A listener makes it do so now.
 */
export function setUpSignals(): void {
  process.on("SIGWINCH", ignore).off("SIGWINCH", ignore);
}

/** Lowers the limit on descriptors for a while, with util-linux's `prlimit`. */
export async function withFewDescriptors(body: () => Promise<void>): Promise<void> {
  const prlimit = (...args: string[]): string =>
    execFileSync("prlimit", ["--pid", `${process.pid}`, ...args], { encoding: "utf8" }).trim();
  setUpSignals();
  const soft = prlimit("--nofile", "--output=SOFT", "--noheadings");
  // The spare ones must be enough to start prlimit again.
  prlimit(`--nofile=${fs.readdirSync("/proc/self/fd").length + 24}:`);
  await body().finally(() => prlimit(`--nofile=${soft}:`));
}

/** Runs `body` as nobody if this is root, whom no permission binds. */
export async function unprivileged(body: () => Promise<void>): Promise<void> {
  if (process.geteuid!() !== 0) return await body();
  process.seteuid!(NOBODY);
  await body().finally(() => process.seteuid!(0));
}
