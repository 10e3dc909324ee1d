// Hints on Linux, for Node and Bun: one `fs.watch` for each directory. A recursive one would go into
// node_modules.

import type * as Fs from "node:fs";
import { decodePath, encodePath, NOT_ASCII } from "../../core/names.ts";
import { baseName } from "../../core/path_syntax.ts";
import { builtin } from "../host/runtime.ts";
import {
  type HintListener,
  type HintSource,
  inotifyFault,
  isServedType,
  type Watch,
} from "./source.ts";

const QUEUE_SETTING = "/proc/sys/fs/inotify/max_queued_events";
const USUAL_QUEUE = 16_384;

function bytesOf(path: string): Fs.PathLike {
  return NOT_ASCII.test(path)
    ? builtin<typeof import("node:buffer")>("node:buffer").Buffer.from(encodePath(path))
    : path;
}

export class PerDirectoryHints implements HintSource {
  readonly isRecursive = false;
  readonly #fs = builtin<typeof Fs>("node:fs");
  readonly #timers = builtin<typeof import("node:timers")>("node:timers");
  readonly #onLoss: () => void;
  readonly #watchers = new Set<Fs.FSWatcher>();
  readonly #queueLength: number;
  /** The newest watcher of each path. */
  readonly #newest = new Map<string, Fs.FSWatcher>();
  /** The events in this turn of the event loop. */
  #events = 0;

  /** `onLoss` is called when hints may have been lost. */
  constructor(onLoss: () => void) {
    this.#onLoss = onLoss;
    try {
      this.#queueLength = Number(this.#fs.readFileSync(QUEUE_SETTING, "utf8")) || USUAL_QUEUE;
    } catch {
      this.#queueLength = USUAL_QUEUE;
    }
  }

  isOnServer(path: string): boolean {
    try {
      return isServedType(this.#fs.statfsSync(bytesOf(path)).type);
    } catch {
      return false;
    }
  }

  /** Node hides an overflow of the kernel's queue. But it then gives a whole queue in one turn. */
  #countEvent(): void {
    if (this.#events === 0) this.#timers.setImmediate(() => this.#events = 0);
    if (++this.#events === Math.ceil(this.#queueLength / 2)) this.#onLoss();
  }

  watch(path: string, listener: HintListener): Watch {
    const ownName = baseName(path, {});
    const onEvent = (kind: string, bytes: Uint8Array | string | null): void => {
      if (bytes == null) return this.#onLoss();
      const name = typeof bytes === "string" ? bytes : decodePath(bytes);
      this.#countEvent();
      listener(name, kind === "rename");
      // An event of the directory itself looks like one of an entry with the same name.
      if (name === ownName && kind === "rename") listener("", true);
    };
    const watcher = this.#open(path, onEvent);
    const watch: Watch & { isAlive: boolean } = {
      isAlive: true,
      close: (): void => {
        watch.isAlive = false;
        this.#watchers.delete(watcher);
        watcher.close();
        if (this.#newest.get(path) !== watcher) return;
        // The end of the kernel's watch is an event too, though nobody is told of it.
        this.#newest.delete(path);
        this.#countEvent();
      },
    };
    watcher.on("error", () => {
      watch.close();
      listener("", true);
    });
    this.#watchers.add(watcher);
    this.#newest.set(path, watcher);
    return watch;
  }

  #open(path: string, onEvent: Fs.WatchListener<Uint8Array>): Fs.FSWatcher {
    try {
      return this.#fs.watch(bytesOf(path), { encoding: "buffer" }, onEvent);
    } catch (error) {
      throw inotifyFault(error);
    }
  }

  close(): undefined {
    for (const watcher of this.#watchers) watcher.close();
    this.#watchers.clear();
  }
}
