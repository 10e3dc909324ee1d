import type { DirBackend } from "./backend.ts";

/**
 * A test for the optional methods that change which paths reach `open` and `stat`, or go round
 * them. A wrapper such as `{ ...backend, open }` inherits those methods without knowing of them,
 * and must go on seeing every path, as its caller gave it.
 */
export function unwrappedTest(own: DirBackend): (self: DirBackend) => boolean {
  const { open, openSync, stat, statSync, readFile, readFileSync } = own;
  return (self) =>
    self.open === open && self.openSync === openSync && self.stat === stat &&
    self.statSync === statSync && self.readFile === readFile && self.readFileSync === readFileSync;
}
