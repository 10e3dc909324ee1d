// Gives each call that takes a path its async and its sync form.

import type { DirBackend, DirHandle, FileHandle, RawStats } from "../../core/backend.ts";
import { run, runSync, type Steps } from "../../core/steps.ts";

export interface PathCalls {
  open(path: string, once: boolean, sync: boolean, signal?: AbortSignal): Steps<DirHandle>;
  stat(path: string, follow: boolean, sync: boolean, signal?: AbortSignal): Steps<RawStats>;
  openFile(path: string, follow: boolean, sync: boolean): Steps<FileHandle>;
  readFile(path: string, sync: boolean): Steps<Uint8Array>;
  readLink(path: string, sync: boolean): Steps<string>;
}

export type PathMethods = Required<Pick<DirBackend, keyof PathCalls | `${keyof PathCalls}Sync`>>;

export function bothForms({ open, stat, openFile, readFile, readLink }: PathCalls): PathMethods {
  return {
    open: (path, once, signal) => run(open(path, once, false, signal)),
    openSync: (path, once) => runSync(open(path, once, true)),
    stat: (path, follow, signal) => run(stat(path, follow, false, signal)),
    statSync: (path, follow) => runSync(stat(path, follow, true)),
    readFile: (path) => run(readFile(path, false)),
    readFileSync: (path) => runSync(readFile(path, true)),
    openFile: (path, follow) => run(openFile(path, follow, false)),
    openFileSync: (path, follow) => runSync(openFile(path, follow, true)),
    readLink: (path) => run(readLink(path, false)),
    readLinkSync: (path) => runSync(readLink(path, true)),
  };
}
