// Asks ICU's `uconv` what the bytes of a CCSID mean.

import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";

// deno-fmt-ignore
export const SINGLE_BYTE_CCSIDS: readonly number[] = [
  37, 1140, 273, 1141, 277, 1142, 278, 1143, 280, 1144, 284, 1145, 285, 1146, 297, 1147, 500, 1148,
  871, 1149, 870, 1153, 1025, 1154, 1123, 1158, 1112, 1156, 1122, 1157, 1026, 1155, 875, 4971, 420,
  424, 838, 9030, 1160, 1130, 1164, 1132, 290, 1047, 367, 819, 923, 437, 850, 1250, 1251, 1252,
  5123, 858, 912, 5348,
];

export function convert(from: string, to: string, input: Buffer): Buffer {
  // Deno writes all of a child's input before it reads any output, so a pipe would fill and hang.
  const directory = fs.mkdtempSync(`${os.tmpdir()}/dirstream-`);
  try {
    fs.writeFileSync(`${directory}/input`, input);
    const options = ["--callback", "skip", "--no-fallback", `${directory}/input`];
    return execFileSync("uconv", ["-f", from, "-t", to, ...options], { maxBuffer: 1 << 26 });
  } finally {
    fs.rmSync(directory, { recursive: true });
  }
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

/** The text of each code of a mixed CCSID that converts both ways. A code over 255 has two bytes. */
export function icuMixedTable(ccsid: number): Map<number, string> {
  const codes = [...Array(0x10000).keys()].filter((code) =>
    code < 256 ? ![0, 0x0e, 0x0f].includes(code) : code >= 0x4040 && (code & 0xff) >= 0x40
  );
  const bytesOf = (code: number): number[] =>
    code < 256 ? [code] : [0x0e, code >> 8, code & 0xff, 0x0f];
  const text = convert(
    `ibm-${ccsid}`,
    "utf-8",
    Buffer.from(codes.flatMap((code) => [...bytesOf(code), 0])),
  );
  const back = convert("utf-8", `ibm-${ccsid}`, text).toString("latin1").split("\0");
  const texts = text.toString().split("\0");
  if (texts.length !== codes.length + 1) throw new Error(`uconv lost its place in CCSID ${ccsid}`);
  const pairs = codes.map((code, i): [number, string] => [code, texts[i]!])
    .filter(([code], i) => back[i] === String.fromCharCode(...bytesOf(code)));
  return new Map([[0, "\0"], ...pairs]);
}

/** The comment at the top of a file of tables. */
export function generatedHeader(): string {
  const [version] = /ICU [\d.]+/.exec(execFileSync("uconv", ["--version"], { encoding: "utf8" }))!;
  return `// Made by \`deno task generate:ccsids\` from the converters of ${version}. Do not edit.
// The mappings are ICU's: copyright Unicode, Inc. and IBM, under the Unicode License.
`;
}
