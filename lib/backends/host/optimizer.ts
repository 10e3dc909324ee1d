// Bun's top compiler takes up a function after some thousands of calls. For the walker that takes a
// sixth of a large walk's time, on a core that a helper needs, and gains next to nothing beside the
// system calls. So that code stays with the middle compiler. Its classes have `private` methods,
// because nothing can reach a `#method` to mark it.

import { host } from "./runtime.ts";

/** Marks functions, and the methods of classes. Does nothing on other runtimes. */
export function spareOptimizer(all: readonly object[]): void {
  if (!host.Bun) return;
  const { noFTL } = Object(host.process?.getBuiltinModule?.("bun:jsc")) as {
    noFTL?(code: unknown): void;
  };
  for (const code of all) {
    const members = Object.getOwnPropertyDescriptors(
      (code as { prototype?: object }).prototype ?? {},
    );
    noFTL?.(code);
    for (const { value, get } of Object.values(members)) noFTL?.(value ?? get);
  }
}
