import type { EntryType } from "../../core/backend.ts";

/** By `d_type`, which is also bits 12 to 15 of a mode. */
// deno-fmt-ignore
export const FILE_TYPES: readonly EntryType[] = [
  "unknown", "fifo", "char-device", "unknown", "directory", "unknown", "block-device", "unknown",
  "file", "unknown", "symlink", "unknown", "socket", "unknown", "unknown", "unknown",
];

export function typeOfMode(mode: number): EntryType {
  return FILE_TYPES[mode >> 12 & 15]!;
}
