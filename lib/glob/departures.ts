// The hidden option by which `compat` asks glob to depart from its own ways.

import type { GlobOptions } from "./options.ts";

/** It is registered, because the npm build gives each entry point its own copy of this file. */
export const AS_TINYGLOBBY: unique symbol = /* @__PURE__ */ Symbol.for("dirstream.asTinyglobby");

export interface Departures {
  /** The directories below `cwd` that go before each pattern, though not before `ignore`. */
  readonly base: readonly string[];
  /** The names of `cwd`, from the root down. */
  readonly cwdNames: readonly string[];
}

/**
 * With it, a walk starts in the base, or right after a pattern's `..`, which is worked out by text.
 * `cwd` may be missing, and `ignore` is that of textual_ignore.ts. Every pattern must be relative, with `..` only
 * at its start.
 */
export interface TinyglobbyOptions extends GlobOptions {
  readonly [AS_TINYGLOBBY]?: Departures;
}
