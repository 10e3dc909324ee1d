import type { Buffer } from "node:buffer";
import type { Dirent } from "node:fs";

/** The `d_type` of an entry. */
export function typeNumber(entry: Dirent<string | Buffer>): number {
  if (entry.isFile()) return 8;
  if (entry.isDirectory()) return 4;
  if (entry.isSymbolicLink()) return 10;
  if (entry.isFIFO()) return 1;
  if (entry.isSocket()) return 12;
  return entry.isBlockDevice() ? 6 : entry.isCharacterDevice() ? 2 : 0;
}
