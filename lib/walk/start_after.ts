// Resumes a sorted walk. Only the directories on the way to the given path need a look: each drops
// the names before the next step of that way, and does not yield that step again.

import { filterPage } from "../core/page.ts";
import { compareNames } from "../core/names.ts";
import { comparePaths } from "../core/path_order.ts";
import type { Steps } from "../core/steps.ts";
import type { Findings } from "./findings.ts";
import type { Guide, NameTests, Reading } from "./guide.ts";
import type { Root } from "./root.ts";

/** Guides a walk that is no glob. */
const EVERYTHING: Guide = {
  isNamed: false,
  lists: true,
  readsFiles: false,
  scope: { passes: () => false, matches: () => true },
  needsToSee: () => false,
  // deno-lint-ignore require-yield
  *amend(): Steps<Guide> {
    return EVERYTHING;
  },
  below: () => EVERYTHING,
  pastLoop: () => undefined,
};

class ResumingGuide implements Guide {
  readonly isNamed: boolean;
  readonly lists: boolean;
  readonly readsFiles: boolean;
  readonly scope: NameTests;
  readonly #inner: Guide;
  /** The names that lead from this directory to the path. There is at least one. */
  readonly #way: readonly string[];

  constructor(inner: Guide, way: readonly string[]) {
    this.isNamed = inner.isNamed;
    this.lists = inner.lists;
    this.readsFiles = inner.readsFiles;
    this.scope = {
      passes: (name) => inner.scope.passes(name),
      matches: (name, ...rest) => name !== way[0] && inner.scope.matches(name, ...rest),
    };
    this.#inner = inner;
    this.#way = way;
  }

  needsToSee(): boolean {
    return true;
  }

  *amend(reading: Reading, findings: Findings): Steps<Guide> {
    const isLeft = (name: string): boolean => compareNames(name, this.#way[0]!) >= 0;
    reading.isWanted = isLeft;
    const inner = yield* this.#inner.amend(reading, findings);
    reading.page = filterPage(reading.page, isLeft);
    return new ResumingGuide(inner, this.#way);
  }

  below(prefix: string, name: string, isNamed: boolean): Guide | undefined {
    return this.#stepTo(name, this.#inner.below(prefix, name, isNamed));
  }

  pastLoop(name: string, isNamed: boolean): Guide | undefined {
    return this.#stepTo(name, this.#inner.pastLoop(name, isNamed));
  }

  #stepTo(name: string, guide: Guide | undefined): Guide | undefined {
    const [next, ...rest] = this.#way;
    return guide && name === next && rest.length > 0 ? new ResumingGuide(guide, rest) : guide;
  }
}

/** Whether a path comes after all that a walk can yield. `prefix` is as in its relative paths. */
export function isPast(startAfter: string, relativePath: string, prefix: string): boolean {
  return comparePaths(startAfter, relativePath) > 0 && !startAfter.startsWith(prefix);
}

/** The root and the guide of a walk that yields only what follows a path, which is not past it. */
export function resumed(
  startAfter: string | undefined,
  root: Root,
  guide?: Guide,
): [Root, Guide | undefined] {
  const order = startAfter === undefined ? -1 : comparePaths(startAfter, root.entry.relativePath);
  if (order < 0) return [root, guide];
  const passed: Root = { ...root, isMatch: false };
  if (order === 0) return [passed, guide];
  const way = startAfter!.slice(root.prefix.length).split("/");
  return [passed, new ResumingGuide(guide ?? EVERYTHING, way)];
}
