// Finds the three runtimes, and says which backends each can host.

import { spawnSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { type Runtime, runtime } from "../../lib/backends/host/runtime.ts";

export const RUNTIMES: readonly Runtime[] = ["deno", "bun", "node"];
export const BACKENDS = ["native", "deno", "bun", "node", "memory", "ibmi", "nonstop"] as const;
export type BackendName = typeof BACKENDS[number];

/** Node runs TypeScript from 23 on, and has FFI from 26. */
const LEAST_MAJOR: Record<Runtime, number> = { deno: 2, bun: 1, node: 26 };

export interface Installed {
  name: Runtime;
  version: string;
  path: string;
  /** What goes before a script, to run it with every permission. */
  flags: string[];
}

export function canHost(name: Runtime, backend: BackendName): boolean {
  if (backend === "native") return process.platform === "linux";
  return backend === name || (backend !== "deno" && backend !== "bun");
}

/** The runtime that `npm start` put in this checkout, or else the one on the PATH. */
export function findRuntime(name: Runtime): Installed | undefined {
  const inPackages = name === "deno" ? "deno/deno" : `.bin/${name}`;
  const local = fileURLToPath(new URL(`../../node_modules/${inPackages}`, import.meta.url));
  for (const path of [local, name === runtime() ? process.execPath : name]) {
    const { stdout } = spawnSync(path, ["--version"], { encoding: "utf8" });
    const version = /\d+\.\d+\.\d+/.exec(stdout ?? "")?.[0];
    if (!version || parseInt(version) < LEAST_MAJOR[name]) continue;
    const flags = { deno: ["run", "-A"], bun: [], node: ["--disable-warning=ExperimentalWarning"] };
    return { name, version, path, flags: flags[name] };
  }
  return undefined;
}

export function howToGet(name: Runtime): string {
  return `${name} ${LEAST_MAJOR[name]} or later is not installed; \`npm start\` here installs it`;
}
