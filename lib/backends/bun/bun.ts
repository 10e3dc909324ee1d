import type { DirBackend } from "../../core/backend.ts";
import { builtin, runtime } from "../host/runtime.ts";
import { FsCalls, type FsModule } from "../node/fs_calls.ts";
import { wholeBackend } from "../node/whole.ts";

/**
 * Bun's own `readdir`, which reads a whole directory at once. Bun's `opendir` only makes that same
 * call later, so this backend does not use it. Throws on another runtime.
 */
export function bunBackend(): DirBackend {
  if (runtime() !== "bun") throw new TypeError("bunBackend() needs Bun; try defaultBackend()");
  return wholeBackend("bun", new FsCalls(builtin<FsModule>("node:fs"), true));
}
