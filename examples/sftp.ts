// A backend for SFTP on the ssh2 package, with the fixture that checks it. To use it on a server of
// your own, copy this file, and import from "@dirstream/dirstream/backends" and "/conformance".
//
//   client.sftp((error, sftp) => walk("/home", { backend: sftpBackend(sftp) }));
//
// It asks only for version 3 of the protocol, which has no inodes, link counts or ctimes, and whole
// seconds. sftp_server.ts runs it against OpenSSH's server.

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import type { Attributes, FileEntry, SFTPWrapper } from "ssh2";
import type { Fixture, Subject } from "../conformance/mod.ts";
import type {
  Batch,
  DirBackend,
  DirHandle,
  EntryType,
  FileHandle,
  RawStats,
} from "../lib/backends/mod.ts";

/** Makes one request. It fails with an error whose `code` is an errno name, or "EOF". */
type Request = <T = void>(method: keyof SFTPWrapper, ...args: unknown[]) => Promise<T>;

/** By the protocol's status. OpenSSH gives 2 for ENOTDIR and ELOOP too, and 5 for a long name. */
const CODES: Record<number, string> = {
  1: "EOF",
  2: "ENOENT",
  3: "EACCES",
  5: "ENAMETOOLONG",
  8: "ENOTSUP",
};
/** By the upper bits of a mode. */
const TYPES: Record<number, EntryType> = {
  0o01: "fifo",
  0o02: "char-device",
  0o04: "directory",
  0o06: "block-device",
  0o10: "file",
  0o12: "symlink",
  0o14: "socket",
};
/** What ssh2 puts in place of bytes that are not UTF-8. A name may also really hold it. */
const REPLACEMENT = "\ufffd";
const CHUNK_BYTES = 128 << 10;
const MOST_LINKS = 40;

function failure(code: string, detail?: string): Error {
  return Object.assign(new Error(detail ?? code), { code, detail });
}

function codeOf(error: unknown): unknown {
  return (error as { code?: unknown }).code;
}

/** The result of a request, or undefined if it fails with the code. */
function unless<T>(code: string, result: Promise<T>): Promise<T | undefined> {
  return result.catch((error) => codeOf(error) === code ? undefined : Promise.reject(error));
}

function join(directory: string, name: string): string {
  return directory.endsWith("/") ? directory + name : `${directory}/${name}`;
}

function requester(sftp: SFTPWrapper): Request {
  // Once the channel has closed, ssh2 would never answer.
  let isClosed = Reflect.get(sftp, "readable") === false;
  for (const event of ["end", "close", "error"]) sftp.on(event, () => isClosed = true);
  return (method, ...args) =>
    new Promise((resolve, reject) => {
      if (isClosed) throw failure("ECONNRESET", "the SFTP session has ended");
      // ssh2 would replace such a byte, and the path might then lead to another file.
      if (args.some((it) => typeof it === "string" && !it.isWellFormed())) {
        throw failure("EILSEQ", "ssh2 cannot send a name that is not UTF-8");
      }
      function answer(error: Error | undefined, result: never): void {
        if (!error) return resolve(result);
        const status = codeOf(error);
        const code = typeof status === "number" ? CODES[status] ?? "EIO" : "ECONNRESET";
        reject(failure(code, `the server says: ${error.message}`));
      }
      Reflect.apply(sftp[method] as () => void, sftp, [...args, answer]);
    });
}

function typeOf({ mode = 0 }: Partial<Attributes>): EntryType {
  return TYPES[mode >> 12 & 0o17] ?? "unknown";
}

/** With no inodes, a directory's real path is what finds a loop of links. */
function statsOf(attributes: Partial<Attributes>, realPath: string | undefined): RawStats {
  const { mode = NaN, uid = NaN, gid = NaN, size = NaN, atime = NaN, mtime = NaN } = attributes;
  const type = typeOf(attributes);
  const unknown = { dev: 0n, ino: 0n, nlink: NaN, blocks: NaN, ctimeMs: NaN };
  const times = { atimeMs: atime * 1000, mtimeMs: mtime * 1000 };
  // Two real paths may differ in bytes that ssh2 has replaced.
  const identity = type === "directory" && !realPath?.includes(REPLACEMENT) ? realPath : undefined;
  return { type, mode, uid, gid, size, identity, ...times, ...unknown };
}

