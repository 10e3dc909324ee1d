// Answers for one path what a glob would do with it. Both judge by the same `Scope`.

import { Io } from "../core/backend_calls.ts";
import { SerialQueue } from "../backends/host/event_loop.ts";
import { isEncodable, isUnicode } from "../core/names.ts";
import { canonical, MAX_PATH_LENGTH, type PathLike, pathText } from "../core/path.ts";
import { isWindows } from "../core/path_syntax.ts";
import { orNothing, run, runSync, type Steps } from "../core/steps.ts";
import { handled } from "../walk/error_handler.ts";
import { type Settings, settingsOf } from "../walk/options.ts";
import { Allowance } from "./allowance.ts";
import { GLOBSTAR, Node } from "./automaton.ts";
import { basesOf } from "./bases.ts";
import type { GlobMatcher, IgnoreRule, MatcherOptions } from "./options.ts";
import type { Pattern } from "./patterns.ts";
import { type Access, isPlace, type Place, Places } from "./places.ts";
import { Query } from "./query.ts";
import { type Asked, type Route, Routes } from "./routes.ts";
import type { Exclusion } from "./rule_set.ts";
import { StartIndex } from "./start_index.ts";
import { byStart, pathOf, spellingOf, type Start, startOf } from "./starts.ts";
import { State } from "./state.ts";

/** The most levels that are gone through in search of something known. */
const DEEPEST = 64;
const CWD: Start = { root: "", names: [] };

interface Walk {
  readonly start: Start;
  readonly patterns: readonly Pattern[];
}

/** What it has worked out. A call keeps the one that it began with. */
interface Memory {
  /** The state at the start of each walk that has been needed, and whether that start matches. */
  readonly begun: Map<Walk, { state: State; isMatch: boolean }>;
  /** The state of `**`, for `ignoredBy`. */
  readonly everything: State;
  readonly places: Places;
  /** The places that judge a plain name, by the text before it. */
  readonly byText: Map<string, readonly Place[]>;
  /** The last look-up in `byText`. Siblings mostly come together, and comparing beats hashing. */
  readonly latest: { head: string; places: readonly Place[] | undefined };
}

function remember({ byText, places }: Memory, head: string, found: readonly Place[]): void {
  // A slice would keep the whole path alive.
  byText.set(` ${head}`.slice(1), found);
  places.size += 1 + (head.length >> 6);
}

export class Matcher implements GlobMatcher {
  readonly bases: readonly string[];
  readonly #io: Io;
  readonly #query: Query;
  readonly #settings: Settings;
  readonly #routes: Routes;
  readonly #walks: StartIndex<Walk>;
  readonly #isWindows: boolean;
  /** Whether `types` lets directories through, and anything else. */
  readonly #takesDirectories: boolean;
  readonly #takesOthers: boolean;
  /** Async calls take turns, so that none reads a file that another is reading. */
  readonly #queue = new SerialQueue();
  #access: { sync: Access; async: Access };
  #memory: Memory;

