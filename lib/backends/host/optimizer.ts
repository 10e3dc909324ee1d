// Bun's top compiler takes up a function after some thousands of calls. For the walker that takes a
// sixth of a large walk's time, on a core that a helper needs, and gains next to nothing beside the
// system calls. So that code stays with the middle compiler. Its classes have `private` methods,
// because nothing can reach a `#method` to mark it.

import { host } from "./runtime.ts";

/** Marks functions, classes, and the classes of objects. Does nothing on other runtimes. */
export function spareOptimizer(all: readonly (object | undefined)[]): void {
  if (!host.Bun) return;
  const { noFTL } = Object(host.process?.getBuiltinModule?.("bun:jsc")) as {
    noFTL?(code: unknown): void;
  };
  for (const code of all) {
    const isFunction = typeof code === "function";
    let prototype = isFunction ? code.prototype : code && Object.getPrototypeOf(code);
    if (isFunction) noFTL?.(code);
    for (
      ;
      prototype && prototype !== Object.prototype;
      prototype = Object.getPrototypeOf(prototype)
    ) {
      const members = Object.values(Object.getOwnPropertyDescriptors(prototype));
      for (const { value, get } of members) noFTL?.(value ?? get);
    }
  }
}
