// The hidden option by which `compat` asks glob to depart from its own ways.

import type { GlobOptions } from "./options.ts";

/** It is registered, because the npm build gives each entry point its own copy of this file. */
export const AS_TINYGLOBBY: unique symbol = /* @__PURE__ */ Symbol.for("dirstream.asTinyglobby");

/**
 * With it, a walk starts right after a pattern's `..`, and `ignore` is that of textual_ignore.ts.
 * Every pattern must be relative, with `..` only at its start.
 */
export interface TinyglobbyOptions extends GlobOptions {
  readonly [AS_TINYGLOBBY]?: { readonly sparedLevels: number };
}