  constructor(io: Io, patterns: string | readonly string[], options: MatcherOptions) {
    const { anchor, backend } = io;
    this.#settings = settingsOf(options, backend, true);
    const { types } = this.#settings;
    const query = new Query(patterns, options, backend, this.#settings.errors?.call);
    anchor.pin(query.cwd);
    this.#io = io;
    this.#query = query;
    this.#routes = new Routes(anchor.resolve(query.cwd), query.dialect, backend);
    this.#isWindows = isWindows(backend);
    this.#takesDirectories = types?.includes("directory") ?? true;
    this.#takesOthers = types?.some((type) => type !== "directory") ?? true;
    this.bases = Object.freeze(basesOf(query, anchor.resolve(query.cwd), backend));
    const placed = query.patterns.map((pattern): [Start, Pattern] => [startOf(pattern), pattern]);
    const walks = byStart(placed, this.#settings).map(([start, patterns]) => ({ start, patterns }));
    this.#walks = new StartIndex(this.#routes, walks);
    this.#access = this.#newAccess();
    this.#memory = this.#newMemory();
    // Patterns that are too large are refused now, and not at the first path.
    for (const walk of walks) if (walk.patterns.length > 1) this.#begin(this.#memory, walk);
  }

  #begin({ begun }: Memory, walk: Walk): { state: State; isMatch: boolean } {
    const isCwd = spellingOf(walk.start) === "";
    if (!begun.has(walk)) begun.set(walk, this.#query.begin(walk.patterns, isCwd));
    return begun.get(walk)!;
  }

  #newAccess(): { sync: Access; async: Access } {
    const kept = new Map<string, Uint8Array>();
    const accessFor = (sync: boolean): Access => {
      const io = new Io(this.#io.anchor, sync);
      return { io, reader: this.#query.readerFor(io, kept) };
    };
    return { sync: accessFor(true), async: accessFor(false) };
  }

  /** States remember their steps, so they are made anew as well. */
  #newMemory(): Memory {
    const query = this.#query;
    const dialect = { ...query.dialect, dot: true };
    const top = new Node();
    top.add([GLOBSTAR], false, 0, dialect, new Allowance("The patterns"));
    const places = new Places(query, query.ignoreFor(this.#io));
    const everything = new State([top], dialect);
    const latest = { head: "", places: undefined };
    return { begun: new Map(), everything, places, byText: new Map(), latest };
  }

  #recall(): Memory {
    if (this.#memory.places.isFull) this.#memory = this.#newMemory();
    return this.#memory;
  }

  // Each is bound, so that it can be given to `filter`.
  readonly forget = (): void => {
    this.#access = this.#newAccess();
    this.#memory = this.#newMemory();
  };

  readonly matchesSync = (path: PathLike): boolean => {
    const text = this.#textOf(path);
    if (text === undefined) return false;
    return this.#matchesKnown(text) ?? runSync(this.#matches(this.#access.sync, text));
  };

  readonly matches = (path: PathLike): Promise<boolean> =>
    this.#later(path, false, (access, text) => this.#matches(access, text));

  readonly mayContainSync = (path: PathLike): boolean => {
    const text = this.#textOf(path);
    return text !== undefined && runSync(this.#mayContain(this.#access.sync, text));
  };

  readonly mayContain = (path: PathLike): Promise<boolean> =>
    this.#later(path, false, (access, text) => this.#mayContain(access, text));

  readonly ignoredBySync = (path: PathLike): IgnoreRule | undefined => {
    const text = this.#textOf(path);
    return text === undefined ? undefined : runSync(this.#ignoredBy(this.#access.sync, text));
  };

  readonly ignoredBy = (path: PathLike): Promise<IgnoreRule | undefined> =>
    this.#later(path, undefined, (access, text) => this.#ignoredBy(access, text));

  async #later<T>(
    path: PathLike,
    otherwise: T,
    ask: (access: Access, text: string) => Steps<T>,
  ): Promise<T> {
    const text = this.#textOf(path);
    if (text === undefined) return otherwise;
    const { errors } = this.#settings;
    return await this.#queue.take(() => {
      const access = this.#access.async;
      return run(handled(ask(access, text), errors, access.io));
    });
  }

  /** Undefined for a path that nothing can have. */
  #textOf(path: PathLike): string | undefined {
    const text = typeof path === "string" ? path : pathText(path, this.#io.backend);
    if (text.length > MAX_PATH_LENGTH || text.includes("\0")) return undefined;
    if (this.#isWindows || isUnicode(text)) return text;
    return isEncodable(text) ? canonical(text) : undefined;
  }

  #lastSeparator(text: string, from: number): number {
    const slash = text.lastIndexOf("/", from);
    return this.#isWindows ? Math.max(slash, text.lastIndexOf("\\", from)) : slash;
  }

  /** Whether a name is neither a dot entry nor a part of a root. */
  #isPlain(name: string, text: string): boolean {
    if (name.length < 3 && (name === "" || name === "." || name === "..")) return false;
    return !(this.#isWindows && (name.includes(":") || /^[\\/]{2}/.test(text)));
  }

  #isDirectory(text: string): boolean {
    return /^\.{0,2}$/.test(text.slice(this.#lastSeparator(text, text.length) + 1));
  }

  #isYielded({ scope, depth }: Place, name: string, isDirectory: boolean): boolean {
    const { minDepth, maxDepth } = this.#settings;
    return depth + 1 >= minDepth && depth < maxDepth &&
      (isDirectory ? this.#takesDirectories : this.#takesOthers) &&
      scope.matches(name, isDirectory, false);
  }

  /** The places of a directory, if they are known or follow from its parent's with no I/O. */
  #placesOf(head: string, climbed: number): readonly Place[] | undefined {
    const { byText, places } = this.#memory;
    const known = byText.get(head);
    if (known !== undefined || head.length < 2 || climbed === DEEPEST) return known;
    if (this.#query.readsFiles || places.isFull) return undefined;
    const cut = this.#lastSeparator(head, head.length - 2) + 1;
    const name = head.slice(cut, -1);
    const parents = this.#isPlain(name, head)
      ? this.#placesOf(head.slice(0, cut), climbed + 1)
      : undefined;
    if (parents === undefined) return undefined;
    const found = places.below(parents, name);
    remember(this.#memory, head, found);
    return found;
  }

  /** The answer, if it takes no I/O and no search for the path's start. */
  #matchesKnown(text: string): boolean | undefined {
    let end = text.length;
    let cut = this.#lastSeparator(text, end) + 1;
    const isDirectory = cut === end;
    if (isDirectory) cut = this.#lastSeparator(text, --end - 1) + 1;
    const name = text.slice(cut, end);
    if (!this.#isPlain(name, text)) return undefined;
    const head = text.slice(0, cut);
    const { latest } = this.#memory;
    if (head !== latest.head || latest.places === undefined) {
      latest.places = this.#placesOf(head, 0);
      latest.head = head;
    }
    const { places } = latest;
    if (places === undefined) return undefined;
    for (let i = 0; i < places.length; i++) {
      if (this.#isYielded(places[i]!, name, isDirectory)) return true;
    }
    return false;
  }

  *#matches(access: Access, text: string): Steps<boolean> {
    const known = this.#matchesKnown(text);
    if (known !== undefined) return known;
    const memory = this.#recall();
    const { places } = memory;
    const walks = this.#walks;
    const asked = this.#routes.parse(text);
    const isDirectory = this.#isDirectory(text);
    const takesStart = isDirectory && this.#takesDirectories && this.#settings.minDepth === 0;
    const parents: Place[] = [];
    let isMatch = false;
    for (const walk of walks.leadingTo(asked)) {
      for (const { start, names } of this.#routes.from(walk.start, asked)) {
        const begun = this.#begin(memory, walk);
        if (names.length === 0 && !(takesStart && begun.isMatch)) continue;
        const place = yield* places.reach(access, start, begun.state, names.slice(0, -1));
        if (!isPlace(place)) continue;
        isMatch ||= names.length === 0 || this.#isYielded(place, names.at(-1)!, isDirectory);
        parents.push(place);
      }
    }
    const cut = this.#lastSeparator(text, text.length - 2) + 1;
    const head = text.slice(0, cut);
    const name = text.slice(cut, isDirectory ? -1 : undefined);
    const isPlain = this.#isPlain(name, text) && name === asked.names.at(-1);
    if (isPlain && !walks.hasStartBelow(this.#routes.parse(head))) {
      remember(memory, head, parents);
    }
    return isMatch;
  }

  *#mayContain(access: Access, text: string): Steps<boolean> {
    const memory = this.#recall();
    const walks = this.#walks;
    const asked = this.#routes.parse(text);
    if (walks.hasStartBelow(asked)) return true;
    for (const walk of walks.leadingTo(asked)) {
      for (const { start, names } of this.#routes.from(walk.start, asked)) {
        const place = yield* memory.places.reach(
          access,
          start,
          this.#begin(memory, walk).state,
          names,
        );
        if (isPlace(place) && place.scope.state.isAlive && place.depth < this.#settings.maxDepth) {
          return true;
        }
      }
    }
    return false;
  }

  *#ignoredBy(access: Access, text: string): Steps<IgnoreRule | undefined> {
    const { places, everything } = this.#recall();
    const asked = this.#routes.parse(text);
    const route = this.#routes.from(CWD, asked).find(({ names }) => !names.includes("..")) ??
      (yield* this.#routeOutside(access, asked));
    const { start, names } = route;
    const place = yield* places.reach(access, start, everything, names.slice(0, -1));
    if (!isPlace(place)) return place ? this.#describe(place) : undefined;
    if (names.length === 0) return undefined;
    const exclusion = places.exclusionOf(place, names.at(-1)!, this.#isDirectory(text));
    return exclusion && this.#describe(exclusion);
  }

  /** Outside `cwd`, rules are sought from the nearest directory that exists. */
  *#routeOutside({ io }: Access, { root, names }: Asked): Steps<Route> {
    const least = names.lastIndexOf("..") + 1;
    const startAt = (length: number): Start => ({ root, names: names.slice(0, length) });
    let length = Math.max(least, Math.min(names.length - 1, DEEPEST));
    while (this.#query.readsFiles && length > least) {
      const path = pathOf(startAt(length), this.#query.cwd, io.backend);
      if (yield* orNothing(io.stat(path, true))) break;
      length--;
    }
    return { start: startAt(length), names: names.slice(length) };
  }

  #describe({ source: { kind, name }, line, rule }: Exclusion): IgnoreRule {
    const source = kind === "file" ? this.#routes.relative(this.#io.anchor.resolve(name)) : name;
    return { source, line, rule };
  }
}
