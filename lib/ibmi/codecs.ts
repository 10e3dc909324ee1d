// Converts between text and the bytes of a CCSID. Nothing is ever substituted: what does not
// convert both ways does not convert.

import { decodePath, encodePath, isUnicode } from "../core/names.ts";
import { TABLES } from "./ccsid_tables.ts";

/** Converts text to and from one CCSID. If it cannot, it returns null or throws. */
export interface Codec {
  /** Converts text to bytes. */
  encode(text: string): Uint8Array | null;
  /** Converts bytes to text. */
  decode(bytes: Uint8Array): string | null;
}

/** A codec whose results are known to convert back. */
export interface ExactCodec extends Codec {
  /** Whether `encode` can convert a text. */
  expresses(text: string): boolean;
}

const UNMAPPED = 0xffff;

const POOL_BYTES = 8192;
let pool = new ArrayBuffer(0);
let pooled = 0;

/** As with `Buffer`, short arrays share a buffer: one each would cost more than the listing. */
export function allocate(length: number): Uint8Array {
  if (length === 0 || length > POOL_BYTES / 8) return new Uint8Array(length);
  if (pooled + length > pool.byteLength) [pool, pooled] = [new ArrayBuffer(POOL_BYTES), 0];
  return new Uint8Array(pool, (pooled += length) - length, length);
}

function tableOf(ccsid: number): number[] {
  if (ccsid === 0) return [...Array(256).keys()];
  const [base, runs] = TABLES[ccsid]!;
  const table = tableOf(base);
  for (const [first, run] of Object.entries(runs)) {
    for (let i = 0; i < run.length; i++) table[Number(first) + i] = run.charCodeAt(i);
  }
  return table;
}

function textOf(units: ArrayLike<number>): string {
  let text = "";
  for (let i = 0; i < units.length; i++) text += String.fromCharCode(units[i]!);
  return text;
}

function singleByte(ccsid: number): ExactCodec {
  const table = tableOf(ccsid);
  const byteOf = new Int16Array(0x10000).fill(-1);
  for (const [byte, unit] of table.entries()) if (unit !== UNMAPPED) byteOf[unit] = byte;
  return {
    expresses(text: string): boolean {
      let seen = 0;
      for (let i = 0; i < text.length; i++) seen |= byteOf[text.charCodeAt(i)]!;
      return seen >= 0;
    },
    encode(text: string): Uint8Array | null {
      const bytes = allocate(text.length);
      let seen = 0;
      for (let i = 0; i < text.length; i++) seen |= bytes[i] = byteOf[text.charCodeAt(i)]!;
      return seen < 0 ? null : bytes;
    },
    decode(bytes: Uint8Array): string | null {
      const units = Uint16Array.from(bytes, (byte) => table[byte]!);
      return units.includes(UNMAPPED) ? null : textOf(units);
    },
  };
}

const UTF8: ExactCodec = {
  expresses: isUnicode,
  encode: (text) => isUnicode(text) ? encodePath(text) : null,
  decode(bytes: Uint8Array): string | null {
    const text = decodePath(bytes);
    return isUnicode(text) ? text : null;
  },
};

function doubleByte(expresses: (text: string) => boolean): ExactCodec {
  return {
    expresses,
    encode(text: string): Uint8Array | null {
      if (!expresses(text)) return null;
      const bytes = allocate(2 * text.length);
      for (let i = 0; i < text.length; i++) {
        bytes[2 * i] = text.charCodeAt(i) >> 8;
        bytes[2 * i + 1] = text.charCodeAt(i);
      }
      return bytes;
    },
    decode(bytes: Uint8Array): string | null {
      const units = new Uint16Array(bytes.length >> 1)
        .map((_, i) => bytes[2 * i]! << 8 | bytes[2 * i + 1]!);
      const text = textOf(units);
      return bytes.length % 2 === 0 && expresses(text) ? text : null;
    },
  };
}

