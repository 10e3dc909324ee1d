// The calls of node:fs that the node and bun backends share, with lossless names.

import type { Buffer } from "node:buffer";
import type * as Fs from "node:fs";
import type { Batch, EntryType, RawStats } from "../../core/backend.ts";
import { codeOf } from "../../core/dir_error.ts";
import { decodeLatin1, decodePath, encodePath, isUnicode, NOT_ASCII } from "../../core/names.ts";
import type { Steps } from "../../core/steps.ts";
import { FILE_TYPES } from "../host/file_types.ts";
import { builtin, host, machine, runtime } from "../host/runtime.ts";
import { attempt } from "../portable/attempts.ts";
import { vouchesFor } from "../portable/directory_size.ts";
import { typeNumber } from "./type_number.ts";
import { rawStatsOf } from "./stats.ts";
import { BATCH_SIZE, type Driver, type OpenFile, type Pass } from "../portable/driver.ts";

const LINUX_O_CLOEXEC = 0x80000;

export type FsModule = typeof Fs;

/** An entry as node:fs gives it, or a bare name where it could not find the type. */
export type FsEntry = Fs.Dirent<string | Buffer> | string | Uint8Array;

type Method =
  | "stat"
  | "lstat"
  | "statfs"
  | "readdir"
  | "opendir"
  | "open"
  | "readFile"
  | "readlink"
  | "fstat"
  | "read"
  | "close";

/** A whole directory. `isText` says that the names are not in the encoding that was asked for. */
export interface Listed {
  readonly entries: FsEntry[];
  readonly isText: boolean;
}

const BIGINT = { bigint: true };
/** Their `scandir` takes a failed read for the end. */
const HIDE_FAILURES = ["darwin", "freebsd", "netbsd", "openbsd"];
/** Their listings have no types. Node would stat each entry, and fail them all if it fails one. */
const LACK_TYPES = ["aix", "os400", "sunos"];

function nameOf(entry: FsEntry): string | Uint8Array {
  return typeof entry === "string" || ArrayBuffer.isView(entry) ? entry : entry.name;
}

export class FsCalls {
  readonly fs: FsModule;
  /** Whether this is the runtime's own module, and so shows real directories. */
  readonly isReal: boolean;
  /** Windows names are UTF-16. Elsewhere they are bytes, which latin1 carries unharmed. */
  readonly #hasByteNames = machine().os !== "win32";
  /** In `fs.Dir`, an older libuv calls a junction or a link to a directory a directory. */
  readonly #hidesJunctions = runtime() === "node" &&
    Number(host.process?.versions.uv?.split(".")[1]) < 51;

  /** Whether `readdir` takes a failed read for the end. `fs.Dir` does not, and nor does Bun. */
  readonly hidesFailures: boolean;
  /** Whether it is known that no listing has types. */
  readonly lacksTypes: boolean;
  /** Whether the runtime's own entries were seen to come in the encoding that is asked for. */
  #heedsEncoding = false;

  constructor(fs: FsModule, isReal: boolean) {
    this.fs = fs;
    this.isReal = isReal;
    this.hidesFailures = isReal && runtime() === "node" && HIDE_FAILURES.includes(machine().os);
    this.lacksTypes = isReal && LACK_TYPES.includes(machine().os);
  }

  /** Whether `isWhole` can hold. With 2 links or fewer it is empty, or its links tell nothing. */
  mayBeWhole({ nlink }: { nlink: number }): boolean {
    return !(this.hidesFailures && nlink <= 2);
  }

  /** Whether what `readdir` gave is known to be all. */
  isWhole(entries: FsEntry[], stats: { nlink: number } | undefined): boolean {
    return !this.hidesFailures || vouchesFor(stats, entries.length);
  }

  /** Whether the names may be text, from a patched module that ignores `encoding`. */
  mayBeText(entries: FsEntry[]): boolean {
    if (!this.#hasByteNames || (this.#heedsEncoding && this.#isOwn(entries[0]))) return false;
    for (let i = 0; i < entries.length; i++) {
      const name = nameOf(entries[i]!);
      if (typeof name === "string" && NOT_ASCII.test(name)) return true;
    }
    return false;
  }

  /** Tells that from an entry that was asked for as bytes. */
  isText(entry: FsEntry | null | undefined): boolean {
    if (!entry || typeof nameOf(entry) === "string") return true;
    this.#heedsEncoding = true;
    return false;
  }

  #isOwn(entry: FsEntry | undefined): boolean {
    return this.fs.Dirent !== undefined && entry instanceof this.fs.Dirent;
  }

