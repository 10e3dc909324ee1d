/**
 * A model of HP NonStop OSS with its Guardian objects, for the calls of the main entry point. It
 * follows HP's manual, and was not checked on a real machine.
 *
 * ```ts
 * import { listDirSync } from "@dirstream/dirstream";
 * import { nonstopSystem, pathToGuardian } from "@dirstream/dirstream/nonstop";
 *
 * for (const { path } of listDirSync("/G", { backend: nonstopSystem() })) {
 *   console.log(path, pathToGuardian(path));
 * }
 * ```
 *
 * @module
 */

export type {
  GuardianFile,
  NonstopAttributes,
  NonstopDescription,
  NonstopSettings,
  Volume,
} from "./description.ts";
export { ERRNO_NUMBERS } from "./errno_numbers.ts";
export { guardianToPath, pathToGuardian } from "./names.ts";
export { type NonstopSystem, nonstopSystem } from "./system.ts";
