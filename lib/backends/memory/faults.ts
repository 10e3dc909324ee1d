import { expectCount, expectType } from "../../core/arguments.ts";
import { fault } from "../../core/dir_error.ts";
import { type ErrorCode, isErrorCode } from "../../core/error_codes.ts";

const CALLS = ["opendir", "readdir", "rewinddir", "closedir", "stat", "read"] as const;

/** A failure to inject. */
export interface FaultRule {
  /**
   * The call that fails. `"readdir"` stands for every way to read a directory, `"read"` for every
   * way to read a file, and `"stat"` also for lstat.
   */
  call: "opendir" | "readdir" | "rewinddir" | "closedir" | "stat" | "read";
  /** The errno that it fails with. */
  code: ErrorCode;
  /** The object that it fails on, by any path that leads there. Default: every object. */
  path?: string;
  /** How many calls succeed first. For `"readdir"`: how many entries besides the dots. Default: 0. */
  after?: number;
  /** How many calls fail. Default: all, until the rule is withdrawn. */
  times?: number;
}

/** The rules in force. `isAt` tells whether a rule's path leads to the object of a call. */
export class Faults {
  readonly #rules = new Set<FaultRule & { after: number; times: number }>();

  add(rule: FaultRule): () => void {
    const { call, code, path, after = 0, times = Infinity } = rule;
    if (!CALLS.includes(call)) {
      throw new TypeError(`call must be one of ${CALLS.join(", ")}, not ${call}`);
    }
    if (!isErrorCode(code)) throw new TypeError(`code must be an errno name, not ${code}`);
    expectType("path", path, "string");
    expectCount("after", after, 0);
    expectCount("times", times, 1);
    const copy = { ...rule, after, times };
    this.#rules.add(copy);
    return () => {
      this.#rules.delete(copy);
    };
  }

  /**
   * Throws if the call must fail. Otherwise runs `work`, which gets the most entries that it may
   * read, and gives how many it did.
   */
  check(
    call: FaultRule["call"],
    isAt: (path: string) => boolean,
    work: (most: number) => number = () => 1,
  ): void {
    const rules = [...this.#rules].filter((rule) =>
      rule.call === call && (rule.path === undefined || isAt(rule.path))
    );
    const due = rules.find((rule) => rule.after === 0);
    if (due) {
      if (--due.times === 0) this.#rules.delete(due);
      throw fault(due.code);
    }
    const done = work(Math.min(...rules.map((rule) => rule.after)));
    for (const rule of rules) rule.after -= done;
  }
}
