// One run of a sequence: a fixture, and the model of what it holds.

import type { DirHandle } from "../../lib/core/backend.ts";
import { ignore } from "../../lib/core/steps.ts";
import type { Context } from "../row.ts";
import { type Inode, Tree } from "./tree.ts";

/** One line of a sequence. If the lines that it needs were left out, it does nothing. */
export interface Step {
  /** The calls that it makes, as a person would replay them. */
  readonly text: string;
  /** Questions that follow each other with the same number are asked at once in an async run. */
  readonly round?: number;
  run(trial: Trial): Promise<void>;
  /** Makes the step anew, with each of its arguments passed through `change`. */
  remake?(change: (argument: unknown) => unknown): Step;
}

/** A handle that stays open while the tree changes. */
export interface Stream {
  readonly path: string;
  readonly handle: DirHandle;
  readonly directory: Inode;
  /** The names that have been there since the open or the rewind. Each must come once. */
  untouched: Set<string>;
  /** The names that have come or gone since then. Each may come. */
  touched: Set<string>;
  given: Set<string>;
  isAtEnd: boolean;
}

export class Trial {
  readonly context: Context;
  readonly tree: Tree = new Tree();
  /** By the name that the sequence gives them. */
  readonly streams: Map<string, Stream> = new Map();
  /** By what tells objects apart, the last one that the backend gave it to. */
  readonly owners: Map<string, Inode> = new Map();
  /** What was left out, and why. */
  readonly notes: Set<string> = new Set();
  /** Whether the fixture can move and remove a link itself. */
  movesLinks = true;

  constructor(context: Context) {
    this.context = context;
  }

  /** The path that the backend and the fixture get. */
  whole(path: string): string {
    return path === "" ? this.context.fixture.root : this.context.at(path);
  }

  /** Closes what a failure has left open. */
  async abandon(): Promise<void> {
    for (const { handle } of this.streams.values()) await handle.close().catch(ignore);
  }
}

/** A string as JavaScript source, with all that cannot be seen as escapes. */
export function quoted(text: string): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(/[\x7f-\xa0\u0301\u200b\u2028\ufeff]/g, escape);
}
