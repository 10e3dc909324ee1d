import type { DirBackend } from "../core/backend.ts";
import { runtime } from "./host.ts";
import { nativeBackend } from "./native/native.ts";
import { isNativeFit } from "./native/support.ts";
import { bunBackend } from "./portable/bun.ts";
import { denoBackend } from "./portable/deno.ts";
import { nodeBackend } from "./portable/node.ts";

let portable: DirBackend | undefined;

/** The portable backend on this runtime's own calls. */
export function runtimeBackend(): DirBackend {
  return { deno: denoBackend, bun: bunBackend, node: nodeBackend }[runtime()]();
}

/**
 * The backend that calls use unless they are given one: native where it is fit and permitted,
 * and otherwise the runtime's own. Choosing never prompts, and follows a revoked permission.
 *
 * ```ts
 * import { defaultBackend } from "@dirstream/dirstream";
 *
 * const { name, capabilities } = defaultBackend();
 * console.log(name, capabilities.losslessNames);
 * ```
 */
export function defaultBackend(): DirBackend {
  if (isNativeFit()) return nativeBackend();
  return portable ??= runtimeBackend();
}
