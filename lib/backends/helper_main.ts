// The program of a helper thread. It travels as the text in helper_text.ts, because no file need
// lie beside a module from the web or in a bundle, and a function's own text may have been
// rewritten by a coverage tool or a transpiler. After a change to anything that this imports, run
// `deno task generate:helper`.

import { bindKernel } from "./native/kernel.ts";
import { bindFsKernel } from "./portable/fs_kernel.ts";
import type { Setup } from "./threads/layout.ts";
import { serve } from "./threads/serve.ts";

export function main(
  start: { setup: Setup; index: number; cores: number },
  wake: () => void,
): void {
  const { setup } = start;
  const kernel = setup.kind === "native" ? bindKernel(setup) : bindFsKernel(setup);
  serve(new Int32Array(setup.memory), kernel, start, wake);
}
