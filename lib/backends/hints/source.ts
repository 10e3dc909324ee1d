// A source of hints tells that a directory may have changed. Hints may be late, doubled or lost, so
// nothing is ever concluded from one but that the directory should be read again.

import { fault } from "../../core/dir_error.ts";

/**
 * Gets the name of an entry, or `""` for the directory itself. `isRename` says that it may have been
 * made, moved or deleted, rather than only written to.
 */
export type HintListener = (name: string, isRename: boolean) => void;

export interface Watch {
  /** False once it gives no more hints. */
  readonly isAlive: boolean;
  close(): void;
}

export interface HintSource {
  /** Whether a watch serves all the directories below it, which then cost nothing. */
  readonly isRecursive: boolean;
  /** Whether a directory can change without this machine's kernel knowing. */
  isOnServer(path: string): boolean;
  /**
   * `above` is the watch of the directory that holds it, unless a link leads to it. If a limit has
   * been reached, the `detail` of what it throws says which.
   */
  watch(path: string, listener: HintListener, above: Watch | undefined): Watch;
  /** Closes all its watches too. */
  close(): Promise<void> | undefined;
}

/** The types that Linux's statfs gives for NFS, SMB, CIFS, SMB2, 9p, FUSE, Ceph, AFS and Coda. */
// deno-fmt-ignore
const SERVED: readonly number[] = [
  0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x01021997, 0x65735546, 0x00c36400, 0x5346414f,
  0x6b414653, 0x73757245,
];

export function isServedType(type: number): boolean {
  return SERVED.includes(type >>> 0);
}

const NO_MORE_WATCHES = "raise the sysctl fs.inotify.max_user_watches";
const NO_MORE_INSTANCES =
  "raise the sysctl fs.inotify.max_user_instances, or the limit on open files";

/** What a failure of inotify is thrown as. */
export function inotifyFault(error: unknown): unknown {
  const { code } = Object(error);
  if (code === "ENOSPC") return fault(code, NO_MORE_WATCHES, error);
  return code === "EMFILE" || code === "ENFILE" ? fault(code, NO_MORE_INSTANCES, error) : error;
}
