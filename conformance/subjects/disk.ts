import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import process from "node:process";
import { hasSystemDescriptors } from "../../lib/backends/host/runtime.ts";
import type { DirBackend } from "../../lib/core/backend.ts";
import { encodePath, isUnicode } from "../../lib/core/names.ts";
import { verbatim } from "../../lib/core/path_syntax.ts";
import type { Fixture } from "../fixture.ts";
import { LONG_AGO } from "../rows/changes.ts";
import type { Subject } from "../subject.ts";
import {
  descriptorsIn,
  hasCommand,
  isInherited,
  unprivileged,
  withFewDescriptors,
} from "./process.ts";
import { withZombie } from "./zombie.ts";

/**
 * Runs a script on paths that may not be UTF-8, which not every runtime can pass on. It gets them as
 * `$a` and `$b`.
 */
function onBytes(script: string, paths: string[]): void {
  const settings = paths.map((path, i) => {
    const octal = Array.from(encodePath(path), (byte) => `\\${byte.toString(8).padStart(3, "0")}`);
    // The shell would drop a line end that came last, so a dot follows.
    return `p=$(printf '${octal.join("")}.') && ${"ab"[i]}="\${p%.}"`;
  });
  execFileSync("sh", ["-c", [...settings, script].join(" && ")], { stdio: "pipe" });
}

/** Windows changes some names, such as `...`, in any path but a verbatim one. */
function exact(path: string): string {
  return process.platform === "win32" ? verbatim(path) : path;
}

export function mkdir(path: string): void {
  if (isUnicode(path)) fs.mkdirSync(exact(path));
  else onBytes('mkdir "$a"', [path]);
}

export function touch(path: string): void {
  if (isUnicode(path)) fs.closeSync(fs.openSync(exact(path), "w"));
  else onBytes('touch "$a"', [path]);
}

function write(path: string, bytes: Uint8Array): void {
  if (isUnicode(path)) return fs.writeFileSync(path, bytes);
  // An older Deno gives a child no input, so the bytes go through a file.
  const holder = makeTempDir();
  try {
    fs.writeFileSync(`${holder}/bytes`, bytes);
    onBytes('cat "$b" >"$a"', [path, `${holder}/bytes`]);
  } finally {
    dispose(holder);
  }
}

/** An older Deno's `rmSync` follows a link. */
function remove(path: string): void {
  if (fs.lstatSync(path).isSymbolicLink()) fs.unlinkSync(path);
  else fs.rmSync(path, { recursive: true });
}

/** An older Bun's `chmodSync` drops the set-ID and sticky bits. */
function chmod(path: string, mode: number): void {
  if (mode <= 0o777) fs.chmodSync(path, mode);
  else onBytes(`chmod 0${mode.toString(8)} "$a"`, [path]);
}

function symlink(target: string, path: string): void {
  if (isUnicode(target) && isUnicode(path)) fs.symlinkSync(target, path);
  else onBytes('ln -s -- "$a" "$b"', [target, path]);
}

/** Removes a tree whatever its names, modes and depth. */
export function wipe(path: string): void {
  if (process.platform === "win32") return fs.rmSync(exact(path), { recursive: true });
  const script = 'rm -rf "$0" 2>/dev/null || { chmod -R u+rwx "$0" && rm -rf "$0"; }';
  execFileSync("sh", ["-c", script, path]);
}

/** Most fixtures can be removed without starting a process. */
function dispose(root: string): void {
  try {
    fs.rmSync(root, { recursive: true });
  } catch {
    wipe(root);
  }
}

export function makeTempDir(parent: string = os.tmpdir()): string {
  const path = fs.realpathSync(fs.mkdtempSync(`${parent}/dirstream-`));
  fs.chmodSync(path, 0o755);
  return path;
}

async function mknod(path: string, type: string): Promise<void> {
  if (type !== "socket") {
    execFileSync("mknod", [path, type[0]!, "1", "3"]);
    return;
  }
  // A server removes its socket when it closes, and takes only a short path.
  const bound = `${path.slice(0, path.lastIndexOf("/"))}/s`;
  const server = net.createServer();
  await new Promise<void>((resolve, reject) => server.on("error", reject).listen(bound, resolve));
  fs.linkSync(bound, path);
  await new Promise((resolve) => server.close(resolve));
  fs.rmSync(bound, { force: true });
}

function makesDevices(root: string): boolean {
  const { status } = spawnSync("sh", ["-c", 'mknod "$0" b 1 3 && rm "$0"', `${root}/device`]);
  return status === 0 && root.length < 100;
}

function setAccessTime(path: string, ms: number): void {
  fs.utimesSync(path, new Date(ms), fs.statSync(path).mtime);
}

function keepsAccessTimes(path: string): boolean {
  setAccessTime(path, LONG_AGO);
  fs.readdirSync(path);
  return fs.statSync(path).atimeMs !== LONG_AGO;
}

/** Which names a disk holds, and tells apart. */
export interface Naming {
  readonly ignoresCase: boolean;
  readonly ignoresNormalization: boolean;
  readonly holdsOnlyUnicode: boolean;
}

/** Finds that out in a temporary directory. */
export function namingIn(parent?: string): Naming {
  const root = makeTempDir(parent);
  try {
    touch(`${root}/a\u00e9`);
    const ignoresCase = fs.existsSync(`${root}/A\u00e9`);
    const ignoresNormalization = fs.existsSync(`${root}/ae\u0301`);
    let holdsOnlyUnicode = process.platform === "win32";
    try {
      if (!holdsOnlyUnicode) touch(`${root}/\udce9`);
    } catch {
      holdsOnlyUnicode = true;
    }
    return { ignoresCase, ignoresNormalization, holdsOnlyUnicode };
  } finally {
    wipe(root);
  }
}

/**
 * A backend for real directories as a subject. Fixtures are made in `parent`, or else in the
 * temporary directory. Some rows briefly lower the process's privileges and descriptor limit.
 */
export function diskSubject(backend: DirBackend, parent?: string): Subject {
  const isPosix = process.platform !== "win32";
  const isLinux = process.platform === "linux";
  const hasPrlimit = isLinux && hasCommand("prlimit");
  let hasDevices: boolean | undefined;
  let naming: Naming | undefined;
  return {
    name: backend.name,
    create(): Fixture {
      const root = makeTempDir(parent);
      naming ??= namingIn(parent);
      return {
        ...naming,
        backend,
        root,
        mkdir,
        touch,
        remove,
        rename: fs.renameSync,
        link: fs.linkSync,
        write,
        takesAnyName: true,
        dispose: () => dispose(root),
        ...keepsAccessTimes(root) && { setAccessTime },
        ...hasPrlimit && { withFewDescriptors },
        ...(hasDevices ??= isLinux && makesDevices(root)) && { mknod },
        ...isLinux && {
          countDescriptors: (path: string) => descriptorsIn(path).length,
          isInherited,
          withUnreadable: withZombie,
        },
        ...isPosix && {
          chmod,
          symlink,
          mkfifo(path: string): void {
            execFileSync("mkfifo", [path]);
          },
        },
        // An older Deno has no seteuid.
        ...isPosix && (process.seteuid || process.geteuid!() !== 0) && { unprivileged },
        ...isPosix && hasSystemDescriptors() &&
          { openDescriptor: (path: string) => fs.openSync(path, "r") },
      };
    },
  };
}
