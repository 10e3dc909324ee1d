// The native backend's scans: openat and getdents64, relative to the parent.

import type { DirHandle } from "../../core/backend.ts";
import { toDirError } from "../../core/dir_error.ts";
import type { Scan, ScanSettings } from "../../core/scan.ts";
import { linuxFault } from "../host/errors.ts";
import { host } from "../host/runtime.ts";
import {
  CAPACITY,
  ERRNO,
  FD,
  MODE,
  NO_LINKS,
  OP,
  OPENED,
  OPTIONS,
  PATH_MAX,
  SCAN,
  SCAN_BYTES,
} from "../pool/layout.ts";
import { PoolScanner } from "../pool/scanner.ts";
import type { Slots } from "../pool/slots.ts";
import type { NativeContext } from "./context.ts";
import { directoryFlags, NativeHandle } from "./handle.ts";
import { mayBeGuarded, missingReadFlag } from "./permissions.ts";

export class NativeScanner extends PoolScanner {
  protected readonly givesDescriptors = true;
  protected readonly mostJobs = 6;
  protected readonly weight: number = this.settings.stats === "all" ? 3 : 1;
  readonly #context: NativeContext;
  /** The flags of an open that follows a link, and of one that does not. */
  readonly #following: number;
  readonly #notFollowing: number;

  constructor(context: NativeContext, settings: ScanSettings) {
    super(context.pool, settings);
    this.#context = context;
    this.#following = directoryFlags(context, true);
    this.#notFollowing = directoryFlags(context, false);
  }

  get longestPath(): number {
    return this.#context.refusesLinks ? PATH_MAX - 1 : 0;
  }

  /** No code of the caller runs within a job, so the permission is checked once for each. */
  protected get isServing(): boolean {
    if (missingReadFlag() !== undefined) return false;
    return this.settings.sync || !this.pool.helpers.isUnavailable;
  }

  /** A whole path may lead into the runtime's own files, and Deno has its own say on some names. */
  accepts({ base, pathToOpen }: Scan): boolean {
    return base !== undefined && !(host.Deno && mayBeGuarded(pathToOpen));
  }

  writeRow({ words }: Slots, row: number, { base, pathToOpen, name, follows }: Scan): string {
    words[row + OP] = SCAN;
    words[row + FD] = (base as NativeHandle).fd;
    words[row + MODE] = follows ? this.#following : this.#notFollowing;
    words[row + OPTIONS] = pathToOpen === name ? this.options : this.options | NO_LINKS;
    words[row + CAPACITY] = SCAN_BYTES;
    return pathToOpen;
  }

  readRow(slots: Slots, row: number, scan: Scan): void {
    const opened = slots.words[row + OPENED]!;
    const errno = slots.words[row + ERRNO]!;
    if (opened >= 0) scan.handle = new NativeHandle(this.#context, opened, true);
    if (opened >= 0 || errno === 0) scan.batch = slots.batchIn(row);
    if (errno === 0) return;
    scan.failure = toDirError(linuxFault(errno), opened >= 0 ? "readdir" : "opendir", scan.path);
  }

  openedBy({ handle }: Scan): number {
    return handle ? (handle as NativeHandle).fd : -1;
  }

  closesAtOnce(handle: DirHandle): boolean {
    return handle instanceof NativeHandle && handle.isIdle;
  }
}
