import type { DirHandle } from "../../core/backend.ts";
import type { FallbackScanner, Scan, ScanSettings } from "../../core/scan.ts";
import { host } from "../host/runtime.ts";
import { toDirError } from "../../core/dir_error.ts";
import { linuxFault } from "../host/errors.ts";
import type { Slots } from "../pool/slots.ts";
import {
  CAPACITY,
  ENDED,
  ERRNO,
  FD,
  FOUND,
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
import { AT_FDCWD } from "./abi.ts";
import { directoryFlags, NativeHandle } from "./handle.ts";
import type { NativeContext } from "./context.ts";
import { mayBeGuarded, missingReadFlag } from "./permissions.ts";

export class NativeScanner extends PoolScanner {
  protected readonly givesDescriptors = true;
  protected readonly mostJobs = 6;
  protected readonly weight: number = this.settings.stats === "all" ? 3 : 1;
  protected readonly isBarred = host.Deno && (({ way, from }: Scan) => mayBeGuarded(way, !from));
  readonly #context: NativeContext;
  /** The flags of an open that follows a link, and of one that does not. */
  readonly #following: number;
  readonly #notFollowing: number;

  constructor(context: NativeContext, settings: ScanSettings, fallback: FallbackScanner) {
    super(context.pool, settings, fallback);
    this.#context = context;
    this.#following = directoryFlags(context, true);
    this.#notFollowing = directoryFlags(context, false);
  }

  get longestWay(): number {
    return this.#context.refusesLinks ? PATH_MAX - 1 : 0;
  }

  /** No code of the caller runs within a job, so the permission is checked once for each. */
  protected get isServing(): boolean {
    const { sync } = this.settings;
    if (missingReadFlag() !== undefined) return false;
    return sync || !this.pool.helpers.isUnavailable;
  }

  writeRow({ words }: Slots, row: number, { from, way, name, follows }: Scan): string {
    words[row + OP] = SCAN;
    words[row + FD] = from ? (from.handle as NativeHandle).fd : AT_FDCWD;
    words[row + MODE] = follows ? this.#following : this.#notFollowing;
    words[row + OPTIONS] = from && way !== name ? this.options | NO_LINKS : this.options;
    words[row + CAPACITY] = SCAN_BYTES;
    return way;
  }

  readRow(slots: Slots, row: number, scan: Scan): void {
    const { words } = slots;
    const opened = words[row + OPENED]!;
    if (words[row + ERRNO] !== 0) this.#noteFailure(words, row, scan);
    if (opened >= 0) scan.handle = new NativeHandle(this.#context, opened, true);
    if (opened >= 0 || words[row + ERRNO] === 0) scan.page = slots.pageIn(row);
  }

  #noteFailure(words: Int32Array, row: number, scan: Scan): void {
    const isOpen = words[row + OPENED]! >= 0;
    // A whole path may lead into the runtime's own files, or work only as the caller spelled it.
    if (!isOpen && !scan.from) return this.fail(scan);
    const fault = linuxFault(words[row + ERRNO]!);
    scan.failure = toDirError(fault, isOpen ? "readdir" : "opendir", scan.path);
    words[row + FOUND]! |= ENDED;
  }

  openedBy({ handle }: Scan): number {
    return handle ? (handle as NativeHandle).fd : -1;
  }

  closesAtOnce(handle: DirHandle): boolean {
    return handle instanceof NativeHandle && handle.isIdle;
  }
}
