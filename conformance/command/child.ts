// Runs the rows in a child process. If that dies or hangs, the case that it was in has failed, and
// another process goes on with the next.

import { spawn } from "node:child_process";
import process from "node:process";
import type { Result } from "../run.ts";
import { type Opening, type Planned, RESUME } from "./worker.ts";

/** A case in which no call has ended for this long has hung. */
const LONGEST_WAIT_MS = 120_000;
/** A runtime may die of what a row exhausts, which says nothing of the backend. */
const TRIES_WHEN_EXHAUSTED = 3;
const LONGEST_COMPLAINT = 600;

/** A mistake in how the command was called. */
export class UsageError extends Error {}

interface Life {
  readonly opening: Opening | undefined;
  readonly results: Result[];
  /** How the process ended, unless it ended well. */
  readonly death: string | undefined;
  readonly hasHung: boolean;
}

function parsed(line: string): object | undefined {
  try {
    return /^\{"(?:plan|misuse|busy|id)":/.test(line) ? JSON.parse(line) : undefined;
  } catch {
    return undefined;
  }
}

function live(
  [program, ...args]: readonly string[],
  done: number,
  patience: number,
): Promise<Life> {
  const env = { ...process.env, [RESUME]: String(done) };
  const child = spawn(program!, args, { env, stdio: ["ignore", "pipe", "pipe"] });
  const messages: object[] = [];
  let rest = "", complaint = "", hasHung = false;
  const startTimer = (): ReturnType<typeof setTimeout> =>
    setTimeout(() => {
      hasHung = true;
      child.kill("SIGKILL");
    }, patience);
  let timer = startTimer();
  child.stdout.setEncoding("utf8").on("data", (text: string) => {
    const lines = (rest + text).split("\n");
    rest = lines.pop()!;
    for (const message of lines.flatMap((line) => parsed(line) ?? [])) {
      if (!("busy" in message)) messages.push(message);
      complaint = "";
      clearTimeout(timer);
      timer = startTimer();
    }
  });
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    complaint = (complaint + text).slice(0, LONGEST_COMPLAINT);
  });
  return new Promise((resolve) => {
    const end = (status: unknown): void => {
      clearTimeout(timer);
      const [opening, ...results] = messages as [Opening?, ...Result[]];
      const how = hasHung ? `it hung for ${patience / 1000} s` : `it ended with ${status}`;
      resolve({
        opening,
        results,
        hasHung,
        death: status === 0 ? undefined : `${how}: ${complaint.trim()}`,
      });
    };
    child.on("error", (error) => end(error.message));
    child.on("close", (code, signal) => end(signal ?? code));
  });
}

function failed({ backend, id, mode }: Planned, actual: string): Result {
  const failure = { check: "the process lives", expected: "a result", actual };
  return { id, backend, mode, status: "failed", notes: [], failure };
}

/** Gives a result for every case that the command plans. */
export async function runInChildren(
  command: readonly string[],
  patience: number = LONGEST_WAIT_MS,
): Promise<Result[]> {
  const all: Result[] = [];
  for (let tries = 1;; tries++) {
    const { opening, results, death, hasHung } = await live(command, all.length, patience);
    if (opening === undefined) {
      throw new Error(`${command[0]} did not begin, and ${death ?? "it ended"}`);
    }
    if ("misuse" in opening) throw new UsageError(opening.misuse);
    all.push(...results);
    // A process that fails after its last case has not passed that case.
    if (death !== undefined && all.length === opening.plan.length) all.pop();
    const next = opening.plan[all.length];
    if (next === undefined) return all;
    if (next.exhausts && tries < TRIES_WHEN_EXHAUSTED && !hasHung) continue;
    all.push(failed(next, death ?? "it ended with a promise that never settled"));
    if (all.length === opening.plan.length) return all;
    tries = 0;
  }
}
