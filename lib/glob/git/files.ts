// Reads the files that git keeps its rules and its settings in.

import type { RawStats } from "../../core/backend.ts";
import { caught, type Io } from "../../core/backend_calls.ts";
import { DirError } from "../../core/dir_error.ts";
import { decodePath } from "../../core/names.ts";
import { isWindows, normalize, resolve } from "../../core/path_syntax.ts";
import type { Steps } from "../../core/twins.ts";
import { isMissing } from "../../core/vanished.ts";
import { patiently } from "../../walk/budget.ts";

/** Each call gives undefined for a file that is not there, and after it has reported a failure. */
export class GitFiles {
  readonly io: Io;
  readonly report: (error: DirError) => void;

  constructor(io: Io, report: (error: DirError) => void) {
    this.io = io;
    this.report = report;
  }

  /** What a path with slashes means in a directory. */
  join(directory: string, path: string): string {
    const { backend } = this.io;
    const whole = resolve(directory, path, backend);
    return isWindows(backend) ? normalize(whole, backend) : whole;
  }

  *tolerate<T>(call: () => Steps<T>): Steps<T | undefined> {
    const result = yield* caught(patiently(this.io.sync, call));
    if (!(result instanceof DirError)) return result;
    if (!isMissing(result)) this.report(result);
    return undefined;
  }

  stat(path: string, follow: boolean): Steps<RawStats | undefined> {
    return this.tolerate(() => this.io.stat(path, follow));
  }

  /** The contents of a regular file, through links. */
  *bytes(path: string, known?: RawStats): Steps<Uint8Array | undefined> {
    if ((known ?? (yield* this.stat(path, true)))?.type !== "file") return undefined;
    return yield* this.tolerate(() => this.io.readFile(path));
  }

  *text(path: string): Steps<string | undefined> {
    const bytes = yield* this.bytes(path);
    return bytes && decodePath(bytes);
  }
}
