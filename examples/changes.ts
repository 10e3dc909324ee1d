// Prints what has been added (+), changed (~) or removed (-) in a directory since the last run, and
// what could not be read (?).
// Usage: changes.ts STATES [DIRECTORY]
//
// STATES is a file with one line of JSON for each entry. A run writes STATES.partial, and at its end
// renames that. If it is killed, the next run goes on from there, and may repeat a few lines.

import fs from "node:fs";
import path from "node:path";
import process from "node:process";
import { printable } from "../mod.ts";
import { escapeGlob } from "../lib/glob/mod.ts";
import { changesSince, type EntryState } from "../lib/watch/mod.ts";
import { clearProgress, complain, print, progress, quit, SIGNS } from "./terminal.ts";

const [file, cwd = ".", ...rest] = process.argv.slice(2);
if (file === undefined || rest.length > 0) quit("Usage: changes.ts STATES [DIRECTORY]");
const partial = `${file}.partial`;

/** The lines of a file that are whole, with their ends. One that is not there has none. */
function* linesOf(file: string): Generator<string> {
  if (!fs.statSync(file, { throwIfNoEntry: false })) return;
  const fd = fs.openSync(file, "r");
  const bytes = new Uint8Array(65_536);
  const decoder = new TextDecoder();
  try {
    for (let length, text = ""; (length = fs.readSync(fd, bytes)) > 0;) {
      const lines = (text + decoder.decode(bytes.subarray(0, length), { stream: true })).split(
        "\n",
      );
      text = lines.pop()!;
      for (const line of lines) yield `${line}\n`;
    }
  } finally {
    fs.closeSync(fd);
  }
}

function* statesIn(file: string): Generator<EntryState> {
  for (const line of linesOf(file)) yield JSON.parse(line);
}

/** Cuts off the line that a killed run has left unfinished, and gives the last path that it saved. */
function resume(): string | undefined {
  const encoder = new TextEncoder();
  let length = 0;
  let last: string | undefined;
  for (last of linesOf(partial)) length += encoder.encode(last).length;
  if (fs.existsSync(partial)) fs.truncateSync(partial, length);
  return last && JSON.parse(last).path;
}

/** A change is told before its state is saved, so that a kill cannot lose it. */
async function save(lines: string, isLast: boolean): Promise<void> {
  await new Promise((resolve) => process.stdout.write("", resolve));
  const fd = fs.openSync(partial, "a");
  fs.writeFileSync(fd, lines);
  if (isLast) fs.fsyncSync(fd);
  fs.closeSync(fd);
}

async function scan(file: string): Promise<void> {
  const startAfter = resume();
  const ignore = [file, partial].map((it) => escapeGlob(path.resolve(it)));
  const options = { cwd: path.resolve(cwd), dot: true, ignore, startAfter, onError: complain };
  let count = 0;
  let unsaved = "";
  for await (const { kind, relativePath, state } of changesSince(statesIn(file), "**", options)) {
    if (kind !== "same") print(`${SIGNS[kind]} ${printable(relativePath)}`);
    if (state) unsaved += `${JSON.stringify(state)}\n`;
    progress(++count, relativePath);
    if (unsaved.length < 65_536) continue;
    await save(unsaved, false);
    unsaved = "";
  }
  await save(unsaved, true);
  fs.renameSync(partial, file);
  clearProgress();
}

await scan(file).catch((error) => quit(error.message));
