import type { DirBackend } from "../lib/core/backend.ts";
import type { ErrorCode } from "../lib/core/error_codes.ts";
import type { Dirent } from "../lib/posix/dirent.ts";
import type { Dir } from "../lib/stream/dir.ts";
import type { Fixture } from "./fixture.ts";
import type { Implementation } from "./implementation.ts";

/** Which calls a run goes through: the manuals' own, or the async methods of `Dir`. */
export type Mode = "sync" | "async";

/** The stream calls of one mode, all in C's manner: a failure sets `errno`. */
export interface Calls {
  /** Opens a whole path, on the fixture's backend unless another is given. */
  opendir(path: string, backend?: DirBackend): Promise<Dir | null>;
  /** Reads an entry. */
  readdir(dir: Dir | null): Promise<Pick<Dirent, "d_name" | "d_type" | "d_fileno"> | null>;
  /** Rewinds. */
  rewinddir(dir: Dir): Promise<void>;
  /** Tells the position. */
  telldir(dir: Dir): Promise<number>;
  /** Goes to a position. */
  seekdir(dir: Dir, position: number): Promise<void>;
  /** Closes. */
  closedir(dir: Dir): Promise<0 | -1>;
}

/** What a row works with. Streams that it leaves open are closed for it. */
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
  /** Opens a name in the fixture, or the fixture itself. It must open. */
  open(name?: string): Promise<Dir>;
  /** Takes a stream that another call opened. It must not be null. */
  opened(dir: Dir | null): Dir;
  /** The names that a stream has left, in order. The read must not fail. */
  rest(dir: Dir): Promise<string[]>;
  /** The names in a directory, sorted and without the dots. */
  list(path: string, backend?: DirBackend): Promise<string[]>;
  /** Checks that a call gives null or -1, and sets `errno` to a code. */
  fails(code: ErrorCode, what: string, call: () => unknown): Promise<void>;
  /** Records that a part of the row was left out or weakened, and why. */
  note(reason: string): void;
  /** Gives the value, or skips the row if it is missing or false. */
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
  /** The page that it comes from. */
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
