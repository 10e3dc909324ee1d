// Replays the batches of a watcher, and compares what they add up to with a glob.

import assert from "node:assert/strict";
import process from "node:process";
import { type OpenHints, openHints } from "../backends/hints/choice.ts";
import type { DirError } from "../core/dir_error.ts";
import { glob, type GlobOptions } from "../glob/mod.ts";
import type { Change, ChangedEntry, Watcher, WatchOptions } from "../watch/mod.ts";
import { BatchIterator } from "../watch/watcher.ts";

export function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

function describe({ type, path, depth, stats }: ChangedEntry): string {
  const times = type === "directory" ? "" : ` ${stats.size} ${Math.floor(stats.mtimeMs)}`;
  return `${type} ${path} ${depth}${times}`;
}

export class Mirror {
  /** By relative path. */
  readonly entries: Map<string, ChangedEntry> = new Map();
  /** Each as `"add a/b"`, in batches. */
  readonly batches: string[][] = [];
  readonly errors: DirError[] = [];
  /** How long the consumer takes for each batch. */
  delayMs = 0;
  readonly #patterns: string | string[];
  readonly #options: WatchOptions;
  readonly #watcher: Watcher;
  readonly #consuming: Promise<void>;
  #thrown: { error: unknown } | undefined;

  constructor(patterns: string | string[], options: WatchOptions, open: OpenHints = openHints) {
    const onError = (error: DirError): number => this.errors.push(error);
    this.#patterns = patterns;
    this.#options = options;
    this.#watcher = new BatchIterator(patterns, { onError, ...options }, open);
    this.#consuming = this.#consume().catch((error) => {
      this.#thrown = { error };
    });
  }

  async #consume(): Promise<void> {
    for await (const changes of this.#watcher) {
      assert.ok(changes.length > 0 || this.batches.length === 0, "a later batch is empty");
      for (const change of changes) this.#apply(change);
      this.batches.push(changes.map(({ kind, relativePath }) => `${kind} ${relativePath}`));
      if (this.delayMs > 0) await pause(this.delayMs);
    }
  }

  #apply({ kind, path, relativePath, entry }: Change): void {
    const old = this.entries.get(relativePath);
    assert.equal(old === undefined, kind === "add", `${kind} of ${relativePath}`);
    assert.equal(path, (entry ?? old)!.path);
    if (kind === "change") assert.ok(entry.type === old!.type && !entry.isDirectory, relativePath);
    if (entry) this.entries.set(relativePath, entry);
    else this.entries.delete(relativePath);
  }

  async #wanted(): Promise<string[]> {
    const options = { ...this.#options, stats: true, onError(): void {} } as GlobOptions;
    try {
      const entries = await glob(this.#patterns, options).toArray() as ChangedEntry[];
      return entries.map((it) => `${it.relativePath}: ${describe(it)}`).sort();
    } catch (error) {
      if (!/ENOENT|ENOTDIR/.test((error as DirError).code)) throw error;
      return [];
    }
  }

  /** Waits until the changes so far add up to a new glob. */
  async converges(): Promise<void> {
    const wanted = await this.#wanted();
    const known = (): string[] =>
      [...this.entries].map(([path, entry]) => `${path}: ${describe(entry)}`).sort();
    const isEqual = (): boolean => this.batches.length > 0 && `${known()}` === `${wanted}`;
    for (let tries = 0; tries < 2000 && !this.#thrown && !isEqual(); tries++) await pause(10);
    if (this.#thrown) throw this.#thrown.error;
    assert.deepEqual(known(), wanted);
  }

  /** The changes that follow `change`, once they add up and no more come. */
  async after(change: () => unknown): Promise<string[]> {
    const before = this.batches.length;
    await change();
    await this.converges();
    await pause(80);
    return this.batches.slice(before).flat();
  }

  async end(): Promise<void> {
    await this.#watcher.return();
    await this.#consuming;
    // A runtime closes a watch in the background, and until then Windows keeps its directory.
    if (process.platform === "win32") await pause(500);
    if (this.#thrown) throw this.#thrown.error;
  }
}

/** Runs `body` on a mirror that has had its first batch. */
export async function withMirror(
  mirror: Mirror,
  body: (mirror: Mirror) => Promise<unknown>,
): Promise<void> {
  try {
    await mirror.converges();
    await body(mirror);
  } finally {
    await mirror.end();
  }
}
