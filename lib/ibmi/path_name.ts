// Qlg_Path_Name_T as an object, and what makes one well formed.

import { isBytes } from "../core/arguments.ts";
import { DirError } from "../core/dir_error.ts";
import { codecFor, type ExactCodec, findCodec, unknownCcsid } from "./codecs.ts";
import { expectId, isId, jobDefaultCcsid } from "./job.ts";

/** The path is in the structure, and the delimiter is one byte. */
export const QLG_CHAR_SINGLE = 0;
/** The structure points to the path, and the delimiter is one byte. */
export const QLG_PTR_SINGLE = 1;
/** The path is in the structure, and the delimiter is two bytes. */
export const QLG_CHAR_DOUBLE = 2;
/** The structure points to the path, and the delimiter is two bytes. */
export const QLG_PTR_DOUBLE = 3;

/** `Qlg_Path_Name_T`: a path or a name, with its national language. `String()` gives `text`. */
export interface QlgPathName {
  /** The CCSID of `bytes`. 0 is the job's default CCSID. */
  readonly ccsid: number;
  /** The country or region, in two letters. If it is empty, the job's is used. */
  readonly countryId: string;
  /** The language, in three letters. If it is empty, the job's is used. */
  readonly languageId: string;
  /** One of the four `QLG_` constants. */
  readonly pathType: number;
  /** The character between the components. */
  readonly delimiter: string;
  /** The path as text. */
  readonly text: string;
  /** The path alone, in its CCSID, with no terminator. */
  readonly bytes: Uint8Array;
}

/** The options of {@linkcode qlgPathName}. */
export interface QlgPathNameOptions {
  /** The CCSID of the path, and of the names that its stream gives. 0 is the job's default. */
  ccsid: number;
  /** The country or region, in two letters. Default: the job's. */
  countryId?: string | undefined;
  /** The language, in three letters. Default: the job's. */
  languageId?: string | undefined;
  /**
   * The character between the components.
   * @default {"/"}
   */
  delimiter?: string | undefined;
}

/**
 * Makes a path structure, from text or from bytes in the CCSID. Throws a `RangeError` for an
 * unknown CCSID, and a `DirError` with ECONVERT for a path that the CCSID cannot express.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { qlgPathName } from "@dirstream/dirstream/ibmi";
 *
 * assert.deepEqual([...qlgPathName("/home", { ccsid: 37 }).bytes], [0x61, 0x88, 0x96, 0x94, 0x85]);
 * ```
 */
export function qlgPathName(path: string | Uint8Array, options: QlgPathNameOptions): QlgPathName {
  if (typeof path !== "string" && !isBytes(path)) {
    throw new TypeError("A path must be a string or a Uint8Array");
  }
  if (typeof options?.ccsid !== "number") throw new TypeError("The options must have a ccsid");
  const { ccsid, countryId = "", languageId = "", delimiter = "/" } = options;
  const codec = codecFor(ccsid === 0 ? jobDefaultCcsid() : ccsid);
  if (countryId !== "") expectId("countryId", countryId, 2);
  if (languageId !== "") expectId("languageId", languageId, 3);
  const width = delimiter.length === 1 ? codec.encode(delimiter)?.length : undefined;
  if (width !== 1 && width !== 2) {
    throw new RangeError(`delimiter must be a character of one or two bytes in CCSID ${ccsid}`);
  }
  const bytes = typeof path === "string" ? codec.encode(path) : Uint8Array.from(path);
  const text = typeof path === "string" ? path : codec.decode(path);
  if (bytes === null || text === null) throw unconvertible("qlgPathName", path, ccsid);
  const pathType = width === 1 ? QLG_CHAR_SINGLE : QLG_CHAR_DOUBLE;
  return printing({ ccsid, countryId, languageId, pathType, delimiter, text, bytes });
}

const PRINTS = {
  value(this: QlgPathName): string {
    return this.text;
  },
};

/** Lets a structure stand in a template or for a `%s`, as its text. It stays plain data. */
export function printing(name: QlgPathName): QlgPathName {
  return Object.defineProperty(name, "toString", PRINTS);
}

export function unconvertible(syscall: string, path: string | Uint8Array, ccsid: number): DirError {
  const hex = (bytes: Uint8Array): string =>
    Array.from(bytes.subarray(0, 200), (byte) => byte.toString(16).padStart(2, "0")).join(" ");
  return new DirError("ECONVERT", {
    syscall,
    path: typeof path === "string" ? path : `<${hex(path)}>`,
    detail: `the path is not valid in CCSID ${ccsid}`,
  });
}

export function malformed(field: string, problem: string): DirError {
  const detail = `${field} ${problem}`;
  return new DirError("EINVAL", { syscall: "QlgOpendir", path: "<Qlg_Path_Name_T>", detail });
}

export function codecOfField(ccsid: number): ExactCodec {
  const codec = findCodec(ccsid === 0 ? jobDefaultCcsid() : ccsid);
  if (codec) return codec;
  throw malformed(
    "CCSID",
    ccsid >= 1 && ccsid <= 65533 ? `is bad: ${unknownCcsid(ccsid)}` : `${ccsid} is not 0 to 65533`,
  );
}

export function checkPathType(pathType: number): void {
  if (![0, 1, 2, 3].includes(pathType)) throw malformed("Path_Type", `${pathType} is not 0 to 3`);
}

/** Throws unless a structure is well formed. Gives it with `text` made from `bytes`. */
export function checked(name: Omit<QlgPathName, "text">): QlgPathName {
  const { ccsid, countryId, languageId, pathType, delimiter, bytes } = name;
  const codec = codecOfField(ccsid);
  if (countryId !== "" && !isId(countryId, 2)) throw malformed("Country_ID", "is not 2 letters");
  if (languageId !== "" && !isId(languageId, 3)) throw malformed("Language_ID", "is not 3 letters");
  checkPathType(pathType);
  const width = pathType < QLG_CHAR_DOUBLE ? 1 : 2;
  if (delimiter?.length !== 1 || codec.encode(delimiter)?.length !== width) {
    throw malformed(
      "Path_Name_Delimiter",
      `is no ${width}-byte character of CCSID ${ccsid}, as Path_Type ${pathType} needs`,
    );
  }
  if (!isBytes(bytes)) throw malformed("bytes", "is not a Uint8Array");
  const text = codec.decode(bytes);
  if (text === null) throw unconvertible("QlgOpendir", bytes, ccsid);
  return printing({ ccsid, countryId, languageId, pathType, delimiter, text, bytes });
}
