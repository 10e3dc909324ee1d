// Runs programs in a new process of the runtime that runs the test.

import { execFile, spawnSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { type Runtime, runtime } from "../backends/host/runtime.ts";
import { hasCommand, withTree } from "./disk.ts";
import { notLinux } from "./unfit.ts";

export const REPOSITORY: string = fileURLToPath(new URL("../..", import.meta.url));

export interface Ended {
  code: number | string;
  stdout: string;
  stderr: string;
}

export function execute(
  [command, ...args]: string[],
  options: { cwd?: string; env?: Record<string, string | undefined>; timeout?: number } = {},
): Promise<Ended> {
  const env = { ...process.env, NO_COLOR: "1", NODE_TEST_CONTEXT: undefined, ...options.env };
  const settings = {
    cwd: options.cwd ?? REPOSITORY,
    env: Object.fromEntries(Object.entries(env).filter(([, value]) => value !== undefined)),
    timeout: options.timeout ?? 200_000,
    killSignal: "SIGKILL",
    maxBuffer: 1 << 28,
  } as const;
  return new Promise((resolve) => {
    execFile(command!, args, settings, (error, stdout, stderr) => {
      resolve({ code: error ? error.signal ?? error.code! : 0, stdout, stderr });
    }).stdin!.end();
  });
}

/** The command that runs a script. `flags` replace the default of every permission. */
export function runtimeCommand(flags?: string[]): string[] {
  const collect = runtime() === "deno" ? "--v8-flags=--expose-gc" : "--expose-gc";
  const common = [collect, ...preloading(runtime(), process.env.DIRSTREAM_PRELOAD)];
  if (runtime() === "deno") return [process.execPath, "run", ...common, ...flags ?? ["-A"]];
  const quiet = runtime() === "node" ? ["--disable-warning=ExperimentalWarning"] : [];
  return [process.execPath, ...common, ...quiet, ...flags ?? []];
}

/** The flags that make a runtime load a module first. */
export function preloading(name: Runtime, path: string | undefined): string[] {
  return path ? [`--${name === "node" ? "import" : "preload"}=${path}`] : [];
}

export interface ScriptOptions {
  /** A command that the runtime runs under. */
  under?: string[];
  flags?: string[];
  /** Whether the runtime may print on standard error. */
  isNoisy?: boolean;
}

/**
 * Runs a function in a new process and gives its result, through JSON. The function gets all that
 * `.`, `./backends` and census.ts export, with `backend` for the backend that `input.backend` names.
 */
export function inChild<I, O>(
  // deno-lint-ignore no-explicit-any
  body: (api: any, input: I) => O,
  input: I,
  { under = [], flags, isNoisy }: ScriptOptions = {},
): Promise<Awaited<O>> {
  const url = (path: string): string => JSON.stringify(new URL(path, import.meta.url).href);
  const script = `
    import * as main from ${url("../../mod.ts")};
    import * as backends from ${url("../backends/mod.ts")};
    import * as census from ${url("census.ts")};
    const input = ${JSON.stringify(input)};
    const backend = input?.backend ? backends[input.backend + "Backend"]() : undefined;
    const api = { ...main, ...backends, ...census, backend, url: ${url("../../mod.ts")} };
    api.fs = process.getBuiltinModule("node:fs");
    api.builtin = process.getBuiltinModule;
    api.globs = () => import(${url("../glob/mod.ts")});
    api.watching = () => import(${url("../watch/mod.ts")});
    api.mirrors = () => import(${url("mirror.ts")});
    console.log(JSON.stringify(await (${body})(api, input)));`;
  return withTree({ "script.mjs": script }, async (root) => {
    const command = [...under, ...runtimeCommand(flags), `${root}/script.mjs`];
    const { code, stdout, stderr } = await execute(command);
    if (code !== 0 || (stderr !== "" && !isNoisy)) {
      throw new Error(`The child ended with ${code}: ${stderr}`);
    }
    return JSON.parse(stdout);
  });
}

/** Why a command that a test needs does not work here, or false if it does. */
export function unavailable([command, ...args]: string[]): string | false {
  if (!hasCommand(command!)) return `${command} is not installed`;
  const { status, stderr } = spawnSync(command!, args, { encoding: "utf8" });
  return status !== 0 && `${command} does not work here: ${stderr.trim()}`;
}

export function noStrace(): string | false {
  return notLinux("strace") || unavailable(["strace", "-o", "/dev/null", "true"]);
}

export function noPrlimit(): string | false {
  return notLinux("prlimit") || unavailable(["prlimit", "--version"]);
}

/** For `find`, `stat` and their kin, whose options differ elsewhere. */
export function notGnu(command: string): string | false {
  return unavailable([command, "--version"]) && `it needs GNU's ${command}`;
}

/** Runs a command under strace, which tampers with one system call on some paths. */
export function injecting(syscall: string, how: string, paths: string[], log: string): string[] {
  const filter = ["-e", `trace=${syscall}`, ...paths.flatMap((path) => ["-P", path])];
  return ["strace", "-f", "--seccomp-bpf", "-o", log, ...filter, "-e", `inject=${syscall}:${how}`];
}
