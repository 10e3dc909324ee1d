// The program of a pool's helper thread, whichever kernel it runs.

import type { Kernel, Setup } from "../pool/layout.ts";
import { serve } from "../pool/serve.ts";

type Main = (message: { setup: Setup; index: number }, wake: () => void) => void;

export function mainFor(bind: (setup: Setup) => Kernel): Main {
  return ({ setup, index }, wake) => serve(new Int32Array(setup.memory), bind(setup), index, wake);
}
