import type { RawStats } from "../../core/backend.ts";
import { linuxFault } from "../host/errors.ts";
import {
  CAPACITY,
  END,
  ERRNO,
  FD,
  LIST,
  MODE,
  OP,
  OPEN,
  OPENED,
  OPTIONS,
  POSITION,
  SCAN,
  START,
  STAT,
} from "./layout.ts";
import type { RowFormat, UndecodedBatch } from "./slots.ts";

/** A call to the kernel, from the request to the outcome. layout.ts describes the fields. */
export class Syscall {
  declare readonly op: number;
  declare readonly fd: number;
  declare readonly path: string;
  declare readonly mode: number;
  declare readonly options: number;
  declare capacity: number;
  declare position: bigint | undefined;

  /** False if it comes back without having been made. */
  declare isMade: boolean;
  /** The descriptor that it opened, or -1. A listing can have one, a batch and an error. */
  declare opened: number;
  declare error: Error | undefined;
  declare output: UndecodedBatch | RawStats | Uint8Array | undefined;

  constructor(op: number, fd: number, path = "", mode = 0, options = 0) {
    this.op = op;
    this.fd = fd;
    this.path = path;
    this.mode = mode;
    this.options = options;
    this.capacity = 32768;
    this.position = undefined;
    this.isMade = false;
    this.opened = -1;
    this.error = undefined;
    this.output = undefined;
  }
}

export const SYSCALL_ROWS: RowFormat<Syscall> = {
  writeRow({ words, longs }, row, call): string {
    words[row + OP] = call.op;
    words[row + FD] = call.fd;
    words[row + MODE] = call.mode;
    words[row + OPTIONS] = call.options;
    words[row + CAPACITY] = call.capacity;
    if (call.position !== undefined) longs[row + POSITION >> 1] = call.position;
    return call.path;
  },
  readRow(slots, row, call): void {
    const { words, bytes } = slots;
    const { op } = call;
    const errno = words[row + ERRNO]!;
    call.isMade = true;
    call.opened = words[row + OPENED]!;
    if (errno !== 0) call.error = linuxFault(errno);
    if (op === SCAN || op === LIST) call.output = slots.undecodedBatchIn(row);
    else if (errno !== 0 || op === OPEN) return;
    else if (op === STAT) call.output = slots.statsIn(row)[0];
    else call.output = bytes.slice(words[row + START], words[row + END]);
  },
  fail(call, error): void {
    call.isMade = true;
    call.error = error;
  },
  hasDescriptor: (call) => call.fd >= 0,
  openedBy: (call) => call.opened,
};

export function checked(call: Syscall): Syscall {
  if (call.error) throw call.error;
  return call;
}
