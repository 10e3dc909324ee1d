import type { DirBackend } from "../lib/core/backend.ts";
import type { ErrorCode } from "../lib/core/error_codes.ts";
import type { Dirent } from "../lib/posix/dirent.ts";
import type { Dir } from "../lib/stream/dir.ts";
import type { Fixture } from "./fixture.ts";
import type { Implementation } from "./implementation.ts";

/** Which calls a case uses: `opendir` and the other C calls, or the async methods of `Dir`. */
export type Mode = "sync" | "async";

/** The stream calls of one mode, each with C's conventions: a failure sets `errno`. */
export interface Calls {
  /** Opens a path, on the fixture's backend unless another is given. */
  opendir(path: string, backend?: DirBackend): Promise<Dir | null>;
  /** Reads an entry. */
  readdir(dir: Dir | null): Promise<Pick<Dirent, "d_name" | "d_type" | "d_fileno"> | null>;
  /** Goes back to the first entry. */
  rewinddir(dir: Dir): Promise<void>;
  /** Returns the position. */
  telldir(dir: Dir): Promise<number>;
  /** Goes to a position. */
  seekdir(dir: Dir, position: number): Promise<void>;
  /** Closes the stream. */
  closedir(dir: Dir): Promise<0 | -1>;
}

/** The argument of a row's `run`. Streams that the row leaves open are closed afterwards. */
export interface Context extends Calls {
  /** The code under test, for the calls that have no async form. */
  api: Implementation;
  /** The directory under test. */
  fixture: Fixture;
  /** The fixture's backend. */
  backend: DirBackend;
  /** The mode of this run. */
  mode: Mode;
  /** The path of a name in the fixture. */
  at(name: string): string;
  /** Opens a name in the fixture, or the fixture itself. The row fails if the open does. */
  open(name?: string): Promise<Dir>;
  /** Checks that a stream from another call is not null, and closes it after the row. */
  opened(dir: Dir | null): Dir;
  /** Reads the remaining names of a stream, in order. The row fails if a read does. */
  rest(dir: Dir): Promise<string[]>;
  /** The names in a directory, sorted and without the dots. */
  list(path: string, backend?: DirBackend): Promise<string[]>;
  /** Checks that a call gives null or -1, and sets `errno` to a code. */
  fails(code: ErrorCode, what: string, call: () => unknown): Promise<void>;
  /** Records that a part of the row was left out or weakened, and why. */
  note(reason: string): void;
  /** Disposes of the fixture, and gives a context on a fresh one, in which to replay a failure. */
  renew(): Promise<Context>;
  /** Returns the value, or skips the row if it is missing or false. */
  need<T>(value: T | undefined | false, reason: string): T;
}

/** Files, as empty strings, and directories. */
export interface RowTree {
  /** An entry. */
  readonly [name: string]: "" | RowTree;
}

/** One rule of the manuals, and its check. */
export interface Row {
  /** Such as `"S8"`. */
  readonly id: string;
  /** The rule in a sentence. */
  readonly rule: string;
  /** The manual page that states the rule. */
  readonly source: string;
  /** True if no backend may skip it. */
  readonly essential?: boolean;
  /** True if it uses up something that the whole process needs, such as its descriptors. */
  readonly exhausts?: boolean;
  /** Set if it is a rule of one vendor's model alone. */
  readonly vendor?: "ibmi" | "nonstop";
  /** What the fixture holds at the start. */
  readonly tree?: RowTree;
  /** Throws if the rule is broken. */
  run(context: Context): Promise<void>;
}
