// How our own backends read many directories for the walker in one job. It is no part of the public
// contract: whatever a scanner declines, or fails at, is done again through `DirBackend`.

import type { DirBackend, DirHandle } from "./backend.ts";
import type { Page } from "./page.ts";

/** A directory to open and read. */
export interface Scan {
  /** An open directory above it. Null if `way` is a whole path. */
  readonly start: DirHandle | null;
  /** The names that lead from there to it, with slashes. */
  readonly way: string;
  /** Whether the way may have links. */
  readonly follows: boolean;
}

/** The walk that a scanner serves. It hears once of each scan. */
export interface ScanClient<S extends Scan = Scan> {
  readonly sync: boolean;
  readonly signal: AbortSignal | undefined;
  /** As in `ChildRequest`. */
  readonly stats: "all" | "some" | undefined;
  readonly followsLinks: boolean;
  /** `handle` is as in `Child`. */
  arrive(scan: S, handle: DirHandle | null, page: Page): void;
  /** Takes back a scan that was not made. One that was declined must not be sent again. */
  takeBack(scan: S, isDeclined: boolean): void;
}

export interface Scanner {
  /** Whether it takes scans now. */
  readonly isServing: boolean;
  /** Whether a sync caller does better to `scanHere` than to open a directory itself. */
  readonly scansHere: boolean;
  /** Hears that the walk has come to another directory, by whichever way. */
  tally(): void;
  /** How many of the directories that wait should go to other threads now, as one job. */
  demand(waiting: number): number;
  send(scans: Scan[]): void;
  scanHere(scans: Scan[]): void;
  /** Tells the client of a job that is done. False if none is. */
  collect(): boolean;
  /** Waits until `collect` has something: in an async walk by a promise, if need be. */
  wait(): Promise<void> | undefined;
  /** Closes a handle at once. False if it is not one of the scanner's. */
  close(handle: DirHandle): boolean;
  /** Gives up what is under way, and frees what that holds. */
  cancel(): Promise<void> | undefined;
}

export const SCANNER: unique symbol = /* @__PURE__ */ Symbol("scanner");

export interface ScanningBackend extends DirBackend {
  [SCANNER]?(client: ScanClient): Scanner | undefined;
}