/** Follows a path name by name, to learn why the server says that there is no such file. */
async function diagnose(request: Request, path: string): Promise<string> {
  const names = path.split("/");
  /** The links that are being followed, and how many names came after each. */
  const links = new Map<string, number>();
  let directory = path.startsWith("/") ? "/" : ".";
  for (let name; (name = names.shift()) !== undefined;) {
    // A link is done with once the names that it stood for are.
    for (const [link, left] of links) if (left > names.length) links.delete(link);
    if (name === "") continue;
    const next = join(directory, name);
    const found = await unless("ENOENT", request<Attributes>("lstat", next));
    if (!found) return "ENOENT";
    if (typeOf(found) === "directory") directory = next;
    else if (typeOf(found) !== "symlink") return "ENOTDIR";
    else {
      // To meet a link again before all of its target has been followed is a loop.
      const link = join(await request<string>("realpath", directory), name);
      if (links.has(link) || links.size > MOST_LINKS) return "ELOOP";
      links.set(link, names.length);
      const target = await request<string>("readlink", next);
      if (target.startsWith("/")) directory = "/";
      names.unshift(...target.split("/"));
    }
  }
  return "ENOENT";
}

/** A request about a path, which fails with the errno that the server had. */
async function about<T>(request: Request, method: keyof SFTPWrapper, path: string): Promise<T> {
  const result = await unless("ENOENT", request<T>(method, path));
  if (result !== undefined) return result;
  throw failure(await diagnose(request, path));
}

async function openDirectory(request: Request, path: string): Promise<DirHandle> {
  const [opening, resolving] = await Promise.allSettled([
    about<Buffer>(request, "opendir", path),
    request<string>("realpath", path),
  ]);
  if (opening.status === "rejected") throw opening.reason;
  const realPath = resolving.status === "fulfilled" ? resolving.value : undefined;
  let handle = opening.value;
  let isAtEnd = false;
  /** The names with U+FFFD that have proved real, and how many have not. */
  const doubted = { real: new Set<string>(), mangled: 0 };

  /** An entry is real if its name leads to a file, and has not come before. */
  async function verified(entry: FileEntry): Promise<FileEntry[]> {
    const { filename } = entry;
    if (!filename.includes(REPLACEMENT)) return [entry];
    const attrs = await unless("ENOENT", request<Attributes>("lstat", join(path, filename)));
    if (attrs && !doubted.real.has(filename)) {
      doubted.real.add(filename);
      return [{ ...entry, attrs }];
    }
    doubted.mangled++;
    return [];
  }

  async function read(): Promise<Batch> {
    // This comes after all the other names.
    if (isAtEnd) throw failure("EILSEQ", `${doubted.mangled} of its names are not UTF-8`);
    const page = (): Promise<FileEntry[] | undefined> =>
      unless("EOF", request<FileEntry[]>("readdir", handle));
    // The second page finds the end of a small directory without another round trip. OpenSSH leaves
    // out in silence each entry that it cannot lstat by its path, and the lstat shows if that is so.
    const [first, second] = await Promise.all([page(), page(), request("lstat", join(path, "."))]);
    isAtEnd = second === undefined;
    const entries = (await Promise.all([...first ?? [], ...second ?? []].map(verified))).flat();
    return {
      names: entries.map(({ filename }) => filename),
      types: entries.map(({ attrs }) => typeOf(attrs)),
      stats: entries.map(({ filename, attrs }) =>
        statsOf(attrs, realPath && join(realPath, filename))
      ),
      last: isAtEnd && doubted.mangled === 0,
    };
  }

  async function rewind(): Promise<void> {
    const old = handle;
    handle = await about<Buffer>(request, "opendir", path);
    isAtEnd = false;
    doubted.real.clear();
    doubted.mangled = 0;
    await request("close", old);
  }

  return { read, rewind, close: () => request("close", handle) };
}

async function openFile(request: Request, path: string, follow: boolean): Promise<FileHandle> {
  // To open a FIFO would hold up the whole server.
  const type = typeOf(await about<Attributes>(request, follow ? "stat" : "lstat", path));
  if (type === "directory") throw failure("EISDIR");
  if (type !== "file") throw failure(type === "symlink" ? "ELOOP" : "EINVAL");
  const handle = await request<Buffer>("open", path, "r");
  let position = 0;
  async function read(): Promise<Uint8Array | null> {
    const buffer = Buffer.alloc(CHUNK_BYTES);
    const length = await request<number>("read", handle, buffer, 0, CHUNK_BYTES, position);
    position += length;
    return length === 0 ? null : new Uint8Array(buffer.subarray(0, length));
  }
  return { read, close: () => request("close", handle) };
}

