// What the backends know of the runtime. Nothing here runs on import.

/** The part of Deno's API that is used, so that the npm build needs no Deno types. */
export interface DenoApi {
  build: { os: string; arch: string };
  permissions: {
    querySync(what: { name: string; path?: string }): { state: string; partial?: boolean };
  };
  cwd(): string;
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

export interface DenoFile {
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
  & Record<"dev" | "ino" | "mode" | "nlink" | "uid" | "gid" | "size" | "blocks", number | null>
  & Record<"atime" | "mtime" | "ctime", Date | null>;

interface Globals {
  Deno?: DenoApi;
  Bun?: unknown;
  process?: {
    platform: string;
    arch: string;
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

/** Loads a module of the runtime with no `await`, and out of a bundler's sight. */
export function builtin<T>(id: string): T {
  const module = host.process?.getBuiltinModule?.(id);
  if (module === undefined) {
    throw new Error(`This runtime has no ${id}. dirstream needs Deno 2, Bun, or Node 20.16 up.`);
  }
  return module as T;
}

/** Whether Deno has granted a permission in full. Never prompts. */
export function denoGrants(name: string, path?: string): boolean {
  const status = host.Deno!.permissions.querySync(path === undefined ? { name } : { name, path });
  return status.state === "granted" && !status.partial;
}
