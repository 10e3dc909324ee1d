import { comparePaths } from "../core/path_order.ts";

/** The relative paths at or below which a scan has failed. Nothing there may be called removed. */
export class Gaps {
  #paths = new Set<string>();
  #nextCleaning = 64;

  add(relativePath: string): void {
    this.#paths.add(relativePath);
  }

  covers(relativePath: string): boolean {
    const paths = this.#paths;
    if (paths.size === 0) return false;
    if (paths.has(".") || paths.has(relativePath)) return true;
    for (let end = 0; (end = relativePath.indexOf("/", end) + 1) > 0;) {
      // A root, such as "/", ends in its slash.
      const prefix = relativePath.slice(0, end);
      if (paths.has(prefix) || paths.has(prefix.slice(0, -1))) return true;
    }
    return false;
  }

  /** In a sorted scan: forgets, now and then, those that cover nothing from some path on. */
  forgetBefore(relativePath: string): void {
    if (this.#paths.size < this.#nextCleaning) return;
    const isNeeded = (gap: string): boolean =>
      gap === "." || relativePath.startsWith(gap) || comparePaths(gap, relativePath) > 0;
    this.#paths = new Set([...this.#paths].filter(isNeeded));
    this.#nextCleaning = 2 * this.#paths.size + 64;
  }
}
