// Reasons to skip a test on a system that is not Linux.

import process from "node:process";

/** Says that a test has come to something which this system, or its disk, cannot do. */
export class Unfit extends Error {}

/** Why a test that needs something of Linux's cannot run here, or false if it can. */
export function notLinux(what: string): string | false {
  return process.platform !== "linux" && `it needs ${what}, which only Linux has`;
}
