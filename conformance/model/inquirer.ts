// Chooses the questions to ask about a path, and the ways to spell it.

import { isWindows } from "../../lib/core/path_syntax.ts";
import { has } from "../direct.ts";
import type { Random } from "../random.ts";
import { ask, stream } from "./recipes.ts";
import { Inode, join, split } from "./tree.ts";
import type { Step, Trial } from "./trial.ts";

export class Inquirer {
  readonly #trial: Trial;
  readonly #random: Random;
  #rounds = 0;

  constructor(trial: Trial, random: Random) {
    this.#trial = trial;
    this.#random = random;
  }

  /** Another path to the same name: with spare slashes and dots, or by way of a link and `..`. */
  respell(path: string): string {
    const { tree, context } = this.#trial;
    const random = this.#random;
    const leadsToDirectory = (it: string): boolean => {
      const found = tree.resolve(it, true);
      return found instanceof Inode && found.type === "directory";
    };
    const all = [...tree.within("")].slice(1);
    const links = all.filter(([it, { type }]) => type === "symlink" && leadsToDirectory(it));
    const directories = all.filter(([, { type }]) => type === "directory");
    const detour = random.pick(links.length > 0 && !random.oneIn(3) ? links : directories)?.[0];
    if (detour !== undefined && !random.oneIn(3)) {
      const destination = tree.resolve(detour, true);
      const real = directories.find(([, inode]) => inode === destination)?.[0] ?? "";
      if (real === "" || path.startsWith(`${real}/`)) {
        return join(detour, real === "" ? path : path.slice(real.length + 1));
      }
      return `${detour}/${"../".repeat(real.split("/").length)}${path}`;
    }
    // Two slashes after a root of "/" would name another host.
    if (path === "" || isWindows(context.backend)) return `./${path}`;
    const [directory, name] = split(path);
    const end = tree.at(path)?.type === "directory" ? random.pick(["/", "/.", "//"]) : "";
    return `${directory || "."}${random.pick(["//", "/./"])}${name}${end}`;
  }

  #coin(): boolean {
    return this.#random.oneIn(2);
  }

  /** The calls that take a whole path. */
  byPath(paths: readonly string[]): Step[] {
    const { context } = this.#trial;
    const offers = (method: string): boolean => has(context, context.backend, method);
    return paths.flatMap((path) => [
      ask.stat(context, path, false),
      ask.stat(context, path, true),
      ask.list(context, path, this.#coin()),
      ...offers("openFile") ? [ask.openFile(context, path, this.#coin())] : [],
      ...offers("readFile") ? [ask.readFile(context, path)] : [],
      ...offers("readLink") ? [ask.readLink(context, path)] : [],
    ]);
  }

  /** The calls on a path's directory, and on the streams that are open on that. */
  #byDirectory(path: string): Step[] {
    const { context, tree, streams } = this.#trial;
    const random = this.#random;
    const [directory, name] = split(path);
    const siblings = [...tree.at(directory)?.children.keys() ?? []].slice(-3);
    const way = { follow: this.#coin(), stats: random.pick(["all", "some", undefined] as const) };
    const watching = [...streams].filter(([, open]) => open.path === directory);
    return [
      ask.list(context, directory, this.#coin()),
      ask.stat(context, directory, this.#coin()),
      ask.statsAt(context, directory, [name, "", ...siblings], this.#coin(), this.#coin()),
      ask.openChild(context, this.#coin() ? "openChild" : "openAhead", path, way),
      ...watching.slice(0, 1).map(([id]) => stream.statOnStream(context, id, name, this.#coin())),
    ];
  }

  /** Every kind of question about some paths, and a few about other spellings of them. */
  about(paths: readonly string[]): Step[] {
    return paths.flatMap((path) => {
      const other = this.#random.pick([path, path, path, "", `${path}/below`])!;
      const few = this.byPath([this.respell(other)]).filter(() => this.#random.oneIn(2));
      return [...this.byPath([path]), ...this.#byDirectory(path), ...few];
    });
  }

  /** Marks some questions to be asked at once. */
  round(questions: readonly Step[]): Step[] {
    const round = ++this.#rounds;
    return questions.map((question) => ({ ...question, round }));
  }
}
