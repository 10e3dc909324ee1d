// Reads the files that hold rules, and git's settings.

import { mayRead } from "../../backends/host/environment.ts";
import type { RawStats } from "../../core/backend.ts";
import { caught, type Io } from "../../core/backend_calls.ts";
import { notAFile, readToEnd } from "../../core/contents.ts";
import { DirError, toDirError } from "../../core/dir_error.ts";
import type { ErrorCode } from "../../core/error_codes.ts";
import { realPath } from "../../core/links.ts";
import { decodePath } from "../../core/names.ts";
import { isWindows, normalize, resolve } from "../../core/path_syntax.ts";
import { ignore, type Steps } from "../../core/steps.ts";
import { isMissing } from "../../core/vanished.ts";
import { retryOnShortage } from "../../walk/budget.ts";
import type { RuleFileListener } from "../../walk/guide.ts";
import { StoredNames } from "../stored_names.ts";

/** The largest file of rules. Real ones have some kilobytes. */
export const MAX_RULE_BYTES = 10 << 20;

/** A fault of a file that holds rules, or that leads to them. */
export function fileError(code: ErrorCode, path: string, detail: string): DirError {
  return new DirError(code, { syscall: "read", path, detail });
}

export type Listener = (error: DirError) => void;

export interface Listeners {
  readonly report: Listener;
  /** Is called for rules that git would not apply either, which is no reason to throw. */
  readonly notify: Listener;
  readonly onRuleFile?: RuleFileListener | undefined;
}

/** What all the `GitFiles` of one call have in common. */
interface Shared {
  readonly storedNames: StoredNames;
  /** The files that were read, by path, if they are kept. */
  readonly kept: Map<string, Uint8Array> | undefined;
  /** The paths that each listener has heard of. One file is looked at from several directories. */
  readonly told: Record<"report" | "notify", Set<string>>;
}

function once(listener: Listener, told: Set<string>): Listener {
  return (error) => {
    if (told.has(error.path)) return;
    listener(error);
    if (told.size >= 10_000) told.clear();
    told.add(error.path);
  };
}

/** Each call gives undefined for a file that is not there, and after it has reported a failure. */
export class GitFiles implements Listeners {
  readonly io: Io;
  readonly report: Listener;
  readonly notify: Listener;
  readonly onRuleFile: RuleFileListener | undefined;
  readonly storedNames: StoredNames;
  readonly #kept: Shared["kept"];
  readonly #shared: Shared;

  private constructor(io: Io, { report, notify, onRuleFile }: Listeners, shared: Shared) {
    this.io = io;
    this.report = report;
    this.notify = notify;
    this.onRuleFile = onRuleFile;
    this.storedNames = shared.storedNames;
    this.#kept = shared.kept;
    this.#shared = shared;
  }

  static create(io: Io, listeners: Listeners, kept: Shared["kept"]): GitFiles {
    const told = { report: new Set<string>(), notify: new Set<string>() };
    const shared: Shared = { storedNames: new StoredNames(io), kept, told };
    return new GitFiles(io, listeners, shared).reportingTo(listeners);
  }

  /** The same, with other listeners. Each failure goes to one of all the listeners, once. */
  reportingTo({ report, notify, onRuleFile }: Listeners): GitFiles {
    const { told } = this.#shared;
    const listeners: Listeners = {
      report: once(report, told.report),
      notify: once(notify, told.notify),
      onRuleFile,
    };
    return new GitFiles(this.io, listeners, this.#shared);
  }

  /** The same, with no word of a failure. */
  quiet(): GitFiles {
    const { onRuleFile } = this;
    return new GitFiles(this.io, { report: ignore, notify: ignore, onRuleFile }, this.#shared);
  }

  /** The same for the user's own files, which git passes over where the system refuses them. */
  lenient(): GitFiles {
    const { report, notify, onRuleFile } = this;
    const isRefused = ({ code, path }: DirError): boolean => code === "EACCES" && mayRead(path);
    const listeners: Listeners = {
      notify,
      onRuleFile,
      report: (error: DirError) => isRefused(error) ? notify(error) : report(error),
    };
    return new GitFiles(this.io, listeners, this.#shared);
  }

  /** What a path with slashes means in a directory. */
  join(directory: string, path: string): string {
    const { backend } = this.io;
    const whole = resolve(directory, path, backend);
    return isWindows(backend) ? normalize(whole, backend) : whole;
  }

  *tolerate<T>(call: () => Steps<T>): Steps<T | undefined> {
    const result = yield* caught(retryOnShortage(this.io, call));
    if (!(result instanceof DirError)) return result;
    if (!isMissing(result)) this.report(result);
    return undefined;
  }

  /** Most are missing, and a backend looks further for a path that it is asked to follow. */
  *stat(path: string, follow: boolean): Steps<RawStats | undefined> {
    const own = yield* this.#statOnce(path, false);
    return follow && own?.type === "symlink" ? yield* this.#statOnce(path, true) : own;
  }

  *#statOnce(path: string, follow: boolean): Steps<RawStats | undefined> {
    const stats = yield* this.tolerate(() => this.io.stat(path, follow));
    this.onRuleFile?.(path, follow, stats);
    return stats;
  }

  /** The contents of a regular file, through links. */
  *bytes(path: string, known?: RawStats): Steps<Uint8Array | undefined> {
    const key = this.#kept && normalize(this.io.anchor.resolve(path), this.io.backend);
    if (key !== undefined && this.#kept!.has(key)) return this.#kept!.get(key);
    const stats = known ?? (yield* this.stat(path, true));
    if (stats?.type !== "file") return undefined;
    const bytes = yield* this.tolerate(() => this.#read(path, stats.size));
    if (bytes && key !== undefined) this.#kept!.set(key, bytes);
    return bytes;
  }

  /** The same for a file that the user has named, where anything but a regular one is a mistake. */
  *namedBytes(path: string): Steps<Uint8Array | undefined> {
    const stats = yield* this.stat(path, true);
    if (!stats || stats.type === "file") {
      return stats && (yield* this.bytes(path, stats));
    }
    // That is the usual way to ask for no rules.
    const isNull = stats.type === "char-device" && (yield* this.realPath(path)) === "/dev/null";
    if (!isNull) this.report(toDirError(notAFile(stats.type), "read", path));
    return undefined;
  }

  *#read(path: string, size: number): Steps<Uint8Array> {
    const { io } = this;
    if (size > MAX_RULE_BYTES) {
      const detail = `it has ${size} bytes, and the limit for rules is ${MAX_RULE_BYTES}`;
      throw fileError("EFBIG", path, detail);
    }
    const hasWhole = io.sync ? io.backend.readFileSync : io.backend.readFile;
    if (hasWhole || !io.backend.openFile) return yield* io.readFile(path);
    const handle = yield* io.openFile(path, true);
    try {
      return yield* readToEnd(handle, io.sync);
    } catch (error) {
      throw toDirError(error, "read", path);
    }
  }

  *text(path: string): Steps<string | undefined> {
    const bytes = yield* this.bytes(path);
    return bytes && decodePath(bytes);
  }

  /** An absolute path with no link in it, unless its links make a loop. */
  *realPath(path: string): Steps<string> {
    return (yield* realPath(this.io, path)) ?? path;
  }
}
