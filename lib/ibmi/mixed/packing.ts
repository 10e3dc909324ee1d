// The form in which a table is stored: its difference from another, as a row of numbers.
//
// A number takes a character for each of its digits in base 45, the lowest first, and its last is
// taken from the upper half of `DIGITS`. A number 4n + k is a step:
//
//   k = 0: the next code has the last character plus the signed n
//   k = 1: the next n codes have the characters that follow the last
//   k = 2: the next n codes stay as they are in the other table
//   k = 3: the next code has the n characters whose numbers follow, or none at all

/** The text of each code. A code over 255 has two bytes. */
export type Mapping = Map<number, string>;

const BASE = 45;
const DIGITS = Array.from({ length: 92 }, (_, i) => String.fromCharCode(35 + i)).filter((it) =>
  !"\\`".includes(it)
).join("");

export function unpack(packed: string, mapping: Mapping): Mapping {
  let at = 0;
  const next = (): number => {
    for (let number = 0, scale = 1;; scale *= BASE) {
      const digit = DIGITS.indexOf(packed[at++]!);
      number += digit % BASE * scale;
      if (digit >= BASE) return number;
    }
  };
  for (let code = 0, point = 0; at < packed.length;) {
    const step = next();
    const n = step >> 2;
    if (step % 4 === 0) {
      mapping.set(code++, String.fromCodePoint(point += n % 2 ? -(n >> 1) - 1 : n >> 1));
    } else if (step % 4 === 1) {
      for (let i = 0; i < n; i++) mapping.set(code++, String.fromCodePoint(++point));
    } else if (step % 4 === 2) code += n;
    else if (n === 0) mapping.delete(code++);
    else mapping.set(code++, String.fromCodePoint(...Array.from({ length: n }, next)));
  }
  return mapping;
}

export function pack(mapping: Mapping, base: Mapping): string {
  const numbers: number[] = [];
  for (let code = 0, point = 0, lastKind = -1; code < 0x10000; code++) {
    const points = Array.from(mapping.get(code) ?? "", (it) => it.codePointAt(0)!);
    const change = points[0]! - point;
    const kind = mapping.get(code) === base.get(code)
      ? 2
      : points.length !== 1
      ? 3
      : Number(change === 1);
    if (kind === 0) numbers.push(4 * (change < 0 ? -2 * change - 1 : 2 * change));
    else if (kind === 3) numbers.push(4 * points.length + 3, ...points);
    else numbers.push(kind === lastKind ? numbers.pop()! + 4 : 4 + kind);
    if (kind < 2) point = points[0]!;
    lastKind = kind;
  }
  const spell = (number: number): string =>
    number < BASE
      ? DIGITS[BASE + number]!
      : DIGITS[number % BASE]! + spell(Math.floor(number / BASE));
  return numbers.map(spell).join("");
}
