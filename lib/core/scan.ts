// The walker's one interface to the disk. It is no part of the public contract: backend_scanner.ts
// provides it on any `DirBackend`, and our own backends add one that shares the work among threads.

import type { DirBackend, DirHandle } from "./backend.ts";
import type { DirError } from "./dir_error.ts";
import type { Page } from "./page.ts";

/** A directory to open and read, and the outcome. */
export interface Scan {
  readonly name: string;
  readonly path: string;
  /** 0 for the root of the walk. */
  readonly depth: number;
  /** Whether it may be a link. */
  readonly follows: boolean;
  /** An open directory above it. Without one, `way` is its whole path. */
  readonly from: { readonly handle: DirHandle | null } | undefined;
  /** The names that lead from there to it, with slashes. Of several, none may be a link. */
  readonly way: string;

  /** As in `Child`. */
  handle: DirHandle | null;
  /** Its first entries. If it has neither these nor a failure, the scan was not made. */
  page: Page | undefined;
  /** Why it could not be opened, or with a page, why it could not be read further. */
  failure: DirError | undefined;
}

/** What a walk asks of all its scans. Most fields are as in `ChildRequest`. */
export interface ScanSettings {
  readonly sync: boolean;
  readonly signal: AbortSignal | undefined;
  readonly stats: "all" | "some" | undefined;
  readonly followsLinks: boolean;
  keepsAll: boolean;
}

/** The directories that wait to be scanned. */
export interface Backlog {
  /** How many there are. */
  readonly waiting: { readonly length: number };
  /** Gives up to `most` of them, or none if the next cannot be scanned yet. */
  draw(most: number): Scan[];
}

export interface Scanner {
  /** The length in bytes up to which a `way` may have several names. */
  readonly longestWay: number;
  /** How many descriptors the scans that it has not given back may hold. */
  readonly descriptors: number;
  /**
   * Begins as many scans as are worth it now, and as `room` more descriptors allow. With none under
   * way, it draws at least once.
   */
  take(backlog: Backlog, room: number): void;
  /** Gives back some scans that have ended, if there are any. */
  collect(): readonly Scan[];
  /** Waits until there may be some: in an async walk by a promise, if need be. */
  wait(): Promise<void> | undefined;
  /** Gives up what it has not given back, and frees what that holds. */
  cancel(): Promise<void> | undefined;
  /** Whether an async walk may call `closeSync` on a handle, because that cannot block. */
  closesAtOnce(handle: DirHandle): boolean;
  /** What it runs for each directory, for `spareOptimizer`. */
  readonly hotCode?: readonly object[];
}

/** A scanner to which another can leave single scans. */
export interface FallbackScanner extends Scanner {
  begin(scan: Scan): void;
}

export const NO_SCANS: readonly Scan[] = [];

type ScannerMaker = (settings: ScanSettings, fallback: FallbackScanner) => Scanner | undefined;

interface Offer {
  readonly isUnwrapped: (backend: DirBackend) => boolean;
  readonly make: ScannerMaker;
}

/** By the backend's `open`. A member of the backend would lead past a wrapper that forwards all. */
const offers = /* @__PURE__ */ new WeakMap<object, Offer>();

export function offerScanner(
  { open, openAhead }: DirBackend,
  isUnwrapped: Offer["isUnwrapped"],
  make: ScannerMaker,
): void {
  offers.set(open, { isUnwrapped: (it) => it.openAhead === openAhead && isUnwrapped(it), make });
}

export function scannerFor(
  backend: DirBackend,
  settings: ScanSettings,
  fallback: FallbackScanner,
): Scanner {
  const offer = offers.get(backend.open);
  return (offer?.isUnwrapped(backend) && offer.make(settings, fallback)) || fallback;
}
