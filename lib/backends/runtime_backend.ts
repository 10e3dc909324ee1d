import type { DirBackend } from "../core/backend.ts";
import { runtime } from "./host/runtime.ts";
import { bunBackend } from "./bun/bun.ts";
import { denoBackend } from "./deno/deno.ts";
import { nodeBackend } from "./node/node.ts";

let own: DirBackend | undefined;

/** The portable backend on this runtime's own calls. */
export function runtimeBackend(): DirBackend {
  return own ??= { deno: denoBackend, bun: bunBackend, node: nodeBackend }[runtime()]();
}
