// The program of a helper thread of the native backend.

import { bindKernel } from "../native/kernel.ts";
import type { Setup } from "../pool/layout.ts";
import { serve } from "../pool/serve.ts";

export function main({ setup, index }: { setup: Setup; index: number }, wake: () => void): void {
  serve(new Int32Array(setup.memory), bindKernel(setup), index, wake);
}
