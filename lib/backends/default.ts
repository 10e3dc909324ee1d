import type { DirBackend } from "../core/backend.ts";
import { nativeBackend } from "./native/native.ts";
import { isNativeFit } from "./native/support.ts";
import { runtimeBackend } from "./runtime_backend.ts";

/**
 * The backend that calls use unless they are given one: native where it is supported and permitted,
 * and otherwise the runtime's own. This never prompts, and the choice changes if a permission is
 * revoked.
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
