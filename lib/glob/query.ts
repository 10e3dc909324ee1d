// The patterns and options of a glob or a matcher: checked, parsed and copied.

import { expectKeys, expectType } from "../core/arguments.ts";
import type { DirBackend } from "../core/backend.ts";
import type { Io } from "../core/backend_calls.ts";
import type { DirError } from "../core/dir_error.ts";
import { encodeName, isEncodable } from "../core/names.ts";
import { pathText } from "../core/path.ts";
import { isWindows } from "../core/path_syntax.ts";
import { ignore } from "../core/twins.ts";
import { warnOnce } from "../stream/slips.ts";
import { Node, State } from "./automaton.ts";
import { type Dialect, globDialect } from "./dialect.ts";
import { GitFiles, type Listener, MAX_RULE_BYTES } from "./git/files.ts";
import { Ignore, type Ignored } from "./ignore.ts";
import type { MatcherOptions } from "./options.ts";
import { parsePatterns, type Pattern, patternList } from "./patterns.ts";
import { type RuleOptions, RuleReader } from "./rule_reader.ts";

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

function ignoreFilesOf({ ignoreFiles }: MatcherOptions, backend: DirBackend): string[] {
  const names = texts("ignoreFiles", ignoreFiles);
  const isPath = (name: string): boolean =>
    /^\.{0,2}$|[/*\0]/.test(name) ||
    (isWindows(backend) ? name.includes("\\") : !isEncodable(name));
  const stray = names.find(isPath);
  if (stray === undefined) return names;
  throw new TypeError(
    `ignoreFiles takes names, such as ".ignore", to read in each directory; '${stray}' is none`,
  );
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

/** One file is looked at from several places, and its failure is told once. */
function once(listener: Listener): Listener {
  const told = new Set<string>();
  return (error) => {
    if (told.has(error.path)) return;
    listener(error);
    if (told.size >= 10_000) told.clear();
    told.add(error.path);
  };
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
  readonly #remark: Listener;
  readonly #ignored: Ignored[] = [];
  readonly #rules: RuleOptions;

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
    };
    const all = patternList("A pattern", patterns);
    this.cwd = pathText(options.cwd ?? ".", backend);
    this.dialect = globDialect(dot, !caseSensitive, backend.ignoresNormalization === true);
    this.patterns = parsePatterns(all.filter((pattern) => !NEGATED.test(pattern)), backend);
    this.report = onError ?? rethrow;
    this.#remark = onError ?? ignore;
    const leaveOut = (name: string, index: number, rule: string, text: string): void => {
      const patterns = parsePatterns([text], backend);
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

  /** Whether rules lie in files, so that judging a directory takes I/O. */
  get readsFiles(): boolean {
    return this.#rules.git !== undefined || this.#rules.ignoreFiles.length > 0;
  }

  /** `storedCwd` is another spelling of `cwd`. */
  ignoreFor({ anchor, backend }: Io, storedCwd?: string): Ignore | undefined {
    if (!this.hasIgnore) return undefined;
    const cwd = anchor.resolve(this.cwd);
    return new Ignore(this.#ignored, this.dialect, [...new Set([cwd, storedCwd ?? cwd])], backend);
  }

  /** `kept` holds on to the files that are read. */
  readerFor(io: Io, kept?: Map<string, Uint8Array>): RuleReader | undefined {
    if (!this.readsFiles && !this.#rules.ignoreRules) return undefined;
    const files = new GitFiles(io, { report: once(this.report), remark: once(this.#remark) }, kept);
    return new RuleReader(files, this.#rules, this.cwd);
  }

  /** The state at a start, for patterns that have lost it, and whether it matches itself. */
  begin(patterns: readonly Pattern[], isCwd: boolean): { state: State; isMatch: boolean } {
    const top = new Node();
    for (const { segments, onlyDirectories } of patterns) {
      top.add(segments, onlyDirectories, 0, this.dialect);
    }
    // As in bash, `**` alone leaves out the directory that it starts in.
    const isMatch = isCwd
      ? patterns.some(({ segments }) => segments.length === 0)
      : top.directoryRank >= 0;
    return { state: new State([top], this.dialect), isMatch };
  }
}
