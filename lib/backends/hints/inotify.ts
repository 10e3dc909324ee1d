// Hints on Linux, for Deno: the kernel's inotify, through FFI. Deno's own watcher ends at a name that
// is not UTF-8, goes silent at a FIFO, and slows down with each watch.

import { decodePath, encodePath } from "../../core/names.ts";
import { linuxFault } from "../host/errors.ts";
import { host } from "../host/runtime.ts";
import { O_CLOEXEC, O_NONBLOCK } from "../native/abi.ts";
import { LIBC } from "../native/libc.ts";
import {
  type HintListener,
  type HintSource,
  inotifyFault,
  isServedType,
  type Watch,
} from "./source.ts";

const IN_MODIFY = 0x2, IN_ATTRIB = 0x4, IN_Q_OVERFLOW = 0x4000, IN_IGNORED = 0x8000;
const IN_ONLYDIR = 0x100_0000, IN_EXCL_UNLINK = 0x400_0000;
/** An entry, or the directory itself, is made, moved or deleted. */
const IN_RENAMES = 0xfc0;
const WANTED = IN_MODIFY | IN_ATTRIB | IN_RENAMES | IN_ONLYDIR | IN_EXCL_UNLINK;
const POLLIN = 1;
/** A `struct inotify_event` has a watch, a mask, a cookie and the length of the name after them. */
const EVENT_BYTES = 16;
/** A runtime that shuts down waits for the thread that is in `poll`. */
const LONGEST_POLL_MS = 1000;

const SIGNATURES = {
  inotify_init1: { parameters: ["i32"], result: "i32" },
  inotify_add_watch: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  inotify_rm_watch: { parameters: ["i32", "i32"], result: "i32" },
  eventfd: { parameters: ["u32", "i32"], result: "i32" },
  eventfd_write: { parameters: ["i32", "u64"], result: "i32" },
  poll: { parameters: ["buffer", "u64", "i32"], result: "i32", nonblocking: true },
  read: { parameters: ["i32", "buffer", "u64"], result: "i32" },
  close: { parameters: ["i32"], result: "i32" },
  statfs: { parameters: ["buffer", "buffer"], result: "i32" },
  __errno_location: { parameters: [], result: "pointer" },
};

type Symbols = Record<keyof typeof SIGNATURES, (...args: unknown[]) => number>;

interface Subscriber extends Watch {
  isAlive: boolean;
  readonly listener: HintListener;
}

function cString(path: string): Uint8Array {
  const bytes = encodePath(path);
  const ended = new Uint8Array(bytes.length + 1);
  ended.set(bytes);
  return ended;
}

export class InotifyHints implements HintSource {
  readonly isRecursive = false;
  readonly #library = host.Deno!.dlopen(LIBC, SIGNATURES);
  readonly #libc = this.#library.symbols as Symbols;
  readonly #errno = new Int32Array(
    host.Deno!.UnsafePointerView.getArrayBuffer(this.#libc.__errno_location(), 4),
  );
  readonly #onLoss: () => void;
  /** By watch descriptor. The kernel gives one to all the paths that lead to a directory. */
  readonly #subscribers = new Map<number, Set<Subscriber>>();
  /** Takes events, or a `struct statfs`, which begins with the type. */
  readonly #buffer = new Uint8Array(65_536);
  readonly #view = new DataView(this.#buffer.buffer);
  #inotify = -1;
  /** A descriptor that ends the wait for events. */
  #bell = -1;
  #listening: Promise<void> | undefined;
  #isClosed = false;

  /** `onLoss` is called when hints have been lost. */
  constructor(onLoss: () => void) {
    this.#onLoss = onLoss;
  }

  /** errno is read before any branch, for the reason that libc.ts gives. */
  #checked(result: number): number {
    const errno = this.#errno[0]!;
    if (result < 0) throw inotifyFault(linuxFault(errno));
    return result;
  }

  isOnServer(path: string): boolean {
    const hasFailed = this.#libc.statfs(cString(path), this.#buffer) < 0;
    return !hasFailed && isServedType(this.#view.getUint32(0, true));
  }

  watch(path: string, listener: HintListener): Watch {
    const libc = this.#libc;
    if (this.#bell < 0) this.#bell = this.#checked(libc.eventfd(0, O_CLOEXEC));
    if (this.#inotify < 0) {
      this.#inotify = this.#checked(libc.inotify_init1(O_NONBLOCK | O_CLOEXEC));
    }
    this.#listening ??= this.#listen();
    const wd = this.#checked(libc.inotify_add_watch(this.#inotify, cString(path), WANTED));
    const all = this.#subscribers.get(wd) ?? new Set();
    const subscriber: Subscriber = {
      isAlive: true,
      listener,
      close: () => this.#unsubscribe(wd, subscriber),
    };
    this.#subscribers.set(wd, all.add(subscriber));
    return subscriber;
  }

  #unsubscribe(wd: number, subscriber: Subscriber): void {
    const all = this.#subscribers.get(wd);
    subscriber.isAlive = false;
    if (!all?.delete(subscriber) || all.size > 0) return;
    this.#subscribers.delete(wd);
    this.#libc.inotify_rm_watch(this.#inotify, wd);
  }

  async #listen(): Promise<void> {
    const wanted = Int32Array.of(this.#inotify, POLLIN, this.#bell, POLLIN);
    while (!this.#isClosed) {
      await this.#libc.poll(wanted, 2, LONGEST_POLL_MS);
      this.#deliver(this.#libc.read(this.#inotify, this.#buffer, this.#buffer.length));
    }
  }

  #deliver(length: number): void {
    for (let at = 0; at < length;) {
      const wd = this.#view.getInt32(at, true);
      const mask = this.#view.getUint32(at + 4, true);
      const end = at + EVENT_BYTES + this.#view.getUint32(at + 12, true);
      const padded = this.#buffer.subarray(at + EVENT_BYTES, end);
      const name = decodePath(padded.subarray(0, Math.max(0, padded.indexOf(0))));
      at = end;
      if (mask & IN_Q_OVERFLOW) this.#onLoss();
      for (const subscriber of this.#subscribers.get(wd) ?? []) {
        if (mask & IN_IGNORED) subscriber.isAlive = false;
        subscriber.listener(name, (mask & (IN_RENAMES | IN_IGNORED)) !== 0);
      }
      if (mask & IN_IGNORED) this.#subscribers.delete(wd);
    }
  }

  async close(): Promise<void> {
    const libc = this.#libc;
    this.#isClosed = true;
    this.#subscribers.clear();
    if (this.#listening) libc.eventfd_write(this.#bell, 1);
    await this.#listening;
    for (const fd of [this.#inotify, this.#bell]) if (fd >= 0) libc.close(fd);
    this.#library.close();
  }
}
