import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import process from "node:process";
import type { DirBackend } from "../../lib/core/backend.ts";
import { encodePath, isUnicode } from "../../lib/core/names.ts";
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

/** Runs a command on a path that may not be UTF-8, which not every runtime can pass on. */
function onBytes(command: string, path: string): void {
  const octal = Array.from(encodePath(path), (byte) => `\\${byte.toString(8).padStart(3, "0")}`);
  execFileSync("sh", ["-c", `p=$(printf '${octal.join("")}.') && ${command} "\${p%.}"`]);
}

export function mkdir(path: string): void {
  if (isUnicode(path)) fs.mkdirSync(path);
  else onBytes("mkdir", path);
}

export function touch(path: string): void {
  if (isUnicode(path)) fs.writeFileSync(path, "");
  else onBytes("touch", path);
}

/** Removes a tree whatever its names, modes and depth. */
export function wipe(path: string): void {
  if (process.platform === "win32") return fs.rmSync(path, { recursive: true });
  const script = 'rm -rf "$0" 2>/dev/null || { chmod -R u+rwx "$0" && rm -rf "$0"; }';
  execFileSync("sh", ["-c", script, path]);
}

export function makeTempDir(parent: string = os.tmpdir()): string {
  const path = fs.realpathSync(fs.mkdtempSync(`${parent}/dirstream-`));
  fs.chmodSync(path, 0o755);
  return path;
}

function setAccessTime(path: string, ms: number): void {
  fs.utimesSync(path, new Date(ms), fs.statSync(path).mtime);
}

function keepsAccessTimes(path: string): boolean {
  setAccessTime(path, LONG_AGO);
  fs.readdirSync(path);
  return fs.statSync(path).atimeMs !== LONG_AGO;
}

/**
 * A backend for real directories as a subject. Fixtures are made in `parent`, or else in the
 * temporary directory. Some rows briefly lower the process's privileges and descriptor limit.
 */
export function diskSubject(backend: DirBackend, parent?: string): Subject {
  const isPosix = process.platform !== "win32";
  const isLinux = process.platform === "linux";
  const hasPrlimit = isLinux && hasCommand("prlimit");
  return {
    name: backend.name,
    create(): Fixture {
      const root = makeTempDir(parent);
      return {
        backend,
        root,
        mkdir,
        touch,
        remove: (path) => fs.rmSync(path, { recursive: true }),
        rename: fs.renameSync,
        link: fs.linkSync,
        dispose: () => wipe(root),
        ...keepsAccessTimes(root) && { setAccessTime },
        ...hasPrlimit && { withFewDescriptors },
        ...isLinux &&
          { countDescriptors: (path: string) => descriptorsIn(path).length, isInherited },
        ...isPosix && {
          unprivileged,
          chmod: fs.chmodSync,
          symlink: (target: string, path: string) => fs.symlinkSync(target, path),
          mkfifo: (path: string) => void execFileSync("mkfifo", [path]),
          openDescriptor: (path: string) => fs.openSync(path, "r"),
        },
      };
    },
  };
}
