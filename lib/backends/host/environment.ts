// What the layers above may know of the machine, apart from its files.

import { areErrorsFrozen } from "./event_loop.ts";
import { builtin, denoGrants, host, machine } from "./runtime.ts";
import { hostFault } from "./errors.ts";

/** What stands between a path and a name on this system. */
export function separator(): "/" | "\\" {
  return machine().os === "win32" ? "\\" : "/";
}

/** Says something through the runtime's channel for warnings, if that works. */
export function warn(message: string): void {
  if (host.process?.emitWarning && !areErrorsFrozen()) {
    host.process.emitWarning(message, "DirstreamWarning");
  } else console.warn(`DirstreamWarning: ${message}`);
}

/** An environment variable. Throws as a backend does where the runtime refuses it. */
export function variable(name: string): string | undefined {
  try {
    return host.Deno ? host.Deno.env.get(name) : host.process?.env[name];
  } catch (error) {
    throw hostFault(error);
  }
}

/** Whether the runtime's permissions let a path be read, with no prompt. */
export function mayRead(path: string): boolean {
  if (host.Deno) return denoGrants("read", path);
  return host.process?.permission?.has("fs.read", path) ?? true;
}

/** The working directory as the runtime gives it to other libraries. */
export function workingDirectory(): string {
  return (host.Deno ?? host.process!).cwd();
}

export function nodeFs(): object {
  return builtin("node:fs");
}
