// Finds the starts that bear on a path, without a look at each, since a glob may have thousands.

import { loosest } from "./dialect.ts";
import type { Asked, Routes } from "./routes.ts";
import type { Start } from "./starts.ts";

/** One level of absolute paths. Names that any disk or dialect takes for the same share one. */
class Level<T> {
  /** What starts here, and what starts further down. */
  here: T[] | undefined;
  below: T[] | undefined;
  next: Map<string, Level<T>> | undefined;
}

/** Most lists have one item, and an array that starts empty would grow to hold many. */
function withItem<T>(list: T[] | undefined, item: T): T[] {
  list?.push(item);
  return list ?? [item];
}

export class StartIndex<T extends { readonly start: Start }> {
  readonly #routes: Routes;
  readonly #all: readonly T[];
  readonly #top = new Level<T>();

  constructor(routes: Routes, all: readonly T[]) {
    this.#routes = routes;
    this.#all = all;
    for (const item of all) {
      let level = this.#top;
      for (const name of routes.absoluteOf(item.start).map(loosest)) {
        level.below = withItem(level.below, item);
        const next = level.next ??= new Map();
        level = next.get(name) ?? next.set(name, new Level()).get(name);
      }
      level.here = withItem(level.here, item);
    }
  }

  /** The levels on the way to a path, as far as there are any. */
  #levelsTo({ absolute }: Asked): Level<T>[] {
    const levels = [this.#top];
    for (const name of absolute) {
      const next = levels.at(-1)!.next?.get(loosest(name));
      if (!next) break;
      levels.push(next);
    }
    return levels;
  }

  /** Those from whose start a walk might come to a path. One that has `..` may come from any. */
  leadingTo(asked: Asked): readonly T[] {
    return asked.names.includes("..")
      ? this.#all
      : this.#levelsTo(asked).flatMap((it) => it.here ?? []);
  }

  hasStartBelow(asked: Asked): boolean {
    const level = this.#levelsTo(asked)[asked.absolute.length];
    return level?.below?.some(({ start }) => this.#routes.isAbove(start, asked)) ?? false;
  }
}
