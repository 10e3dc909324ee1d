// IBM i's two entry structures, and the national language of the stream that fills them.

import type { Batch } from "../core/backend.ts";
import { encodePath } from "../core/names.ts";
import {
  type Dirent as PosixDirent,
  type EntrySlot,
  ID_FIELDS,
  Layout,
  SharedEntries,
} from "../posix/dirent.ts";
import type { Stream } from "../stream/stream.ts";
import type { Codec } from "./codecs.ts";
import { getJob } from "./job.ts";
import { printing, QLG_CHAR_DOUBLE, QLG_CHAR_SINGLE, type QlgPathName } from "./path_name.ts";
import { HEADER_BYTES } from "./path_name_bytes.ts";

/** The national language of a name. */
export interface NlsInfo {
  /** The CCSID. */
  readonly ccsid: number;
  /** The country or region. */
  readonly country_id: string;
  /** The language. */
  readonly language_id: string;
}

/** IBM i's `struct dirent`. `d_namelen` counts the bytes in the stream's CCSID. */
export interface Dirent extends PosixDirent {
  /** The name in the stream's CCSID, with no terminator. */
  d_name_bytes: Uint8Array;
  /** The national language of the name. */
  d_nlsinfo: NlsInfo;
}

/** `struct dirent_lg`, which the Qlg calls fill. */
export interface DirentLg extends Omit<PosixDirent, "d_namelen"> {
  /** The name, in the stream's CCSID. */
  d_lg_name: QlgPathName;
}

/** Where the name starts in a `dirent`, and its path structure in a `dirent_lg`. */
const NAME_OFFSET = 56, LG_NAME_OFFSET = 40;

function nlsOf({ stream }: EntrySlot): NlsEntries {
  return stream.entries as NlsEntries;
}

function recordLength(slot: EntrySlot, besidesName: number): number {
  return slot.name === "" ? 0 : besidesName + nlsOf(slot).bytesOf(slot.name).length + 3 & ~3;
}

const DIRENT = new Layout({
  ...ID_FIELDS,
  d_name_bytes: (slot) => nlsOf(slot).bytesOf(slot.name),
  d_namelen: (slot) => nlsOf(slot).bytesOf(slot.name).length,
  d_reclen: (slot) => recordLength(slot, NAME_OFFSET + nlsOf(slot).unit),
  d_nlsinfo: (slot) => nlsOf(slot).info,
});

export const DIRENT_LG: Layout = new Layout({
  ...ID_FIELDS,
  d_reclen: (slot) => recordLength(slot, LG_NAME_OFFSET + HEADER_BYTES),
  d_lg_name(slot: EntrySlot): QlgPathName {
    const nls = nlsOf(slot);
    return printing({
      ccsid: nls.info.ccsid,
      countryId: nls.info.country_id,
      languageId: nls.info.language_id,
      pathType: nls.unit === 1 ? QLG_CHAR_SINGLE : QLG_CHAR_DOUBLE,
      delimiter: "/",
      text: slot.name,
      bytes: nls.bytesOf(slot.name),
    });
  },
});

/** The shared entries of a stream that has a national language. */
export class NlsEntries extends SharedEntries {
  readonly info: NlsInfo;
  /** The bytes in a slash, or in a terminator. */
  readonly unit: number;
  readonly #encode: Codec["encode"];
  #lg: PosixDirent | undefined;
  /** Several fields need the bytes of a name, so the last are kept. */
  #name: string | undefined;
  #bytes!: Uint8Array;

  constructor(stream: Stream, info: NlsInfo, encode: Codec["encode"]) {
    super(stream, DIRENT);
    this.info = Object.freeze(info);
    this.unit = encode("/")?.length === 2 ? 2 : 1;
    this.#encode = encode;
  }

  bytesOf(name: string): Uint8Array {
    if (name !== this.#name) this.#bytes = this.#encode(this.#name = name) ?? new Uint8Array();
    return this.#bytes;
  }

  /** The entry of `QlgReaddir`. */
  get lg(): DirentLg {
    if (!this.#lg) {
      this.#lg = DIRENT_LG.view(this.slot);
      this.show(this.slot.batch, this.slot.index);
    }
    return this.#lg as unknown as DirentLg;
  }

  override holds(entry: object): boolean {
    return super.holds(entry) || entry === this.#lg;
  }

  override show(batch: Batch, index: number): PosixDirent {
    const entry = super.show(batch, index);
    if (this.#lg) {
      this.#lg.d_name = entry.d_name;
      this.#lg.d_type = entry.d_type;
    }
    return entry;
  }
}

/** Gives a stream from the main entry point a language: its own bytes, called CCSID 1208. */
export function ensureNls(stream: Stream | undefined): void {
  if (!stream || stream.entries instanceof NlsEntries) return;
  const { countryId, languageId } = stream.handle.locale ?? getJob();
  const info = { ccsid: 1208, country_id: countryId, language_id: languageId };
  stream.entries?.blank();
  stream.entries = new NlsEntries(stream, info, encodePath);
}
