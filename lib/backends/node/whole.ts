import type { DirBackend } from "../../core/backend.ts";
import type { FsCalls } from "./fs_calls.ts";
import { portableBackend } from "../portable/portable.ts";
import { fsScan } from "./scan.ts";

/** A backend that reads each directory whole, at the open. */
export function wholeBackend(name: string, calls: FsCalls): DirBackend {
  const driver = calls.driver((path, once, sync) => calls.wholePass(path, once, sync));
  return portableBackend(name, { ...driver, scan: fsScan(calls, () => true) }, {
    losslessNames: calls.isReal,
    constantMemory: false,
    lazyRead: false,
  });
}
