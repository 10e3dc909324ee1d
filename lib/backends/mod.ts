/**
 * The backends, and the types for writing your own. Pass one as the `backend` option of any call.
 *
 * ```ts
 * import { listDirSync } from "@dirstream/dirstream";
 * import { memoryBackend } from "@dirstream/dirstream/backends";
 *
 * const backend = memoryBackend({ src: { "main.ts": "" } });
 * for (const entry of listDirSync("/src", { backend })) console.log(entry.path);
 * ```
 *
 * @module
 */

export type {
  Batch,
  Capabilities,
  Child,
  ChildRequest,
  DirBackend,
  DirHandle,
  EntryType,
  FileHandle,
  PendingChild,
  RawStats,
} from "../core/backend.ts";
export type { Clock } from "./memory/clock.ts";
export type { FaultRule } from "./memory/faults.ts";
export type { Machine } from "./memory/machine.ts";
export {
  type MemoryBackend,
  memoryBackend,
  type MemoryOptions,
  type User,
} from "./memory/memory.ts";
export { type Attributes, symlink, type Tree, type TreeNode } from "./memory/tree.ts";
export { nativeBackend } from "./native/native.ts";
export { bunBackend } from "./bun/bun.ts";
export { denoBackend } from "./deno/deno.ts";
export { type FsLike, nodeBackend, type NodeBackendOptions } from "./node/node.ts";
