import type { DirBackend } from "../../core/backend.ts";
import { type DiskBackend, diskOf } from "../../core/disk_backend.ts";
import { machine, runtime } from "../host/runtime.ts";
import { isNativeFit } from "../native/support.ts";
import { InotifyHints } from "./inotify.ts";
import { PerDirectoryHints } from "./per_directory.ts";
import { RecursiveHints } from "./recursive.ts";
import type { HintSource } from "./source.ts";

/** Opens the source of hints for a backend, if it has one. `onLoss` hears that some were lost. */
export type OpenHints = (backend: DirBackend, onLoss: () => void) => HintSource | undefined;

export const openHints: OpenHints = (backend, onLoss) => {
  const { hasUnstableInodes } = backend as DiskBackend;
  // A wrapper, or a mocked node:fs, may show other directories than the machine's.
  if (!hasUnstableInodes || !diskOf(backend)) return undefined;
  const { os } = machine();
  if (os === "darwin" || os === "win32") return new RecursiveHints(onLoss);
  if (os !== "linux") return undefined;
  if (runtime() !== "deno") return new PerDirectoryHints(onLoss);
  return isNativeFit() ? new InotifyHints(onLoss) : undefined;
};
