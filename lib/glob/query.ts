// The patterns and options of a glob or a matcher: checked, parsed and copied.

import { expectKeys, expectType } from "../core/arguments.ts";
import type { DirBackend } from "../core/backend.ts";
import type { Io } from "../core/backend_calls.ts";
import type { DirError } from "../core/dir_error.ts";
import { encodeName, isEncodable } from "../core/names.ts";
import { pathText } from "../core/path.ts";
import { isWindows, normalize, prefixOf, rootOf, type Syntax } from "../core/path_syntax.ts";
import { warnOnce } from "../stream/warnings.ts";
import { notRelativePath } from "../walk/options.ts";
import { locate } from "../walk/relative_path.ts";
import { Allowance } from "./allowance.ts";
import { AS_TINYGLOBBY, type TinyglobbyOptions } from "./departures.ts";
import { textualIgnore } from "./textual_ignore.ts";
import { pathOf, type Start, startOf } from "./starts.ts";
import { Node } from "./automaton.ts";
import { type Dialect, globDialect } from "./dialect.ts";
import { GitFiles, type Listener, type Listeners, MAX_RULE_BYTES } from "./git/files.ts";
import { AnchoredIgnore, type Ignore, type Ignored } from "./ignore.ts";
import type { MatcherOptions } from "./options.ts";
import { nameOf, parsePatterns, type Pattern, patternList } from "./patterns.ts";
import { type IgnoreFile, type RuleOptions, RuleReader } from "./rule_reader.ts";
import { State } from "./state.ts";

