// The program of a helper thread of the node backend.

import { bindFsKernel } from "../portable/fs_kernel.ts";
import type { Setup } from "../threads/layout.ts";
import { serve } from "../threads/serve.ts";

export function main({ setup, index }: { setup: Setup; index: number }, wake: () => void): void {
  serve(new Int32Array(setup.memory), bindFsKernel(setup), index, wake);
}