function backendOn(request: Request): DirBackend {
  return {
    name: "sftp",
    capabilities: {
      sync: false,
      losslessNames: false,
      constantMemory: true,
      lazyRead: true,
      followsRename: false,
      rewindAfterRename: false,
      descriptors: false,
      relativeOpen: false,
    },
    // A walk has this many directories under way at once, which is what hides the latency.
    spareDescriptors: () => 192,
    open: (path) => openDirectory(request, path),
    openFile: (path, follow) => openFile(request, path, follow),
    async stat(path, follow): Promise<RawStats> {
      const attributes = await about<Attributes>(request, follow ? "stat" : "lstat", path);
      if (typeOf(attributes) !== "directory") return statsOf(attributes, undefined);
      // OpenSSH's realpath follows fewer links in a row than its stat does.
      return statsOf(attributes, await unless("ENOENT", request<string>("realpath", path)));
    },
    async readLink(path): Promise<string> {
      const type = typeOf(await about<Attributes>(request, "lstat", path));
      if (type !== "symlink") throw failure("EINVAL");
      const target = await request<string>("readlink", path);
      if (target.includes(REPLACEMENT)) throw failure("EILSEQ", "its target may not be UTF-8");
      return target;
    },
  };
}

/** A backend on an open SFTP session. */
export function sftpBackend(sftp: SFTPWrapper): DirBackend {
  return backendOn(requester(sftp));
}

/** A backend whose open handles are counted, and whose reads can be made to fail. */
function watchedBackend(
  request: Request,
): Pick<Fixture, "backend" | "failRead" | "countDescriptors"> {
  const paths = new Map<unknown, string>();
  const outages = new Map<string | undefined, string>();
  const backend = backendOn(async <T>(method: keyof SFTPWrapper, ...args: unknown[]) => {
    const path = paths.get(args[0]);
    const outage = method === "readdir" || method === "read" ? outages.get(path) : undefined;
    if (outage && outages.delete(path)) throw failure(outage);
    const result = await request<T>(method, ...args);
    if (method === "opendir" || method === "open") paths.set(result, args[0] as string);
    if (method === "close") paths.delete(args[0]);
    return result;
  });
  return {
    backend,
    failRead: (path, code) => outages.set(path, code),
    countDescriptors: (path) => [...paths.values()].filter((it) => it === path).length,
  };
}

async function removeTree(request: Request, path: string, type?: EntryType): Promise<void> {
  type ??= typeOf(await request<Attributes>("lstat", path));
  if (type !== "directory") return await request("unlink", path);
  await request("chmod", path, 0o700);
  const entries = await request<FileEntry[]>("readdir", path);
  await Promise.all(
    entries.map(({ filename, attrs }) => removeTree(request, join(path, filename), typeOf(attrs))),
  );
  await request("rmdir", path);
}

/** Where OpenSSH's server breaks a rule. It lists a directory by an lstat of each entry's path. */
const OVERRIDES: Subject["overrides"] = {
  S4: {
    rule: "OpenSSH lists a directory only with the right to search it as well",
    async run({ fixture, at, open, opendir, list, rest, fails }): Promise<void> {
      await fixture.chmod!(at("unsearchable"), 0o666);
      await fixture.chmod!(at("unreadable"), 0o333);
      await fails("EACCES", "no search right above", () => opendir(at("unsearchable/below")));
      await fails("EACCES", "no read right", () => opendir(at("unreadable")));
      assert.deepEqual(await list(at("unreadable/below")), ["a"], "search right alone above");
      await assert.rejects(rest(await open("unsearchable")), { actual: "EACCES" });
    },
  },
  S5: {
    rule: "OpenSSH needs the rights at each read",
    async run({ fixture, at, open, rest }): Promise<void> {
      const dir = await open("dir");
      await fixture.chmod!(at("dir"), 0);
      await assert.rejects(rest(dir), { actual: "EACCES" });
    },
  },
  S22: {
    rule: "OpenSSH loses a directory that is renamed or removed, so its read fails",
    async run({ fixture, at, open, rest }): Promise<void> {
      const streams = [await open("dir"), await open("doomed")];
      await fixture.rename(at("dir"), at("moved"));
      await fixture.remove(at("doomed"));
      for (const dir of streams) await assert.rejects(rest(dir), { actual: "ENOENT" });
    },
  },
};

/** Checks the backend on a server, below a directory there. The account must not be root. */
export function sftpSubject(sftp: SFTPWrapper, parent: string): Subject {
  const request = requester(sftp);
  async function create(): Promise<Fixture> {
    const root = join(parent, `dirstream-${crypto.randomUUID()}`);
    await request("mkdir", root);
    return {
      ...watchedBackend(request),
      root,
      mkdir: (path) => request("mkdir", path),
      touch: async (path) => await request("close", await request("open", path, "w")),
      write: (path, bytes) => request("writeFile", path, Buffer.from(bytes)),
      remove: (path) => removeTree(request, path),
      rename: (from, to) => request("rename", from, to),
      symlink: (target, path) => request("symlink", target, path),
      chmod: (path, mode) => request("chmod", path, mode),
      unprivileged: (body) => body(),
      dispose: () => removeTree(request, root),
    };
  }
  return { name: "sftp", create, overrides: OVERRIDES };
}