const NEGATED = /^!(?!\()/;

function gitOf({ gitignore }: MatcherOptions): RuleOptions["git"] {
  if (typeof gitignore !== "object" || gitignore === null || Array.isArray(gitignore)) {
    expectType("gitignore", gitignore, "boolean");
    return gitignore ? "local" : undefined;
  }
  expectKeys(gitignore, ["global"]);
  expectType("gitignore.global", gitignore.global, "boolean");
  return gitignore.global ? "global" : "local";
}

function texts(option: string, given: unknown): string[] {
  const list: unknown[] = Array.isArray(given) ? given : given === undefined ? [] : [given];
  if (list.every((it) => typeof it === "string")) return [...list];
  throw new TypeError(`${option} must be a string, or an array of strings`);
}

function ignoreFilesOf({ ignoreFiles }: MatcherOptions, backend: DirBackend): IgnoreFile[] {
  return texts("ignoreFiles", ignoreFiles).map((text): IgnoreFile => {
    const slashed = isWindows(backend) ? text.replaceAll("\\", "/") : text;
    const isFile = !/(?:^|\/)\.{0,2}$|[*\0]/.test(slashed) &&
      (isWindows(backend) || isEncodable(text));
    if (isFile) return { text, isPath: slashed.includes("/") };
    throw new TypeError(
      `ignoreFiles takes a name to read in each directory, such as ".ignore", or the path of one file; '${text}' is neither`,
    );
  });
}

function ignoreRulesOf({ ignoreRules }: MatcherOptions): Uint8Array | undefined {
  const text = texts("ignoreRules", ignoreRules).join("\n");
  const bytes = text.length > MAX_RULE_BYTES ? undefined : encodeName(text, !isEncodable(text));
  if (bytes && bytes.length <= MAX_RULE_BYTES) return text === "" ? undefined : bytes;
  throw new RangeError(`ignoreRules is too long: the limit is ${MAX_RULE_BYTES} bytes`);
}

function warnOfNegation(pattern: string): void {
  warnOnce(
    "negation",
    `'${pattern}' in ignore brings nothing back, and matches a name that starts with "!"; ` +
      "write it in ignoreRules, which has git's syntax",
  );
}

function warnOfOnlyNegations(pattern: string): void {
  warnOnce(
    "only negations",
    `'${pattern}' only leaves paths out, and no pattern takes any in, so nothing matches; put "**" before it`,
  );
}

/** The patterns, with the names of some directories before each. */
function under(names: readonly string[] | undefined, patterns: Pattern[]): Pattern[] {
  if (!names?.length) return patterns;
  return patterns.map((it): Pattern => ({ ...it, segments: [...names, ...it.segments] }));
}

function rethrow(error: DirError): never {
  throw error;
}

export class Query {
  readonly cwd: string;
  readonly dialect: Dialect;
  readonly patterns: readonly Pattern[];
  /** Tells `onError`, or throws. */
  readonly report: Listener;
  /** Tells `onError`, if there is one. */
  readonly notify: Listener;
  readonly #ignored: Ignored[] = [];
  readonly #rules: RuleOptions;
  readonly #departures: TinyglobbyOptions[typeof AS_TINYGLOBBY];
  /** What the parsed patterns take, which their automata come on top of. */
  readonly #parsed = new Allowance("The patterns");

  constructor(
    patterns: string | readonly string[],
    options: MatcherOptions,
    backend: DirBackend,
    onError: Listener | undefined,
  ) {
    const { dot = false, caseSensitive = true } = options;
    expectType("dot", dot, "boolean");
    expectType("caseSensitive", caseSensitive, "boolean");
    this.#rules = {
      git: gitOf(options),
      ignoreFiles: ignoreFilesOf(options, backend),
      ignoreRules: ignoreRulesOf(options),
      folds: !caseSensitive,
      startsAtCwd: AS_TINYGLOBBY in options,
    };
    const all = patternList("A pattern", patterns);
    this.cwd = pathText(options.cwd ?? ".", backend);
    this.dialect = globDialect(dot, !caseSensitive, backend.ignoresNormalization === true);
    this.#departures = (options as TinyglobbyOptions)[AS_TINYGLOBBY];
    const wanted = all.filter((pattern) => !NEGATED.test(pattern));
    this.patterns = under(this.#departures?.base, parsePatterns(wanted, backend, this.#parsed));
    if (all.length > 0 && all.every((pattern) => NEGATED.test(pattern))) {
      warnOfOnlyNegations(all[0]!);
    }
    const base = { path: this.cwd, relativePath: "." };
    this.report = (error) => (onError ?? rethrow)(locate(error, base, backend));
    this.notify = (error) => onError?.(locate(error, base, backend));
    const leaveOut = (name: string, index: number, rule: string, text: string): void => {
      const patterns = parsePatterns([text], backend, this.#parsed);
      this.#ignored.push({ source: { kind: "option", name }, line: index + 1, rule, patterns });
    };
    for (const [index, rule] of patternList("ignore", options.ignore ?? []).entries()) {
      if (NEGATED.test(rule)) warnOfNegation(rule);
      leaveOut("ignore", index, rule, rule);
    }
    for (const [index, rule] of all.entries()) {
      if (NEGATED.test(rule)) leaveOut("patterns", index, rule, rule.slice(1));
    }
  }

  get hasIgnore(): boolean {
    return this.#ignored.length > 0;
  }

  startOf(pattern: Pattern): Start {
    if (!this.#departures) return startOf(pattern);
    const climbs = pattern.segments.map(nameOf).filter((name) => name === "..");
    return { root: "", names: [...climbs, ...this.#departures.base] };
  }

  /** Whether a start is a path for the disk to find, and `ignore` sees it only as it was typed. */
  get takesStartsAsTyped(): boolean {
    return this.#departures !== undefined;
  }

  /** The directories from `cwd` down that the walk passes over, on the way to its start. */
  pathsPassed(syntax: Syntax): string[] {
    let path = this.cwd;
    return (this.#departures?.base ?? []).map((name) => {
      const parent = path;
      path = prefixOf(parent, syntax) + name;
      return parent;
    });
  }

  pathOf(start: Start, syntax: Syntax): string {
    const path = pathOf(start, this.cwd, syntax);
    return this.#departures ? normalize(path, syntax) : path;
  }

  /** Whether a failure to reach `cwd` is thrown, whatever `onError` does. */
  get needsCwd(): boolean {
    return !this.#departures;
  }

  /** Whether rules lie in files, so that judging a directory takes I/O. */
  get readsFiles(): boolean {
    return this.#rules.git !== undefined || this.#rules.ignoreFiles.length > 0;
  }

  get hasRules(): boolean {
    return this.readsFiles || this.#rules.ignoreRules !== undefined;
  }

  /** Refuses what is most likely an entry's `path`. It would skip all, or nothing. */
  checkStartAfter(startAfter: string | undefined, syntax: Syntax): void {
    if (startAfter === undefined || rootOf(startAfter, syntax) === "") return;
    if (this.patterns.some(({ root }) => root !== "")) return;
    throw notRelativePath(startAfter);
  }

  /** `storedCwd` is another spelling of `cwd`. */
  ignoreFor({ anchor, backend }: Io, storedCwd?: string): Ignore | undefined {
    if (!this.hasIgnore) return undefined;
    if (this.#departures) {
      return textualIgnore(this.#ignored, this.dialect, this.#departures);
    }
    const cwd = anchor.resolve(this.cwd);
    return new AnchoredIgnore(
      this.#ignored,
      this.dialect,
      [...new Set([cwd, storedCwd ?? cwd])],
      backend,
    );
  }

  /** `kept` holds on to the files that are read. */
  readerFor(
    io: Io,
    kept?: Map<string, Uint8Array>,
    listeners: Listeners = { report: this.report, notify: this.notify },
  ): RuleReader | undefined {
    if (!this.hasRules) return undefined;
    const files = GitFiles.create(io, listeners, kept);
    return new RuleReader(files, this.#rules, this.cwd);
  }

  /** The state at a start, for patterns that have lost it, and whether it matches itself. */
  begin(patterns: readonly Pattern[], isCwd: boolean): { state: State; isMatch: boolean } {
    const top = new Node();
    const allowance = new Allowance("The patterns", this.#parsed.spent);
    for (const { segments, endsInSlash } of patterns) {
      top.add(segments, endsInSlash, 0, this.dialect, allowance);
    }
    // As in bash, `**` alone leaves out the directory that it starts in.
    const isMatch = isCwd
      ? patterns.some(({ segments }) => segments.length === 0)
      : top.directoryRank >= 0;
    return { state: new State([top], this.dialect), isMatch };
  }
}
