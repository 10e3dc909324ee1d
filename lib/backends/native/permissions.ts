// FFI goes round the read permissions of Deno and Node. These checks put them back.

import { fault } from "../../core/dir_error.ts";
import { normalize } from "../../core/path_syntax.ts";
import { denoGrants, host } from "../host/runtime.ts";
import { hostFault } from "../host/errors.ts";

/** The flag that is missing for unrestricted reading, if any. Never prompts. */
export function missingReadFlag(): string | undefined {
  if (host.Deno) {
    return denoGrants("read") ? undefined : "--allow-read with no paths, and no --deny-read";
  }
  const permission = host.process?.permission;
  return !permission || permission.has("fs.read") ? undefined : "--allow-fs-read=*";
}

/** The flag that is missing for FFI, if any. Never prompts. */
export function missingFfiFlag(): string | undefined {
  const granted = host.Deno ? denoGrants("ffi") : host.process?.permission?.has("ffi") ?? true;
  return granted ? undefined : "--allow-ffi";
}

export function requireFlag(missing: string | undefined): void {
  if (missing) throw fault("EACCES", `the native backend needs ${missing}`);
}

// Deno keeps these from a program without --allow-all, and offers no way to ask for that state.
const GUARDED = /^\/(?:proc|sys|dev)(?:\/|$)/;

/** Throws unless the runtime would let its own calls read `path`. */
export function checkRead(path: string): void {
  requireFlag(missingReadFlag());
  if (host.Deno) checkGuarded(path);
}

/** The same for a name in a directory that has passed it. */
export function checkChild(name: string, path: string): void {
  requireFlag(missingReadFlag());
  if (host.Deno && mayBeGuarded(name)) checkGuarded(path);
}

/** True if a path below a directory that has passed may lead to one that Deno guards. */
export function mayBeGuarded(path: string): boolean {
  return /(?:^|\/)(?:proc|sys|dev)(?:\/|$)/.test(path);
}

function checkGuarded(path: string): void {
  let whole = path;
  try {
    if (!path.startsWith("/")) whole = `${host.Deno!.cwd()}/${path}`;
  } catch { /* a working directory that was removed, or is too deep, is none of those */ }
  if (!/\/(?:proc|sys|dev)\b/.test(whole)) return;
  whole = normalize(whole, {});
  if (!GUARDED.test(whole)) return;
  try {
    host.Deno!.lstatSync(whole);
  } catch (error) {
    if ((error as Error).name === "NotCapable") throw hostFault(error);
  }
}
