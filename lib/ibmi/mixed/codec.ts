// A mixed set has single bytes, and runs of double bytes between a shift-out and a shift-in.

import { allocate, type ExactCodec } from "../codecs.ts";
import type { Mapping } from "./packing.ts";

const SHIFT_OUT = 0x0e, SHIFT_IN = 0x0f;

export function mixedCodec(mapping: Mapping): ExactCodec {
  const codeOf = new Int32Array(0x10000).fill(-1);
  /** Texts of two UTF-16 units: a character past the first plane, or a letter with a mark. */
  const pairs = new Map<number, number>();
  const startsPair = new Uint8Array(0x10000);
  for (const [code, text] of mapping) {
    if (text.length === 1) codeOf[text.charCodeAt(0)] = code;
    else {
      pairs.set(text.charCodeAt(0) << 16 | text.charCodeAt(1), code);
      startsPair[text.charCodeAt(0)] = 1;
    }
  }
  let scratch = new Uint8Array(1024);

  /** Converts into `scratch`. Gives the length, or -1. */
  function convert(text: string): number {
    if (scratch.length < 4 * text.length) scratch = new Uint8Array(4 * text.length);
    let length = 0, isShifted = false;
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      const pair = startsPair[unit] ? pairs.get(unit << 16 | text.charCodeAt(i + 1)) : undefined;
      const code = pair === undefined ? codeOf[unit]! : (i++, pair);
      if (code < 0) return -1;
      if (code > 0xff !== isShifted) {
        isShifted = !isShifted;
        scratch[length++] = isShifted ? SHIFT_OUT : SHIFT_IN;
      }
      if (isShifted) scratch[length++] = code >> 8;
      scratch[length++] = code;
    }
    if (isShifted) scratch[length++] = SHIFT_IN;
    return length;
  }

  return {
    expresses: (text) => convert(text) >= 0,
    encode(text: string): Uint8Array | null {
      const length = convert(text);
      if (length < 0) return null;
      const bytes = allocate(length);
      for (let i = 0; i < length; i++) bytes[i] = scratch[i]!;
      return bytes;
    },
    // Joining two paths leaves a shift-in next to a shift-out, so needless shifts are allowed.
    decode(bytes: Uint8Array): string | null {
      let text = "", isShifted = false;
      for (let at = 0; at < bytes.length;) {
        const byte = bytes[at++]!;
        if (byte === SHIFT_OUT || byte === SHIFT_IN) {
          isShifted = byte === SHIFT_OUT;
          continue;
        }
        const piece = isShifted && byte === 0
          ? undefined
          : mapping.get(isShifted ? byte << 8 | bytes[at++]! : byte);
        if (piece === undefined) return null;
        text += piece;
      }
      return isShifted ? null : text;
    },
  };
}
