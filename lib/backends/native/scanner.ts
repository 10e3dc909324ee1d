import type { DirHandle } from "../../core/backend.ts";
import type { Scan, ScanClient } from "../../core/scanner.ts";
import { Call } from "../threads/call.ts";
import { NO_LINKS, SCAN } from "../threads/layout.ts";
import { PoolScanner } from "../threads/pool_scanner.ts";
import { AT_FDCWD } from "./abi.ts";
import { directoryFlags, NativeHandle } from "./handle.ts";
import { takesLanes } from "./lanes.ts";
import type { Link } from "./link.ts";
import { mayBeGuarded, missingReadFlag } from "./permissions.ts";

export class NativeScanner extends PoolScanner {
  readonly scansHere = true;
  protected readonly mostJobs = 6;
  readonly #link: Link;

  constructor(link: Link, client: ScanClient) {
    super(link.pool, client);
    this.#link = link;
  }

  get isServing(): boolean {
    const { sync, stats } = this.client;
    return sync || !(this.pool.helpers.isOut || takesLanes(this.#link, stats));
  }

  protected callFor({ start, way, follows }: Scan, isFirst: boolean): Call | undefined {
    // No code of the caller runs within a job, and to ask Deno costs a third of an open.
    if ((isFirst && missingReadFlag()) || mayBeGuarded(way, start === null)) return undefined;
    if (start !== null && !(start instanceof NativeHandle)) return undefined;
    const options = start !== null && !follows && way.includes("/") ? NO_LINKS : 0;
    return new Call(SCAN, start?.fd ?? AT_FDCWD, way, directoryFlags(this.#link, follows), options);
  }

  protected handleFor({ opened }: Call): DirHandle | null {
    return opened < 0 ? null : new NativeHandle(this.#link, opened, true);
  }

  close(handle: DirHandle): boolean {
    if (!(handle instanceof NativeHandle) || !handle.isIdle) return false;
    handle.closeSync();
    return true;
  }
}
