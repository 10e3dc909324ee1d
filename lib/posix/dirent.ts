import type { Batch, EntryType, RawStats } from "../core/backend.ts";
import { caught, Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { baseName, parentOf } from "../core/path_syntax.ts";
import { byteLength, linuxRecordLength } from "../core/names.ts";
import { INSPECT, isSame } from "../core/stats.ts";
import { runSync, type Steps } from "../core/steps.ts";
import type { Stream } from "../stream/stream.ts";

/** C's `struct dirent`. The one from `readdir` is overwritten; `{ ...entry }` saves it. */
export interface Dirent {
  /** The name, lossless. */
  d_name: string;
  /** The length of the name in bytes. */
  d_namelen: number;
  /**
   * The file ID, unique within a file system. If the listing has none, lstat is called; it is 0 if
   * that fails.
   */
  d_fileno: bigint;
  /** The same as `d_fileno`. */
  d_ino: bigint;
  /** How often the file ID was used before. 0 where the file system does not say. */
  d_fileno_gen_id: number;
  /** The length in bytes of the entry's record in C. */
  d_reclen: number;
  /** The type: one of the `DT_` constants, which are the strings of `DirEntry.type`. */
  d_type: EntryType;
}

/** The `d_type` of a regular file. */
export const DT_REG = "file";
/** The `d_type` of a directory. */
export const DT_DIR = "directory";
/** The `d_type` of a symbolic link. */
export const DT_LNK = "symlink";
/** The `d_type` of a named pipe. */
export const DT_FIFO = "fifo";
/** The `d_type` of a socket. */
export const DT_SOCK = "socket";
/** The `d_type` of a block device. */
export const DT_BLK = "block-device";
/** The `d_type` of a character device. */
export const DT_CHR = "char-device";
/** The `d_type` of an entry that neither the listing nor lstat could describe. */
export const DT_UNKNOWN = "unknown";

/** A directory that may be read and not searched still has a parent, which its path may lead to. */
function* statParent(io: Io, dir: Stream): Steps<RawStats> {
  const found = yield* caught(io.statAt(dir, "..", false));
  if (!(found instanceof DirError)) return found;
  const [own, named] = [
    yield* io.statAt(dir, "", true),
    yield* io.stat(dir.path.replace(/\/+$/, ""), false),
  ];
  if (!isSame(own, named) || /^\.\.?$/.test(baseName(dir.path, io.backend))) throw found;
  return yield* io.stat(parentOf(dir.path, io.backend), true);
}

const BLANK: Batch = { names: [""], types: ["unknown"], ino: () => 0n };

/** The entry that a structure stands for. Its fields are worked out from this when read. */
export class EntrySlot {
  readonly stream: Stream;
  batch: Batch = BLANK;
  index = 0;
  #statted: { batch: Batch; index: number; ino: bigint } | undefined;

  constructor(stream: Stream) {
    this.stream = stream;
  }

  get name(): string {
    return this.batch.names[this.index]!;
  }

  get ino(): bigint {
    const { batch, index, stream, name } = this;
    if (batch.ino) return batch.ino(index);
    if (this.#statted?.batch !== batch || this.#statted.index !== index) {
      let ino = 0n;
      try {
        const io = new Io(stream.anchor, true);
        const steps = name === ".."
          ? statParent(io, stream)
          : io.statAt(stream, name === "." ? "" : name, false);
        ino = runSync(steps).ino;
      } catch { /* gone since it was listed, or the directory cannot be searched */ }
      this.#statted = { batch, index, ino };
    }
    return this.#statted.ino;
  }
}

const PLACE = Symbol("slot");

/** A kind of C structure: how each field, besides `d_name` and `d_type`, is found. */
export class Layout {
  readonly #fields: [string, (slot: EntrySlot) => unknown][];
  readonly #getters: PropertyDescriptorMap = {};

  constructor(fields: Record<string, (slot: EntrySlot) => unknown>) {
    this.#fields = Object.entries(fields);
    // Own and enumerable, so that a spread copies them. Shared, so that engines keep one shape.
    for (const [key, find] of this.#fields) {
      this.#getters[key] = {
        enumerable: true,
        get(this: { [PLACE]: EntrySlot }): unknown {
          return find(this[PLACE]);
        },
      };
    }
    this.#getters[INSPECT] = {
      value(this: object): object {
        return { ...this };
      },
    };
  }

  /** A structure that follows `slot`, apart from the two fields that its owner sets. */
  view(slot: EntrySlot): Dirent {
    const entry = { d_name: "", d_type: "unknown" };
    Object.defineProperty(entry, PLACE, { value: slot });
    return Object.defineProperties(entry, this.#getters) as Dirent;
  }

  /** Writes all fields into the caller's own structure. */
  fill(target: object, slot: EntrySlot): void {
    const entry = target as Record<string, unknown>;
    entry.d_name = slot.name;
    entry.d_type = slot.batch.types[slot.index];
    for (const [key, find] of this.#fields) entry[key] = find(slot);
  }
}

export const ID_FIELDS: Record<string, (slot: EntrySlot) => unknown> = {
  d_fileno: (slot) => slot.ino,
  d_ino: (slot) => slot.ino,
  d_fileno_gen_id: ({ batch, index }) => batch.generation?.(index) ?? 0,
};

function posixLayout(): Layout {
  return new Layout({
    ...ID_FIELDS,
    d_namelen: ({ name }) => byteLength(name),
    d_reclen: ({ name }) => name === "" ? 0 : linuxRecordLength(name),
  });
}

const DIRENT = /* @__PURE__ */ posixLayout();

/** The storage of a stream that each `readdir` overwrites and `closedir` frees. */
export class SharedEntries {
  readonly layout: Layout;
  readonly slot: EntrySlot;
  readonly entry: Dirent;

  constructor(stream: Stream, layout: Layout = DIRENT) {
    this.layout = layout;
    this.slot = new EntrySlot(stream);
    this.entry = layout.view(this.slot);
  }

  /** Whether a structure is part of this storage. */
  holds(entry: object): boolean {
    return entry === this.entry;
  }

  show(batch: Batch, index: number): Dirent {
    const { slot, entry } = this;
    slot.batch = batch;
    slot.index = index;
    entry.d_name = batch.names[index]!;
    entry.d_type = batch.types[index]!;
    return entry;
  }

  blank(): void {
    this.show(BLANK, 0);
  }
}
