// Names and contents that a protocol, an encoding or a store of keys is apt to get wrong.

import { encodePath } from "../../lib/core/names.ts";
import { isWindows } from "../../lib/core/path_syntax.ts";
import type { Fixture } from "../fixture.ts";
import type { Random } from "../random.ts";

// deno-fmt-ignore
const PIECES = [
  " ", "  ", ",", ";", "=", "#", "&", "&amp;", "&#10;", "%", "%20", "%2F", "+", "'", "`", "$", "$&",
  "${x}", "{a,b}", "[a]", "(", "!", "@", "~", "-", "--", ".", "..", "^", "_$folder$", "null", "007",
  "1e3", "é", "ß", "İ", "日本", "🙂", "\u00a0", "\u0085", "\u2028", "\u200b", "\ufeff", "\ufffd",
  "\uff5e", ".gz", ".tmp", ".keep",
];
// deno-fmt-ignore
const NOT_ON_WINDOWS = [
  "\n", "\r", "\r\n", "\t", "\x01", "\x1b", "\x7f", "\\", "\\n", "\\x41", '"', "*", "?", ":", "|",
  "<a>", " -> ", "]]>",
];
/** Bytes that are not UTF-8: Latin-1, a sequence that is cut short, and an overlong slash. */
const BYTES = ["\udce9", "\udcff", "\udce6\udc97", "\udcc0\udcaf"];

/** Around the sizes of common buffers and packets. */
const SIZES = [0, 1, 2, 17, 511, 4096, 4097, 32_768, 32_769, 65_536, 70_001, 131_072, 270_001];
const TEXTS = ["a\r\nb\r\n", "\ufeffa\n\n", "\0a\0\0", ".\r\n..\n.\n", " a\t ", "\x1aa", "é€🙂\r"];

/** Whether an `Alphabet` has made a name of text. */
export function isDrawnName(name: string): boolean {
  return /n\d|^é\d/i.test(name);
}

export class Alphabet {
  readonly #random: Random;
  readonly #nameMax: number;
  readonly #isWindows: boolean;
  readonly #pieces: readonly string[];
  readonly #piece: () => string;
  readonly #bytes: () => string;
  readonly #size: () => number;
  readonly #text: () => string;
  #count = 0;

  constructor({ backend, nameMax = 255, ignoresNormalization }: Fixture, random: Random) {
    this.#random = random;
    this.#nameMax = Math.min(nameMax, 255);
    this.#isWindows = isWindows(backend);
    this.#pieces = [
      ...PIECES,
      ...this.#isWindows ? [] : NOT_ON_WINDOWS,
      ...ignoresNormalization ? [] : ["e\u0301"],
    ];
    this.#piece = random.deck(this.#pieces);
    this.#bytes = random.deck(BYTES);
    this.#size = random.deck(SIZES);
    this.#text = random.deck(TEXTS);
  }

  /**
   * A new name. Its number keeps it apart from all others, also on a disk that ignores case. With
   * `sibling` it may begin with that name, which puts the two side by side among sorted keys.
   */
  name(sibling?: string): string {
    const own = `${this.#random.oneIn(2) ? "N" : "n"}${++this.#count}`;
    const start = sibling !== undefined && this.#random.oneIn(3) ? sibling : "";
    // Windows drops dots and spaces at the end.
    const end = this.#isWindows ? "x" : this.#piece();
    const name = start + this.#piece() + own + this.#piece() + end;
    return encodePath(name).length <= this.#nameMax ? name : own;
  }

  /** A name for each piece, which it begins and ends with. */
  everyName(): string[] {
    return this.#pieces.map((it) => `${it}n${++this.#count}${it}${this.#isWindows ? "x" : ""}`);
  }

  nameOfBytes(): string {
    return `b${++this.#count}${this.#bytes()}`;
  }

  longestName(): string {
    const start = `é${++this.#count}`;
    return start + "-".repeat(Math.max(0, this.#nameMax - encodePath(start).length));
  }

  text(): string {
    return this.#text() + this.#text();
  }

  size(): number {
    return this.#size();
  }
}

/** Bytes of every value. No stretch of them repeats at a power of two. */
export function bytesOfSize(size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  for (let i = 0; i < size; i++) bytes[i] = (size + i) % 257;
  return bytes;
}
