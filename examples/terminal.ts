// What the examples share: a line of progress, and how they tell of trouble.

import process from "node:process";
import { lastError, printable } from "../mod.ts";

/** How each kind of change is shown. */
export const SIGNS = { add: "+", change: "~", remove: "-", unknown: "?" };

const REDRAW_MS = 100;
let drawnAt = performance.now();
let isDrawn = false;

/** Shows how far the work is, on a terminal only, and only once it has taken a while. */
export function progress(count: number, path: string, isSlow = false): void {
  if (
    (count % 64 !== 0 && !isSlow) || !process.stderr.isTTY ||
    performance.now() - drawnAt < REDRAW_MS
  ) return;
  // Wrapping is switched off for the line, so that the next one can replace it.
  process.stderr.write(`\r\x1b[K\x1b[?7l${count} entries  ${printable(path)}\x1b[?7h`);
  drawnAt = performance.now();
  isDrawn = true;
}

export function clearProgress(): void {
  if (isDrawn) process.stderr.write("\r\x1b[K");
  isDrawn = false;
}

export function print(line: string): void {
  clearProgress();
  console.log("%s", line);
}

/** Tells of a failure, by default the one behind `errno`. The program goes on, and exits with 2. */
export function complain(error: Error | undefined = lastError()): void {
  clearProgress();
  console.error("%s", error?.message);
  process.exitCode = 2;
}

export function quit(message: string): never {
  complain(new Error(message));
  process.exit();
}

/** Gives what `parse` gives, or quits with its error and the usage. */
export function parsed<T>(usage: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    quit(`${(error as Error).message}\n${usage}`);
  }
}
