// What the layers above may know of the machine, apart from its files.

import { host, machine } from "./host.ts";
import { hostFault } from "./host_error.ts";

/** What stands between a path and a name on this system. */
export function separator(): "/" | "\\" {
  return machine().os === "win32" ? "\\" : "/";
}

/** An environment variable. Throws as a backend does where the runtime refuses it. */
export function variable(name: string): string | undefined {
  try {
    return host.Deno ? host.Deno.env.get(name) : host.process?.env[name];
  } catch (error) {
    throw hostFault(error);
  }
}
