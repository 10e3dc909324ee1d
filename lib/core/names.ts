// Names are bytes. In a string, a byte that is no part of valid UTF-8 is U+DC80 to U+DCFF.

import { isBytes } from "./arguments.ts";

const ESCAPE = 0xdc00;
// With the u flag a surrogate matches only where it is not half of a pair.
const LONE_SURROGATE = /[\ud800-\udfff]/u;
const STRAY_SURROGATE = /[\ud800-\udc7f\udd00-\udfff]/u;

// Cc, Cs, Bidi_Control and the two separators. By name, they would cost each import a millisecond.
// deno-lint-ignore no-control-regex
const UNPRINTABLE = /[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/gu;

/** The length of the valid multi-byte sequence at `at`, or 0. Unicode's table 3-7. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at]!;
  const length = lead < 0xc2 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : lead < 0xf5 ? 4 : 0;
  if (length === 0 || at + length > bytes.length) return 0;
  const second = bytes[at + 1]!;
  if (second < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80)) return 0;
  if (second > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf)) return 0;
  for (let i = 2; i < length; i++) if ((bytes[at + i]! & 0xc0) !== 0x80) return 0;
  return length;
}

/**
 * Turns the bytes of a path or name into a string, losing nothing.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { decodePath } from "@dirstream/dirstream";
 *
 * assert.equal(decodePath(new Uint8Array([0x63, 0x61, 0x66, 0xe9])), "caf\udce9");
 * ```
 */
export function decodePath(bytes: Uint8Array): string {
  if (!isBytes(bytes)) throw new TypeError("decodePath takes a Uint8Array");
  let text = "";
  let points: number[] = [];
  for (let at = 0; at < bytes.length;) {
    let point = bytes[at]!;
    const length = point < 0x80 ? 1 : sequenceLength(bytes, at);
    if (length === 0) point += ESCAPE;
    else if (length > 1) point &= 0x7f >> length;
    for (let i = 1; i < length; i++) point = point << 6 | bytes[at + i]! & 0x3f;
    at += length || 1;
    // Arguments go on the stack, so they go in portions.
    if (points.push(point) === 4096) {
      text += String.fromCodePoint(...points);
      points = [];
    }
  }
  return text + String.fromCodePoint(...points);
}

/** `decodePath` for a text that has one character for each byte. */
export function decodeLatin1(text: string): string {
  try {
    // Both are native, and so quick in a new process too.
    return decodeURIComponent(escape(text));
  } catch {
    return decodePath(Uint8Array.from(text, (character) => character.charCodeAt(0)));
  }
}

/** A text that has one character for each byte. */
export function latin1(bytes: Uint8Array): string {
  let text = "";
  // Arguments go on the stack, so they go in portions.
  for (let at = 0; at < bytes.length; at += 4096) {
    text += String.fromCharCode.apply(null, bytes.subarray(at, at + 4096) as unknown as number[]);
  }
  return text;
}

// deno-lint-ignore no-control-regex
export const NOT_ASCII = /[^\x00-\x7f]/;

/**
 * Turns a path or name back into its exact bytes. Do not pass those to Deno's `node:fs`, which
 * decodes them and can then act on another file. Throws a `TypeError` for a lone surrogate that
 * stands for no byte.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { encodePath } from "@dirstream/dirstream";
 *
 * assert.deepEqual([...encodePath("caf\udce9")], [0x63, 0x61, 0x66, 0xe9]);
 * ```
 */
export function encodePath(path: string): Uint8Array {
  if (typeof path !== "string") throw new TypeError("encodePath takes a string");
  const bytes = new Uint8Array(byteLength(path));
  let at = 0;
  for (let i = 0; i < path.length; i++) {
    const point = path.codePointAt(i)!;
    const width = widthOf(point);
    if (width === 1) {
      bytes[at++] = point;
      continue;
    }
    if (point >= 0xd800 && point <= 0xdfff) {
      throw new TypeError(`'${printable(path)}' holds a lone surrogate that stands for no byte`);
    }
    if (width === 4) i++;
    let shift = 6 * (width - 1);
    bytes[at++] = 0xff00 >> width | point >> shift;
    while (shift > 0) bytes[at++] = 0x80 | point >> (shift -= 6) & 0x3f;
  }
  return bytes;
}

function widthOf(point: number): number {
  if (point < 0x80 || (point >= ESCAPE + 0x80 && point <= ESCAPE + 0xff)) return 1;
  return point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
}

/**
 * `encodePath` for a name that a backend gave. A Windows name may hold any lone surrogate, which
 * becomes the three bytes that WTF-8 has for it.
 */
export function encodeName(name: string, isUtf16: boolean): Uint8Array {
  if (!isUtf16 || isUnicode(name)) return encodePath(name);
  return Uint8Array.from([...name].flatMap((character) => {
    if (isUnicode(character)) return [...encodePath(character)];
    const unit = character.charCodeAt(0);
    return [0xed, 0x80 | unit >> 6 & 0x3f, 0x80 | unit & 0x3f];
  }));
}

/** The inverse of `encodeName`. */
export function decodeName(bytes: Uint8Array, isUtf16: boolean): string {
  const text = decodePath(bytes);
  return !isUtf16 ? text : text.replace(
    /\udced([\udca0-\udcbf])([\udc80-\udcbf])/g,
    (_, high: string, low: string) =>
      String.fromCharCode(0xd000 | (high.charCodeAt(0) & 0x3f) << 6 | low.charCodeAt(0) & 0x3f),
  );
}

/** The length of `encodePath(path)`. */
export function byteLength(path: string): number {
  let length = 0;
  for (let i = 0; i < path.length; i++) {
    const width = widthOf(path.codePointAt(i)!);
    if (width === 4) i++;
    length += width;
  }
  return length;
}

/** The length of Linux's directory record for a name: 19 bytes, it and a NUL, rounded up to 8. */
export function linuxRecordLength(name: string): number {
  return byteLength(name) + 27 & ~7;
}

/** Whether a string can go to an API that speaks UTF-8. */
export function isUnicode(path: string): boolean {
  return !LONE_SURROGATE.test(path);
}

/** Whether `encodePath` takes a string. */
export function isEncodable(path: string): boolean {
  return !STRAY_SURROGATE.test(path);
}

/**
 * Orders two names by their bytes, as `strcmp` does. This is the order of `sort: true`. To merge two
 * sorted walks, compare their paths with it name by name.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { compareNames } from "@dirstream/dirstream";
 *
 * assert.deepEqual(["b", "é", "B"].sort(compareNames), ["B", "b", "é"]);
 * ```
 */
export function compareNames(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    if (x === y) continue;
    // Below the surrogates, UTF-16 and UTF-8 sort alike.
    if ((x < 0xd800 && y < 0xd800) || !isEncodable(a) || !isEncodable(b)) return x - y;
    return compareBytes(encodePath(a), encodePath(b));
  }
  return a.length - b.length;
}

export function compareBytes(left: Uint8Array, right: Uint8Array): number {
  const at = left.findIndex((byte, index) => byte !== right[index]);
  return at < 0 ? left.length - right.length : left[at]! - (right[at] ?? -1);
}

/**
 * Makes a name safe to print. Control characters, direction overrides and bytes that are not
 * UTF-8 become backslash escapes.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { printable } from "@dirstream/dirstream";
 *
 * assert.equal(printable("caf\udce9\n"), "caf\\xe9\\x0a");
 * ```
 */
export function printable(name: string): string {
  return name.replace(UNPRINTABLE, (character) => {
    const unit = character.charCodeAt(0);
    return widthOf(unit) === 1
      ? `\\x${(unit & 0xff).toString(16).padStart(2, "0")}`
      : `\\u${unit.toString(16).padStart(4, "0")}`;
  });
}