  #spell(path: string): Fs.PathLike {
    // Bun cannot list `\\.\C:\`, which means `C:\`.
    if (!this.#hasByteNames) return path.replace(/^[\\/]{2}\.[\\/](?=[a-z]:[\\/])/i, "");
    if (isUnicode(path)) return this.isReal ? path : this.#pastLinks(path);
    return builtin<typeof import("node:buffer")>("node:buffer").Buffer.from(encodePath(path));
  }

  /** A look-alike such as memfs lets `..` cancel the name before it, even if that is a link. */
  #pastLinks(path: string): string {
    const [first, ...rest] = path.split(/(?=\/\.\.(?:\/|$))/);
    try {
      return rest.reduce((way, next) => {
        const real = this.fs.realpathSync(way);
        return (real.includes("\ufffd") ? way : real) + next;
      }, first!);
    } catch {
      return path;
    }
  }

  /** The encoding to list in. Node cannot join a Buffer and a string to lstat an untyped entry. */
  encodingFor(path: string): string {
    return !this.#hasByteNames ? "utf8" : isUnicode(path) ? "latin1" : "buffer";
  }

  call<T>(method: Method, sync: boolean, path: string | number, ...rest: unknown[]): Steps<T> {
    const fs = this.fs as unknown as Record<string, (...args: unknown[]) => T>;
    const spelled = typeof path === "number" ? path : this.#spell(path);
    return attempt<T>(
      sync,
      () =>
        sync ? fs[`${method}Sync`]!(spelled, ...rest) : new Promise<T>((resolve, reject) => {
          fs[method]!(
            spelled,
            ...rest,
            (error: unknown, value: T) => error ? reject(error) : resolve(value),
          );
        }),
    );
  }

  *stat(path: string, follow: boolean, sync: boolean): Steps<RawStats> {
    return rawStatsOf(yield* this.call(follow ? "stat" : "lstat", sync, path, BIGINT));
  }

  *#openFile(path: string, follow: boolean, sync: boolean): Steps<OpenFile> {
    const { O_NONBLOCK = 0, O_NOCTTY = 0, O_NOFOLLOW = 0 } = this.isReal ? this.fs.constants : {};
    const flags = O_NOCTTY | (follow ? 0 : O_NOFOLLOW) | this.#closeOnExec();
    let fd: number;
    try {
      fd = yield* this.call<number>("open", sync, path, flags | O_NONBLOCK);
    } catch (error) {
      // Only a regular file can be under a lease, and its holder has now been asked to let go.
      if (codeOf(error) !== "EAGAIN") throw error;
      fd = yield* this.call<number>("open", sync, path, flags);
    }
    const call = this.call.bind(this);
    return {
      *stat(sync): Steps<RawStats> {
        return rawStatsOf(yield* call("fstat", sync, fd, BIGINT));
      },
      read: (into, sync) => call("read", sync, fd, into, 0, into.length, null),
      close: (sync) => call("close", sync, fd),
    };
  }

  *#readLink(path: string, sync: boolean): Steps<string> {
    const encoding = this.#hasByteNames ? "buffer" : "utf8";
    const target = yield* this.call<string | Uint8Array>("readlink", sync, path, { encoding });
    return typeof target === "string" ? target : decodePath(target);
  }

  #cwd(): string | undefined {
    try {
      // `process.cwd()` remembers its answer past a rename, and mangles bytes that are not UTF-8.
      if (this.#hasByteNames && runtime() === "node" && !host.process!.permission) {
        const real: string | Uint8Array | undefined = this.fs.realpathSync.native?.(".", "buffer");
        if (ArrayBuffer.isView(real)) return decodePath(real);
      }
      const cwd = host.process!.cwd();
      return cwd.includes("\ufffd") ? undefined : cwd;
    } catch {
      return undefined;
    }
  }

  /** The whole directory. A signal makes it start again, so nothing is lost. */
  *readAll(path: string, sync: boolean): Steps<Listed> {
    const encoding = this.encodingFor(path);
    let entries = yield* this.#list(path, encoding, sync);
    if (!this.mayBeText(entries)) return { entries, isText: false };
    if (encoding !== "buffer") entries = yield* this.#list(path, "buffer", sync);
    return { entries, isText: this.isText(entries[0]) };
  }

  *#list(path: string, encoding: string, sync: boolean): Steps<FsEntry[]> {
    try {
      return yield* this.call("readdir", sync, path, { encoding, withFileTypes: !this.lacksTypes });
    } catch (error) {
      // Where the listing has no types, one entry that cannot be lstat-ed fails them all.
      if (!isLstatFailure(error)) throw error;
      return yield* this.call("readdir", sync, path, { encoding });
    }
  }

  /** A pass that reads everything at its start. */
  *wholePass(path: string, once: boolean, sync: boolean): Steps<Pass> {
    const fd = once || machine().os === "win32" ? undefined : yield* this.#hold(path, sync);
    try {
      return this.passOver(yield* this.readAll(path, sync), fd);
    } catch (error) {
      if (fd !== undefined) this.fs.closeSync(fd);
      throw error;
    }
  }

  /** A directory that is not on a disk can be listed, and not opened. The listing will tell. */
  *#hold(path: string, sync: boolean): Steps<number | undefined> {
    try {
      return yield* this.call<number>("open", sync, path, this.#directoryFlags());
    } catch (error) {
      if (codeOf(error) === "ENOENT" || codeOf(error) === "EISDIR") return undefined;
      throw error;
    }
  }

  passOver(listed: Listed, fd?: number): Pass {
    const next = this.batchesOf(listed);
    const close = (): void => fd === undefined ? undefined : this.fs.closeSync(fd);
    return {
      fd,
      isWhole: true,
      read: () => attempt(true, next),
      close: () => attempt(true, close),
    };
  }

  #directoryFlags(): number {
    return (this.fs.constants?.O_DIRECTORY ?? 0) | this.#closeOnExec();
  }

  /** Bun 1.2 does not add the flag by itself. */
  #closeOnExec(): number {
    return this.isReal && host.Bun && machine().os === "linux" ? LINUX_O_CLOEXEC : 0;
  }

  batchesOf({ entries, isText }: Listed): () => Batch | null {
    let at = 0;
    return () => {
      if (at >= entries.length) return null;
      const start = at;
      at += BATCH_SIZE;
      return this.batchOf(entries.slice(start, at), at >= entries.length, isText);
    };
  }

  batchOf(entries: FsEntry[], last: boolean, isText = false): Batch {
    const names = new Array<string>(entries.length);
    const types = new Array<EntryType>(entries.length);
    for (let i = 0; i < entries.length; i++) {
      const entry = entries[i]!;
      const isBare = typeof entry === "string" || ArrayBuffer.isView(entry);
      const name = isBare ? entry : entry.name;
      const isAscii = typeof name === "string" && !NOT_ASCII.test(name);
      names[i] = isAscii || isText ? name as string : this.#decode(name);
      types[i] = isBare ? "unknown" : FILE_TYPES[typeNumber(entry)]!;
      const isSpelledRight = names[i] === name;
      if (isBare || (isSpelledRight && this.#hasByteNames)) continue;
      if (this.#isInDoubt(entry, types[i]!, isSpelledRight)) types[i] = "unknown";
    }
    return { names, types, last };
  }

  #isInDoubt(entry: Fs.Dirent<string | Buffer>, type: EntryType, isSpelledRight: boolean): boolean {
    // Where the listing has no types, Node has asked lstat, by the name as it was encoded.
    if (!isSpelledRight && this.isReal && entry.constructor !== this.fs.Dirent) return true;
    // On Windows libuv calls every reparse point a link, even a directory that OneDrive keeps.
    return !this.#hasByteNames &&
      (type === "symlink" || (type === "directory" && this.#hidesJunctions));
  }

  #decode(name: string | Uint8Array): string {
    if (typeof name !== "string") return decodePath(name);
    return this.#hasByteNames ? decodeLatin1(name) : name;
  }

  driver(begin: Driver["begin"]): Driver {
    return {
      begin,
      stat: (path, follow, sync) => this.stat(path, follow, sync),
      readFile: (path, sync) => this.call("readFile", sync, path),
      openFile: (path, follow, sync) => this.#openFile(path, follow, sync),
      readLink: (path, sync) => this.#readLink(path, sync),
      isReal: this.isReal,
      cwd: () => this.isReal ? this.#cwd() : undefined,
      seesDescriptors: () =>
        this.isReal && machine().os === "linux" &&
        (host.process?.permission?.has("fs.read", "/proc/self/fd") ?? true),
      openDescriptor: (path) => this.fs.openSync(this.#spell(path), this.#directoryFlags()),
      closeDescriptor: (fd) => this.fs.closeSync(fd),
    };
  }
}

/** The error of node:fs behind a failure. One with an errno that has no name is not wrapped. */
export function runtimeErrorOf(error: unknown): { syscall?: string; path?: string } {
  return Object((error as Error | undefined)?.cause ?? error);
}

export function isLstatFailure(error: unknown): boolean {
  return runtimeErrorOf(error).syscall === "lstat" || codeOf(error) === "ERR_INVALID_ARG_TYPE";
}
