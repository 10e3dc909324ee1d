import type { DirBackend, RawStats } from "../../core/backend.ts";
import { fault } from "../../core/dir_error.ts";
import { isUnicode } from "../../core/names.ts";
import type { Steps } from "../../core/twins.ts";
import { typeOfMode } from "../file_types.ts";
import { builtin, denoGrants, host, machine } from "../host.ts";
import { attempt } from "./attempts.ts";
import { beginDenoPass, NEEDS_FFI, typeOfEntry } from "./deno_reader.ts";
import type { FsModule } from "./fs_calls.ts";
import { portableBackend } from "./portable.ts";
import type { Driver } from "./runtime_calls.ts";

// Deno would put U+FFFD for each escaped byte, and might then open another file.
function spelled(path: string): string {
  if (isUnicode(path)) return path;
  throw fault("EILSEQ", `the path is not valid UTF-8, ${NEEDS_FFI}`);
}

function* stat(path: string, follow: boolean, sync: boolean): Steps<RawStats> {
  const method = `${follow ? "stat" : "lstat"}${sync ? "Sync" : ""}` as const;
  const info = yield* attempt(sync, () => host.Deno![method](spelled(path)));
  const type = typeOfEntry(info);
  return {
    type: type === "unknown" ? typeOfMode(info.mode ?? 0) : type,
    dev: BigInt(info.dev ?? 0),
    ino: BigInt(info.ino ?? 0),
    mode: info.mode ?? 0,
    nlink: info.nlink ?? 1,
    uid: info.uid ?? 0,
    gid: info.gid ?? 0,
    size: info.size ?? 0,
    blocks: info.blocks ?? 0,
    atimeMs: info.atime?.getTime() ?? 0,
    mtimeMs: info.mtime?.getTime() ?? 0,
    ctimeMs: info.ctime?.getTime() ?? 0,
  };
}

const DRIVER: Driver = {
  begin: (path, once, sync) => beginDenoPass(DRIVER, spelled(path), once, sync),
  stat,
  readFile: (path, sync) =>
    attempt(sync, () => host.Deno![sync ? "readFileSync" : "readFile"](spelled(path))),
  seesDescriptors(): boolean {
    if (machine().os !== "linux" || !denoGrants("read")) return false;
    try {
      // Takes --allow-all, for which Deno does not prompt.
      return host.Deno!.lstatSync("/proc/self/fd").isDirectory;
    } catch {
      return false;
    }
  },
  openDescriptor(path: string): number {
    const fs = builtin<FsModule>("node:fs");
    return fs.openSync(path, fs.constants.O_DIRECTORY);
  },
  closeDescriptor: (fd) => builtin<FsModule>("node:fs").closeSync(fd),
};

/**
 * `Deno.readDir` and `Deno.readDirSync`, which need only read permission for the path. They cannot
 * express a name that is not UTF-8: the other names are listed, and then comes EILSEQ. Throws on
 * another runtime.
 */
export function denoBackend(): DirBackend {
  if (!host.Deno) throw new TypeError("denoBackend() needs Deno; try defaultBackend()");
  return portableBackend("deno", DRIVER, {
    losslessNames: false,
    constantMemory: false,
    lazyRead: false,
  });
}
