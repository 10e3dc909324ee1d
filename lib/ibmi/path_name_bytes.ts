// Qlg_Path_Name_T as it lies in the memory of an IBM i program: big-endian, with this header.

import { isBytes } from "../core/arguments.ts";
import { decodePath } from "../core/names.ts";
import { codecFor } from "./codecs.ts";
import { isId } from "./job.ts";
import {
  checked,
  checkPathType,
  codecOfField,
  malformed,
  QLG_CHAR_DOUBLE,
  type QlgPathName,
} from "./path_name.ts";

const FIELDS = {
  CCSID: [0, 4],
  Country_ID: [4, 6],
  Language_ID: [6, 9],
  Reserved: [9, 12],
  Path_Type: [12, 16],
  Path_Length: [16, 20],
  Path_Name_Delimiter: [20, 22],
  Reserved2: [22, 32],
} as const;
export const HEADER_BYTES = 32;
/** IBM i's limit on a path. */
const MOST_PATH_BYTES = 16 << 20;

function isPointer(pathType: number): boolean {
  return pathType % 2 === 1;
}

function isZero(bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte === 0);
}

/** Programs write these in CCSID 37 whatever the path is in. ASCII cannot be mistaken for that. */
function readId(bytes: Uint8Array): string {
  if (isZero(bytes)) return "";
  const text = codecFor(37).decode(bytes);
  return isId(text, bytes.length) ? text : decodePath(bytes);
}

/**
 * Parses the bytes of a `Qlg_Path_Name_T`. If the structure holds a pointer in place of its path,
 * pass the path's bytes as `path`. Throws a `DirError`: EINVAL, which names the malformed field, or
 * ECONVERT if the path is not valid in its CCSID.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { qlgPathName, readQlgPathName, writeQlgPathName } from "@dirstream/dirstream/ibmi";
 *
 * const structure = writeQlgPathName(qlgPathName("/home", { ccsid: 1200 }));
 * assert.equal(readQlgPathName(structure).text, "/home");
 * ```
 */
export function readQlgPathName(structure: Uint8Array, path?: Uint8Array): QlgPathName {
  if (!isBytes(structure) || !(path === undefined || isBytes(path))) {
    throw new TypeError("A structure and its path must each be a Uint8Array");
  }
  for (const [name, [, end]] of Object.entries(FIELDS)) {
    if (structure.length >= end) continue;
    throw malformed(name, `is cut off: ${structure.length} bytes of a ${HEADER_BYTES}-byte header`);
  }
  const field = (name: keyof typeof FIELDS): Uint8Array => structure.subarray(...FIELDS[name]);
  const view = new DataView(structure.buffer, structure.byteOffset, HEADER_BYTES);
  const ccsid = view.getInt32(FIELDS.CCSID[0]);
  const pathType = view.getUint32(FIELDS.Path_Type[0]);
  const length = view.getInt32(FIELDS.Path_Length[0]);

  const codec = codecOfField(ccsid);
  for (const name of ["Reserved", "Reserved2"] as const) {
    if (!isZero(field(name))) throw malformed(name, "is not zero");
  }
  checkPathType(pathType);
  if (isPointer(pathType) !== (path !== undefined)) {
    const problem = path ? "holds its path, so none" : "is a pointer type, so the path";
    throw malformed("Path_Type", `${pathType} ${problem} is to be given separately`);
  }
  const source = path ?? structure.subarray(HEADER_BYTES);
  const most = Math.min(source.length, MOST_PATH_BYTES);
  if (length < 0 || length > most) throw malformed("Path_Length", `${length} is not 0 to ${most}`);
  const delimiter = field("Path_Name_Delimiter");
  const width = pathType < QLG_CHAR_DOUBLE ? 1 : 2;
  if (!isZero(delimiter.subarray(width))) {
    throw malformed("Path_Name_Delimiter", `has two bytes, and Path_Type ${pathType} takes one`);
  }
  return checked({
    ccsid,
    countryId: readId(field("Country_ID")),
    languageId: readId(field("Language_ID")),
    pathType,
    delimiter: codec.decode(delimiter.subarray(0, width)) ?? "",
    bytes: Uint8Array.from(source.subarray(0, length)),
  });
}

/** Returns the bytes of a `Qlg_Path_Name_T`. For a pointer type, that is only the header. */
export function writeQlgPathName(pathName: QlgPathName): Uint8Array {
  const { ccsid, countryId, languageId, pathType, delimiter, bytes } = checked(pathName);
  const structure = new Uint8Array(HEADER_BYTES + (isPointer(pathType) ? 0 : bytes.length));
  const view = new DataView(structure.buffer);
  view.setInt32(FIELDS.CCSID[0], ccsid);
  structure.set(codecFor(37).encode(countryId)!, FIELDS.Country_ID[0]);
  structure.set(codecFor(37).encode(languageId)!, FIELDS.Language_ID[0]);
  view.setUint32(FIELDS.Path_Type[0], pathType);
  view.setInt32(FIELDS.Path_Length[0], bytes.length);
  structure.set(codecOfField(ccsid).encode(delimiter)!, FIELDS.Path_Name_Delimiter[0]);
  if (!isPointer(pathType)) structure.set(bytes, HEADER_BYTES);
  return structure;
}
