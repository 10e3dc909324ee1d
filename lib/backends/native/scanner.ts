import type { DirHandle } from "../../core/backend.ts";
import type { FallbackScanner, Scan, ScanSettings } from "../../core/scanner.ts";
import { host } from "../host/runtime.ts";
import { Call } from "../threads/call.ts";
import { NO_LINKS, PATH_MAX, SCAN } from "../threads/layout.ts";
import { PoolScanner } from "../threads/pool_scanner.ts";
import { AT_FDCWD } from "./abi.ts";
import { directoryFlags, NativeHandle } from "./handle.ts";
import { takesLanes } from "./lanes.ts";
import type { Link } from "./link.ts";
import { mayBeGuarded, missingReadFlag } from "./permissions.ts";

export class NativeScanner extends PoolScanner {
  protected readonly givesDescriptors = true;
  protected readonly mostJobs = 6;
  readonly #link: Link;

  constructor(link: Link, settings: ScanSettings, fallback: FallbackScanner) {
    super(link.pool, settings, fallback);
    this.#link = link;
  }

  get longestWay(): number {
    // A UTF-16 unit takes three bytes at most.
    return this.#link.refusesLinks ? PATH_MAX / 4 : 0;
  }

  /** No code of the caller runs within a job, so the permission is checked once for each. */
  protected get isServing(): boolean {
    const { sync, stats } = this.settings;
    if (missingReadFlag() !== undefined) return false;
    return sync || !(this.pool.helpers.isOut || takesLanes(this.#link, stats));
  }

  protected screen(job: Scan[]): void {
    if (host.Deno === undefined) return;
    for (const scan of job) if (mayBeGuarded(scan.way, !scan.from)) this.declined.add(scan);
  }

  protected callFor({ from, way, name, follows }: Scan): Call {
    const fd = from ? (from.handle as NativeHandle).fd : AT_FDCWD;
    const options = from && way !== name ? NO_LINKS : 0;
    return new Call(SCAN, fd, way, directoryFlags(this.#link, follows), options);
  }

  protected handleFor({ opened }: Call): DirHandle | null {
    return opened < 0 ? null : new NativeHandle(this.#link, opened, true);
  }

  closesAtOnce(handle: DirHandle): boolean {
    return handle instanceof NativeHandle && handle.isIdle;
  }
}
