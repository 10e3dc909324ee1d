import { glob, type GlobOptions, globSync } from "../glob/mod.ts";
import { all, type ModeCalls } from "./modes.ts";

/** The sorted relative paths of a glob's matches. */
export async function matches(
  mode: ModeCalls["mode"],
  patterns: string | string[],
  options?: GlobOptions,
): Promise<string[]> {
  const entries = await all((mode === "sync" ? globSync : glob)(patterns, options));
  return entries.map((entry) => entry.relativePath).sort();
}
