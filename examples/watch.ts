// Keeps the set of files that match some patterns, and prints each that comes (+) or goes (-).
// One glob makes the scan, and a matcher with the same options judges each event.
// A change to .git/info/exclude takes effect with the next scan.
// Usage: watch.ts PATTERN...

import fs from "node:fs";
import path from "node:path";
import process from "node:process";
import { printable } from "../mod.ts";
import { glob, globMatcher } from "../lib/glob/mod.ts";
import { complain, print, quit } from "./terminal.ts";

const patterns = process.argv.slice(2);
if (patterns.length === 0) quit("Usage: watch.ts PATTERN...");

const RULE_FILES = [".gitignore", ".ignore"];
const options = {
  gitignore: true,
  ignoreFiles: ".ignore",
  types: ["file"],
  onError: complain,
} as const;
const matcher = globMatcher(patterns, options);
const files = new Set<string>();
const watchers = new Map<string, fs.FSWatcher>();

function note(file: string, isThere: boolean): void {
  if (files.has(file) === isThere) return;
  if (isThere) files.add(file);
  else files.delete(file);
  // Bun's `path` functions lose what is not UTF-8, so that is escaped first.
  const shown = file.split(path.sep).map(printable).join(path.sep);
  print(`${isThere ? "+" : "-"} ${path.relative(".", shown)}`);
}

let timer: ReturnType<typeof setTimeout> | undefined;

/** Falls back on polling. A scan at once could cause the same failure again, without end. */
function scanSoon(): void {
  timer ??= setTimeout(() => {
    timer = undefined;
    inTurn(scan);
  }, 500);
}

/** Watches one directory. A recursive watch would go into node_modules too. */
function watch(directory: string): void {
  if (watchers.has(directory)) return;
  // `fs.watch` cannot be given a path that is not UTF-8, and on Deno it fails if it meets one.
  if (/[\uFFFD\p{Surrogate}]/u.test(directory)) return scanSoon();
  try {
    const watcher = fs.watch(directory, (_, name) => inTurn(() => onEvent(directory, name)));
    watchers.set(directory, watcher.on("error", scanSoon));
  } catch (error) {
    const { code } = error as { code?: string };
    if (code !== "ENOENT" && code !== "ENOTDIR") complain(error as Error);
  }
}

/** The top of the repository, or else the working directory. No rules lie above that. */
function topOfRules(): string {
  for (let up = process.cwd(); up !== path.dirname(up); up = path.dirname(up)) {
    if (fs.existsSync(path.join(up, ".git"))) return up;
  }
  return process.cwd();
}

/** What lies above a base can hold rules, and the base can come and go there. */
function watchAbove(base: string): void {
  const top = topOfRules();
  for (let up = base; up !== top && up.startsWith(top);) {
    up = path.dirname(up);
    watch(up);
  }
}

async function scan(): Promise<void> {
  matcher.forget();
  for (const watcher of watchers.values()) watcher.close();
  watchers.clear();
  for (const base of matcher.bases.map((it) => path.resolve(it))) {
    watchAbove(base);
    watch(base);
  }
  // `prune` sees each directory before it is read, so no change falls between the two.
  const prune = (entry: { path: string }): boolean => {
    watch(path.resolve(entry.path));
    return false;
  };
  const found = new Set(await glob(patterns, { ...options, prune }).toPaths("absolute"));
  for (const file of new Set([...files, ...found])) note(file, found.has(file));
}

async function onEvent(directory: string, name: string | null): Promise<void> {
  if (!name || RULE_FILES.includes(name)) return await scan();
  // An event has U+FFFD for each byte that is not UTF-8, so only a scan finds the true name.
  if (name.includes("\uFFFD")) return scanSoon();
  const file = path.join(directory, name);
  const stats = await fs.promises.lstat(file).catch(() => undefined);
  if (watchers.has(file) || (stats?.isDirectory() && await matcher.mayContain(file))) {
    return await scan();
  }
  note(file, stats?.isFile() === true && await matcher.matches(file));
}

let last = Promise.resolve();

function inTurn(work: () => Promise<void>): void {
  last = last.then(work).catch(complain);
}

inTurn(scan);
