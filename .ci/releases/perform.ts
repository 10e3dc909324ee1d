// Makes a generated call on one version, and writes down all that its caller could see.

import type { DirBackend, DirError, WalkEntry, WithStats } from "../../mod.ts";
import type { Api } from "./checkout.ts";
import type { Call } from "./scenarios.ts";

export interface Outcome {
  results: string[];
  /** What `onError` was given. */
  errors: string[];
  thrown: string | undefined;
}

type AnyEntry = WalkEntry & Partial<WithStats>;
type AnyListing = AsyncIterable<AnyEntry> & {
  toArray(): Promise<AnyEntry[]>;
  toPaths(): Promise<string[]>;
};

/** After so many entries, a loop of the forms `break` and `abort` stops. */
const STOP_AFTER = 3;
/** The paths that a matcher is asked about. */
const ASKED = ["a", "a/", "d.js", "a/d.js", "a/b/", "a/b/c", "b/.h/E.js", "../README", "c/a/b"];

const WALK_KEYS = [
  ...["minDepth", "maxDepth", "maxOpen", "types", "prune", "filter", "followRoot", "sort", "stats"],
  ...["sameFileSystem", "postOrder", "breadthFirst", "followSymlinks"],
];
const PATTERN_KEYS = ["dot", "caseSensitive", "ignore", "ignoreFiles", "ignoreRules", "gitignore"];

/** The options that each kind of call takes. */
export const KEYS: Record<Call["kind"], readonly string[]> = {
  walk: WALK_KEYS,
  glob: [...WALK_KEYS, ...PATTERN_KEYS],
  listDir: ["dots", "stats"],
  Dir: ["dots", "stats"],
  opendir: [],
  matcher: [...PATTERN_KEYS, "types", "minDepth", "maxDepth"],
  compat: ["dot", "ignore"],
};

function describeError(error: unknown): string {
  const { name, code, syscall, path } = error as DirError;
  return name === "DirError" ? `${code} ${syscall} ${path}` : name ?? String(error);
}

class Performance implements Outcome {
  readonly results: string[] = [];
  readonly errors: string[] = [];
  thrown: string | undefined;
  readonly #api: Api;
  readonly #call: Call;
  readonly #path: string;
  readonly #patterns: string[];
  readonly #options: Record<string, unknown>;
  readonly #controller = new AbortController();

  constructor(api: Api, call: Call, backend: DirBackend, top: string) {
    const placed = (text: string): string => text.replace(/^R\//, `${top}/`);
    const given = Object.entries(call.options).filter(([key]) => KEYS[call.kind].includes(key));
    const options = Object.fromEntries(given);
    const { prune, filter, sort, ignore } = options;
    if (prune) options.prune = (entry: AnyEntry) => entry.name === prune;
    if (filter) options.filter = (entry: AnyEntry) => entry.name !== filter;
    if (sort === "backwards") options.sort = (a: AnyEntry, b: AnyEntry) => a.name < b.name ? 1 : -1;
    if (ignore) options.ignore = (ignore as string[]).map(placed);
    if (call.form === "abort" && call.kind !== "matcher") options.signal = this.#controller.signal;
    if (call.goesOn && ["walk", "glob", "matcher", "compat"].includes(call.kind)) {
      options.onError = (error: DirError) => this.errors.push(describeError(error));
    }
    this.#api = api;
    this.#call = call;
    this.#path = placed(call.path);
    this.#patterns = call.patterns.map(placed);
    this.#options = { ...options, backend };
  }

  readonly #describe = ({ path, type, depth, parentPath, stats }: AnyEntry): string => {
    const size = stats?.type === "file" ? stats.size : stats?.type;
    const parent = this.#call.lacksParentPath ? "" : ` in ${parentPath}`;
    return `${path} (${type}${parent}, depth ${depth}, stats ${size})`;
  };

  async #consume(given: unknown): Promise<void> {
    const listing = given as AnyListing;
    const { form } = this.#call;
    if (form === "toPaths") this.results.push(...await listing.toPaths());
    else if (form === "toArray") {
      this.results.push(...(await listing.toArray()).map(this.#describe));
    } else {
      for await (const entry of listing) {
        if (this.results.push(this.#describe(entry)) !== STOP_AFTER) continue;
        if (form === "break") break;
        if (form === "abort") this.#controller.abort("the reason");
      }
    }
  }

  walk(): Promise<void> {
    const call = this.#call.isSync ? this.#api.walkSync : this.#api.walk;
    return this.#consume(call(this.#path, this.#options));
  }

  glob(): Promise<void> {
    const call = this.#call.isSync ? this.#api.globSync : this.#api.glob;
    return this.#consume(call(this.#patterns, { ...this.#options, cwd: this.#path }));
  }

  listDir(): Promise<void> {
    const call = this.#call.isSync ? this.#api.listDirSync : this.#api.listDir;
    return this.#consume(call(this.#path, this.#options));
  }

  async Dir(): Promise<void> {
    const dir = await this.#api.Dir.open(this.#path, this.#options);
    try {
      await dir.read();
      const position = await dir.tell();
      for await (const entry of dir) this.results.push(this.#describe(entry as AnyEntry));
      await dir.seek(position);
      this.results.push(`after the seek: ${(await dir.read())?.name}`);
      await dir.rewind();
      this.results.push(`after the rewind: ${(await dir.read())?.name}`);
    } finally {
      await dir.close();
    }
  }

  opendir(): void {
    const { opendir, readdir, closedir, errno } = this.#api;
    errno.value = 0;
    const dir = opendir(this.#path, this.#options);
    for (let entry; dir && (entry = readdir(dir));) {
      this.results.push(`${entry.d_name} ${entry.d_type} ${entry.d_namelen} ${entry.d_reclen}`);
    }
    if (dir) this.results.push(`closedir gave ${closedir(dir)}`);
    this.results.push(`errno is ${errno.value}`);
  }

  async matcher(): Promise<void> {
    const matcher = this.#api.globMatcher(this.#patterns, { ...this.#options, cwd: this.#path });
    const suffix = this.#call.isSync ? "Sync" : "";
    this.results.push(`bases ${[...matcher.bases].sort()}`);
    for (const path of ASKED) {
      for (const question of ["matches", "mayContain", "ignoredBy"] as const) {
        const answer = await matcher[`${question}${suffix}`](path);
        this.results.push(`${question} ${path}: ${JSON.stringify(answer)}`);
      }
    }
  }

  async compat(): Promise<void> {
    const call = this.#call.isSync ? this.#api.compat!.globSync : this.#api.compat!.glob;
    this.results.push(...await call(this.#patterns, { ...this.#options, cwd: this.#path }));
  }
}

/** `top` is the path that `R` stands for. */
export async function perform(
  api: Api,
  call: Call,
  backend: DirBackend,
  top: string,
): Promise<Outcome> {
  const performance = new Performance(api, call, backend, top);
  try {
    await performance[call.kind]();
  } catch (error) {
    performance.thrown = describeError(error);
  }
  const { results, errors, thrown } = performance;
  return { results, errors, thrown };
}