const codecs = new Map<number, ExactCodec>([
  [1208, UTF8],
  [1200, doubleByte(isUnicode)],
  // UCS-2 has no surrogate pairs.
  [13488, doubleByte((text) => !/[\ud800-\udfff]/.test(text))],
]);
/** Codecs that are made on first use, besides the single-byte ones. */
const provided = new Map<number, () => ExactCodec>();
/** Built-in CCSIDs that `registerCodec` may replace, because programs have their own for them. */
const replaceable = new Set([858, 912, 5123, 5348]);

/** The CCSIDs of `./ibmi/mixed`. */
export const MIXED_CCSIDS: readonly number[] = [930, 933, 935, 937, 939, 1388, 1399, 5026, 5035];

/** Adds a codec that needs no checking. One that a program registers goes before it. */
export function provideCodec(ccsid: number, make: () => ExactCodec): void {
  provided.set(ccsid, make);
  replaceable.add(ccsid);
}

export function findCodec(ccsid: number): ExactCodec | undefined {
  if (!codecs.has(ccsid) && Number.isInteger(ccsid) && ccsid in TABLES) {
    codecs.set(ccsid, singleByte(ccsid));
  }
  if (!codecs.has(ccsid) && provided.has(ccsid)) codecs.set(ccsid, provided.get(ccsid)!());
  return codecs.get(ccsid);
}

export function unknownCcsid(ccsid: unknown): string {
  if (MIXED_CCSIDS.includes(ccsid as number)) {
    return `CCSID ${ccsid} needs import "@dirstream/dirstream/ibmi/mixed"`;
  }
  return `CCSID ${String(ccsid)} is unknown; registerCodec can add one`;
}

/**
 * The codec of a CCSID. Throws a `RangeError` for an unknown one.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { codecFor } from "@dirstream/dirstream/ibmi";
 *
 * assert.deepEqual(codecFor(37).encode("/A"), new Uint8Array([0x61, 0xc1]));
 * assert.equal(codecFor(37).encode("€"), null);
 * ```
 */
export function codecFor(ccsid: number): Codec {
  const codec = findCodec(ccsid);
  if (!codec) throw new RangeError(unknownCcsid(ccsid));
  return codec;
}

/** The CCSIDs that have a codec, in ascending order. */
export function knownCcsids(): number[] {
  const all = new Set([...Object.keys(TABLES).map(Number), ...codecs.keys(), ...provided.keys()]);
  return [...all].sort((a, b) => a - b);
}

/**
 * Adds a codec for a CCSID that is not built in. Each result is converted back, and rejected if
 * it differs, so a codec that substitutes characters cannot change a name.
 */
export function registerCodec(ccsid: number, codec: Codec): void {
  if (!Number.isInteger(ccsid) || ccsid < 1 || ccsid > 65533) {
    throw new RangeError(`A CCSID must be from 1 to 65533, not ${ccsid}`);
  }
  if (!replaceable.has(ccsid) && findCodec(ccsid)) {
    throw new RangeError(`CCSID ${ccsid} is built in`);
  }
  if (typeof codec?.encode !== "function" || typeof codec.decode !== "function") {
    throw new TypeError("A codec must have the methods encode and decode");
  }
  const encode = (text: string): Uint8Array | null =>
    orNull(() => {
      const bytes = codec.encode(text);
      return bytes && codec.decode(bytes) === text ? Uint8Array.from(bytes) : null;
    });
  const decode = (bytes: Uint8Array): string | null =>
    orNull(() => {
      const text = codec.decode(bytes);
      return text !== null && String(encode(text)) === bytes.join() ? text : null;
    });
  replaceable.add(ccsid);
  codecs.set(ccsid, { encode, decode, expresses: (text) => encode(text) !== null });
}

function orNull<T>(convert: () => T): T | null {
  try {
    return convert();
  } catch {
    return null;
  }
}
