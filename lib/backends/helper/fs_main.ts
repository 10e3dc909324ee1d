// The program of a helper thread of the node backend.

import { bindFsKernel } from "../node/kernel.ts";
import type { Setup } from "../pool/layout.ts";
import { serve } from "../pool/serve.ts";

export function main({ setup, index }: { setup: Setup; index: number }, wake: () => void): void {
  serve(new Int32Array(setup.memory), bindFsKernel(setup), index, wake);
}
