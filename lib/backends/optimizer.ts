// Bun's top compiler takes up a function after some thousands of calls. For what runs once per
// directory that costs more than the walk's own JavaScript, on a core that a helper needs, and
// gains next to nothing beside the system calls. So that code stays with the middle compiler.
// Its classes have `private` methods, because nothing can reach a `#method` to mark it.

import { host } from "./host.ts";

// deno-lint-ignore ban-types
type Code = Function;

const marked = new WeakSet<Code>();

/** Marks functions, and classes with their methods. Does nothing on other runtimes. */
export function spareOptimizer(...all: Code[]): void {
  if (!host.Bun || marked.has(all[0]!)) return;
  marked.add(all[0]!);
  const { noFTL } = Object(host.process?.getBuiltinModule?.("bun:jsc")) as {
    noFTL?(code: Code): void;
  };
  for (const code of all) {
    const members = Object.values(Object.getOwnPropertyDescriptors(code.prototype ?? {}));
    for (const each of [code, ...members.map(({ value, get }) => value ?? get)]) {
      if (typeof each === "function") noFTL?.(each);
    }
  }
}
