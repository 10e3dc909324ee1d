import type { DirBackend } from "../core/backend.ts";
import { nativeBackend } from "./native/native.ts";
import { isNativeFit } from "./native/support.ts";
import { runtimeBackend } from "./portable/own.ts";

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
  return isNativeFit() ? nativeBackend() : runtimeBackend();
}
