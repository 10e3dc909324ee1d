// Turns patterns into walks: one from cwd, and one from each place outside it that they name.

import { expectType } from "../core/arguments.ts";
import type { Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import type { WalkEntry } from "../core/entry.ts";
import { pathText, prefixOf } from "../core/path.ts";
import type { Steps } from "../core/twins.ts";
import { acceptor, checkWalkOptions } from "../walk/options.ts";
import { isVanished } from "../walk/reader.ts";
import { traverse } from "../walk/traversal.ts";
import { Gitignore } from "./gitignore.ts";
import type { GlobOptions } from "./options.ts";
import { holder, literalStart, matcher, patternList } from "./patterns.ts";

const ABSOLUTE = /^(?:[a-z]:)?\//i;
const NEGATED = /^!(?!\()/;

/** Groups patterns by where their walk starts, and takes that start off them. */
function byStart(patterns: string[]): Map<string, string[]> {
  const startOf = (pattern: string): string =>
    ABSOLUTE.test(pattern) || /(?:^|\/)\.\.\//.test(pattern) ? literalStart(pattern) : "";
  const starts = patterns.map(startOf).sort((a, b) => a.length - b.length);
  const groups = new Map<string, string[]>();
  for (const pattern of patterns) {
    const own = startOf(pattern);
    // A start below another shares its walk, so that nothing is yielded twice.
    const start = starts.find((other) =>
      other !== "" && own.startsWith(other) && !own.includes("../", other.length)
    ) ?? own;
    groups.set(start, [...groups.get(start) ?? [], pattern.slice(start.length)]);
  }
  return groups;
}

export class Search {
  readonly #io: Io;
  readonly #options: GlobOptions;
  readonly #cwd: string;
  readonly #groups: Map<string, string[]>;
  readonly #isIgnored: ReturnType<typeof matcher>;
  /** The test of the walk that is under way. A feed applies it before it asks for more. */
  #accept: (entry: WalkEntry) => unknown = () => false;

  constructor(io: Io, patterns: string | readonly string[], options: GlobOptions) {
    checkWalkOptions(options);
    expectType("dot", options.dot, "boolean");
    expectType("gitignore", options.gitignore, "boolean");
    const all = patternList("A pattern", patterns);
    const negated = all.filter((pattern) => NEGATED.test(pattern) && pattern !== "!");
    this.#io = io;
    this.#options = { ...options };
    this.#cwd = pathText(options.cwd ?? ".", io.backend);
    this.#groups = byStart(all.filter((pattern) => !NEGATED.test(pattern)));
    this.#isIgnored = matcher([
      ...patternList("ignore", options.ignore ?? []),
      ...negated.map((pattern) => pattern.slice(1)),
    ], true);
  }

  readonly accept = (entry: WalkEntry): unknown => this.#accept(entry);

  *run(): Steps<void> {
    for (const [start, patterns] of this.#groups) {
      const root = start === ""
        ? this.#cwd
        : (ABSOLUTE.test(start) ? "" : prefixOf(this.#cwd, this.#io.backend)) + start;
      this.#io.check(root, "stat");
      try {
        const { type } = yield* this.#io.stat(root, true);
        if (type !== "directory") throw new DirError("ENOTDIR", { syscall: "opendir", path: root });
      } catch (error) {
        // A pattern that leads nowhere matches nothing, while a missing cwd is a mistake.
        if (start !== "" && isVanished(error as DirError)) continue;
        throw error;
      }
      yield* this.#walk(root, start, patterns);
    }
  }

  *#walk(root: string, start: string, patterns: string[]): Steps<void> {
    const io = this.#io;
    const { dot = false, gitignore, prune, onError = rethrow } = this.#options;
    const git = gitignore ? new Gitignore(io, onError) : undefined;
    if (git && !(yield* git.begin(root))) return;

    const matches = matcher(patterns, dot);
    const mayHold = holder(patterns, dot);
    const wanted = acceptor(this.#options);
    const { length } = prefixOf(root, io.backend);
    const below = ({ path }: WalkEntry): string =>
      io.backend.separator === "\\" ? path.slice(length).replaceAll("\\", "/") : path.slice(length);
    const isLeftOut = ({ name, isDirectory }: WalkEntry, path: string): boolean =>
      this.#isIgnored(start + path, isDirectory) || git?.ignores(path, name, isDirectory) === true;

    this.#accept = (entry) => {
      const path = below(entry);
      if (entry.depth === 0 || !matches(path, entry.isDirectory)) return false;
      (entry as { relativePath?: string }).relativePath = start + path;
      return !isLeftOut(entry, path) && (!wanted || wanted(entry));
    };
    yield* traverse(io, root, {
      ...this.#options,
      prune(entry): unknown {
        const path = below(entry);
        return (entry.depth > 0 && (!mayHold(path) || isLeftOut(entry, path))) || prune?.(entry);
      },
      enter: git &&
        ((entry, names) => git.enter(entry.path, entry.depth > 0 ? `${below(entry)}/` : "", names)),
    });
  }
}

function rethrow(error: DirError): never {
  throw error;
}
