// Finds names that are not valid UTF-8, and shows what each says in a legacy encoding.

import { isUtf8 } from "node:buffer";
import process from "node:process";
import { parseArgs } from "node:util";
import { type DirError, printable, walk } from "../mod.ts";
import { clearProgress, complain, parsed, print, progress } from "./terminal.ts";

const USAGE = "Usage: find_non_utf8.ts [--encoding windows-1252|shift_jis|koi8-r|…] [DIRECTORY...]";
const { values, positionals } = parsed(USAGE, () =>
  parseArgs({
    args: process.argv.slice(2),
    allowPositionals: true,
    options: { encoding: { type: "string", short: "e", default: "windows-1252" } },
  }));
const decoder = parsed(USAGE, () => new TextDecoder(values.encoding, { fatal: true }));

function reading(bytes: Uint8Array): string {
  try {
    return printable(decoder.decode(bytes));
  } catch {
    return `(not ${decoder.encoding} either)`;
  }
}

let seen = 0;
for (const root of positionals.length > 0 ? positionals : ["."]) {
  try {
    for await (const { path, nameBytes } of walk(root, { onError: complain })) {
      progress(++seen, path);
      if (!isUtf8(nameBytes)) print(`${printable(path)}\t${reading(nameBytes)}`);
    }
  } catch (error) {
    complain(error as DirError);
  }
}
clearProgress();
