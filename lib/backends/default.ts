import type { DirBackend } from "../core/backend.ts";
import { mockedFs } from "./host/mocked_fs.ts";
import { nativeBackend } from "./native/native.ts";
import { isNativeFit } from "./native/support.ts";
import { type FsLike, nodeBackend } from "./node/node.ts";
import { runtimeBackend } from "./runtime_backend.ts";

/**
 * The backend that calls use unless they are given one: native where it is supported and permitted,
 * and otherwise the runtime's own. This never prompts, and the choice changes if a permission is
 * revoked. In a test of jest's or Bun's that has mocked the module `fs`, it lists the mock.
 *
 * ```ts
 * import { defaultBackend } from "@dirstream/dirstream";
 *
 * const { name, capabilities } = defaultBackend();
 * console.log(name, capabilities.losslessNames);
 * ```
 */
export function defaultBackend(): DirBackend {
  const fs = mockedFs() as FsLike | undefined;
  if (fs) return nodeBackend({ fs });
  return isNativeFit() ? nativeBackend() : runtimeBackend();
}
