// What the backends know of the runtime. Nothing here runs on import.

/** The part of Deno's API that is used, so that the npm build needs no Deno types. */
export interface DenoApi {
  pid: number;
  build: { os: string; arch: string };
  permissions: {
    querySync(what: { name: string; path?: string }): { state: string; partial?: boolean };
  };
  env: { get(name: string): string | undefined };
  version: { deno: string };
  dlopen(path: string, signatures: object): { symbols: unknown; close(): void };
  UnsafePointerView: { getArrayBuffer(pointer: unknown, length: number): ArrayBuffer };
  watchFs(path: string, options: { recursive: boolean }): DenoWatcher;
  cwd(): string;
  realPath(path: string): Promise<string>;
  realPathSync(path: string): string;
  readLink(path: string): Promise<string>;
  readLinkSync(path: string): string;
  readDir(path: string): AsyncIterable<DenoDirEntry>;
  readDirSync(path: string): Iterable<DenoDirEntry>;
  open(path: string): Promise<DenoFile>;
  openSync(path: string): DenoFile;
  stat(path: string): Promise<DenoFileInfo>;
  statSync(path: string): DenoFileInfo;
  lstat(path: string): Promise<DenoFileInfo>;
  lstatSync(path: string): DenoFileInfo;
  readFile(path: string): Promise<Uint8Array>;
  readFileSync(path: string): Uint8Array;
}

export interface DenoWatcher
  extends AsyncIterable<{ kind: string; paths: string[]; flag?: string | null }> {
  close(): void;
}

export interface DenoFile {
  read(into: Uint8Array): Promise<number | null>;
  readSync(into: Uint8Array): number | null;
  stat(): Promise<DenoFileInfo>;
  statSync(): DenoFileInfo;
  close(): void;
}

export interface DenoDirEntry {
  name: string;
  isFile: boolean;
  isDirectory: boolean;
  isSymlink: boolean;
}

export type DenoFileInfo =
  & Omit<DenoDirEntry, "name">
  & Record<
    "dev" | "rdev" | "ino" | "mode" | "nlink" | "uid" | "gid" | "size" | "blocks",
    number | null
  >
  & Record<"atime" | "mtime" | "ctime" | "birthtime", Date | null>;

interface Globals {
  Buffer?: typeof import("node:buffer").Buffer;
  navigator?: { hardwareConcurrency?: number };
  Deno?: DenoApi;
  Bun?: { allocUnsafe(length: number): Uint8Array };
  process?: {
    pid: number;
    platform: string;
    arch: string;
    versions: { uv?: string };
    allowedNodeEnvironmentFlags: ReadonlySet<string>;
    execArgv: string[];
    cwd(): string;
    emitWarning?(message: string, type: string): void;
    env: Record<string, string | undefined>;
    permission?: { has(scope: string, path?: string): boolean };
    getBuiltinModule?(id: string): unknown;
  };
}

export const host = globalThis as unknown as Globals;

export type Runtime = "deno" | "bun" | "node";

export function runtime(): Runtime {
  return host.Deno ? "deno" : host.Bun ? "bun" : "node";
}

/** The system and the CPU, in Node's words: `"linux"`, `"darwin"`, `"win32"`; `"x64"`, `"arm64"`. */
export function machine(): { os: string; arch: string } {
  if (!host.Deno) return { os: host.process?.platform ?? "", arch: host.process?.arch ?? "" };
  const { os, arch } = host.Deno.build;
  return {
    os: os === "windows" ? "win32" : os,
    arch: arch === "x86_64" ? "x64" : arch === "aarch64" ? "arm64" : arch,
  };
}

/** Whether this is Deno, and older than a version. */
export function isDenoBefore(...version: [number, number, number]): boolean {
  const own = host.Deno?.version.deno.split(".") ?? [];
  return (own.map((part, i) => parseInt(part) - version[i]!).find(Boolean) ?? 0) < 0;
}

/** An older Deno's node:fs deals in numbers of its own, and to close one closes something else. */
export function hasSystemDescriptors(): boolean {
  return !isDenoBefore(2, 7, 12);
}

/** The first versions that have `process.getBuiltinModule`, or else the oldest that we support. */
const OLDEST: Record<Runtime, string> = {
  deno: "Deno 2.1",
  bun: "Bun 1.2.23",
  node: "Node 20.16",
};

/** Loads a module of the runtime with no `await`, and out of a bundler's sight. */
export function builtin<T>(id: string): T {
  const module = host.process?.getBuiltinModule?.(id);
  if (module === undefined) {
    throw new Error(
      `This runtime cannot load ${id}. That needs ${OLDEST[runtime()]} or later.`,
    );
  }
  return module as T;
}

/** Whether Deno has granted a permission in full. Never prompts. */
export function denoGrants(name: string, path?: string): boolean {
  const status = host.Deno!.permissions.querySync(path === undefined ? { name } : { name, path });
  return status.state === "granted" && !status.partial;
}
