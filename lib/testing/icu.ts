// Asks ICU's `uconv` what the bytes of a single-byte CCSID mean.

import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";

// deno-fmt-ignore
export const SINGLE_BYTE_CCSIDS: readonly number[] = [
  37, 1140, 273, 1141, 277, 1142, 278, 1143, 280, 1144, 284, 1145, 285, 1146, 297, 1147, 500, 1148,
  871, 1149, 870, 1153, 1025, 1154, 1123, 1158, 1112, 1156, 1122, 1157, 1026, 1155, 875, 4971, 420,
  424, 838, 9030, 1160, 1130, 1164, 1132, 290, 1047, 367, 819, 923, 437, 850, 1250, 1251, 1252,
];

function convert(from: string, to: string, input: Buffer): Buffer {
  const options = ["--callback", "skip", "--no-fallback"];
  return execFileSync("uconv", ["-f", from, "-t", to, ...options], { input });
}

/** The character of each byte, or U+FFFF where the byte does not convert both ways. */
export function icuTable(ccsid: number): string {
  // ICU's ibm-1250 to ibm-1252 are from before the euro.
  const name = ccsid >= 1250 && ccsid <= 1252 ? `windows-${ccsid}` : `ibm-${ccsid}`;
  // Byte 0 is NUL in every set, so it can mark off what each other byte gives.
  const bytes = Buffer.from([...Array(255).keys()].flatMap((index) => [index + 1, 0]));
  const text = convert(name, "utf-8", bytes);
  const back = convert("utf-8", name, text).toString("latin1").split("\0");
  const characters = text.toString().split("\0").slice(0, 255);
  return "\0" + characters
    .map((character, i) => back[i] === String.fromCharCode(i + 1) ? character : "\uffff")
    .join("");
}
