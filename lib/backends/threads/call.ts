import type { Page } from "../../core/page.ts";
import type { Scan } from "../../core/scanner.ts";
import type { Stats } from "../../core/stats.ts";

/** A call to the kernel, from the request to the outcome. layout.ts describes the fields. */
export class Call {
  declare readonly op: number;
  declare readonly fd: number;
  declare readonly path: string;
  declare readonly mode: number;
  declare options: number;
  declare capacity: number;
  declare position: bigint | undefined;
  /** The walker's directory that it is for. */
  declare subject: Scan | undefined;

  /** False if it comes back without having been made. */
  declare isMade: boolean;
  /** The descriptor that it opened, or -1. A listing can have one, a page and an error. */
  declare opened: number;
  declare error: Error | undefined;
  declare result: Page | Stats | Uint8Array | undefined;

  constructor(op: number, fd: number, path = "", mode = 0, options = 0) {
    this.op = op;
    this.fd = fd;
    this.path = path;
    this.mode = mode;
    this.options = options;
    this.capacity = 32768;
    this.position =
      this.subject =
      this.error =
      this.result =
        undefined;
    this.isMade = false;
    this.opened = -1;
  }

  fail(error: Error): void {
    this.isMade = true;
    this.error = error;
  }
}

export function checked(call: Call): Call {
  if (call.error !== undefined) throw call.error;
  return call;
}
