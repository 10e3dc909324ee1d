import type { DirBackend, RawStats } from "../../core/backend.ts";
import { fault } from "../../core/dir_error.ts";
import { isUnicode } from "../../core/names.ts";
import { isAbsolute, resolve, verbatim } from "../../core/path_syntax.ts";
import { orNothing, type Steps } from "../../core/steps.ts";
import { typeOfMode } from "../host/file_types.ts";
import {
  builtin,
  type DenoFileInfo,
  denoGrants,
  host,
  isDenoBefore,
  machine,
} from "../host/runtime.ts";
import { attempt } from "../portable/attempts.ts";
import { beginDenoPass, inexpressible, typeOfEntry } from "./pass.ts";
import type { FsModule } from "../node/fs_calls.ts";
import { portableBackend } from "../portable/portable.ts";
import type { Driver, OpenFile } from "../portable/driver.ts";

function spelled(path: string): string {
  const isWindows = machine().os === "win32";
  // Deno would put U+FFFD for each lone surrogate, and might then open another file.
  if (!isUnicode(path)) throw fault("EILSEQ", `the path is ${inexpressible()}`);
  // Windows drops a dot or a space at the end of a name, except in a verbatim path.
  if (!isWindows || !/[^\\/.][. ]+(?:[\\/]|$)|\.{3}|(?:^|[\\/]) /.test(path)) return path;
  const whole = resolve(cwd() ?? "", path, { separator: "\\" });
  return isAbsolute(whole, { separator: "\\" }) ? verbatim(whole) : path;
}

function cwd(): string | undefined {
  try {
    // Older versions may ask for read permission.
    const path = !isDenoBefore(2, 9, 0) || denoGrants("read", ".") ? host.Deno!.cwd() : undefined;
    return path?.includes("\ufffd") ? undefined : path;
  } catch {
    return undefined;
  }
}

function rawStatsOf(info: DenoFileInfo): RawStats {
  const type = typeOfEntry(info);
  return {
    type: type === "unknown" ? typeOfMode(info.mode ?? 0) : type,
    dev: BigInt(info.dev ?? 0),
    // Past 2^53 Deno has rounded it, and it may stand for a neighbour as well.
    ino: Number.isSafeInteger(info.ino) ? BigInt(info.ino!) : 0n,
    rdev: info.rdev === null ? undefined : BigInt(info.rdev),
    mode: info.mode ?? 0,
    nlink: info.nlink ?? 1,
    uid: info.uid ?? 0,
    gid: info.gid ?? 0,
    size: info.size ?? 0,
    blocks: info.blocks ?? 0,
    atimeMs: info.atime?.getTime() ?? 0,
    mtimeMs: info.mtime?.getTime() ?? 0,
    ctimeMs: info.ctime?.getTime() ?? 0,
    birthtimeMs: info.birthtime?.getTime() || undefined,
  };
}

function* stat(path: string, follow: boolean, sync: boolean): Steps<RawStats> {
  const Deno = host.Deno!;
  const method = `${follow ? "stat" : "lstat"}${sync ? "Sync" : ""}` as const;
  const info = yield* attempt(sync, () => Deno[method](spelled(path)));
  const stats = rawStatsOf(info);
  if (stats.ino !== 0n || stats.type !== "directory") return stats;
  const real = yield* orNothing(
    attempt(sync, () => Deno[sync ? "realPathSync" : "realPath"](spelled(path))),
  );
  return real === undefined ? stats : { ...stats, identity: `${info.ino} ${real}` };
}

function* openFile(path: string, _follow: boolean, sync: boolean): Steps<OpenFile> {
  const file = yield* attempt(sync, () => host.Deno![sync ? "openSync" : "open"](spelled(path)));
  return {
    *stat(sync): Steps<RawStats> {
      return rawStatsOf(yield* attempt(sync, () => sync ? file.statSync() : file.stat()));
    },
    *read(into, sync): Steps<number> {
      return (yield* attempt(sync, () => sync ? file.readSync(into) : file.read(into))) ?? 0;
    },
    close: () => attempt(true, () => file.close()),
  };
}

function* readLink(path: string, sync: boolean): Steps<string> {
  try {
    const target = yield* attempt(
      sync,
      () => host.Deno![sync ? "readLinkSync" : "readLink"](spelled(path)),
    );
    // U+FFFD may be the target's own, but nothing here can tell.
    if (!target.includes("\ufffd")) return target;
  } catch (error) {
    if ((error as Error).name !== "InvalidData") throw error;
  }
  throw fault("EILSEQ", `its target is ${inexpressible()}`);
}

const DRIVER: Driver = {
  isReal: true,
  begin: (path, ...rest) => beginDenoPass(DRIVER, spelled(path), ...rest),
  stat,
  openFile,
  readLink,
  cwd,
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
 * express a name that is not UTF-8: the other names are listed, and then the listing fails with
 * EILSEQ. Throws on another runtime.
 */
export function denoBackend(): DirBackend {
  if (!host.Deno) throw new TypeError("denoBackend() needs Deno; try defaultBackend()");
  return portableBackend("deno", DRIVER, {
    losslessNames: false,
    constantMemory: false,
    lazyRead: false,
  });
}
