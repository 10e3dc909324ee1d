// Hints on macOS and Windows: one recursive watch for a whole tree, whose events are passed on to
// the directories that they name. On macOS each new watch restarts a stream that all share, and
// loses events. On Windows a watch keeps the directories above it from being renamed.

import type * as Fs from "node:fs";
import { ignore } from "../../core/steps.ts";
import { builtin, host, machine } from "../host/runtime.ts";
import type { HintListener, HintSource, Watch } from "./source.ts";

interface TreeEvents {
  /** `path` is relative, and empty for the top. It is undefined if events were lost. */
  event(path: string | undefined, isRename: boolean): void;
  end(): void;
}

/** Each gives the function that ends the watch. */
function watchWithNodeFs(top: string, { event, end }: TreeEvents): () => void {
  const onEvent = (kind: string, path: string | null): void =>
    event(path ?? undefined, kind === "rename");
  const watcher = builtin<typeof Fs>("node:fs").watch(top, { recursive: true }, onEvent);
  watcher.on("error", end);
  return () => watcher.close();
}

function watchWithDeno(top: string, { event, end }: TreeEvents): () => void {
  // Events name whole paths, and on macOS real ones.
  const real = host.Deno!.realPathSync(top);
  const watcher = host.Deno!.watchFs(real, { recursive: true });
  async function listen(): Promise<void> {
    for await (const { kind, paths, flag } of watcher) {
      if (flag === "rescan") event(undefined, true);
      for (const path of kind === "access" ? [] : paths) {
        const isInside = path.startsWith(real);
        event(isInside ? path.slice(real.length) : undefined, kind !== "modify");
      }
    }
  }
  listen().catch(ignore).then(end);
  return (): void => {
    try {
      watcher.close();
    } catch { /* it has ended by itself */ }
  };
}

/** The watch of one directory. Those of a tree share the system's, which belongs to the top one. */
class Branch implements Watch {
  readonly listener: HintListener;
  /** Its path from the top, with a slash after each name. */
  readonly prefix: string;
  /** All those of its tree that are alive, by their prefixes. */
  readonly tree: Map<string, Branch>;
  onClose: (() => void) | undefined;

  constructor(listener: HintListener, prefix: string, tree: Map<string, Branch>) {
    this.listener = listener;
    this.prefix = prefix;
    this.tree = tree.set(prefix, this);
  }

  get isAlive(): boolean {
    return this.tree.get(this.prefix) === this;
  }

  close(): void {
    if (!this.isAlive) return;
    this.tree.delete(this.prefix);
    this.onClose?.();
  }
}

export class RecursiveHints implements HintSource {
  readonly isRecursive = true;
  readonly #isWindows = machine().os === "win32";
  readonly #onLoss: () => void;
  readonly #tops = new Set<Branch>();

  /** `onLoss` is called when hints may have been lost. */
  constructor(onLoss: () => void) {
    this.#onLoss = onLoss;
  }

  /** Only a share of Windows can be told by its path. */
  isOnServer(path: string): boolean {
    return this.#isWindows && /^[\\/]{2}(?![?.][\\/][a-z]:)/i.test(path);
  }

  #namesOf(path: string): string[] {
    return path.split(this.#isWindows ? /[\\/]/ : "/").filter((name) => name !== "");
  }

  watch(path: string, listener: HintListener, above: Watch | undefined): Watch {
    if (above instanceof Branch) {
      return new Branch(listener, `${above.prefix}${this.#namesOf(path).at(-1)}/`, above.tree);
    }
    const top = new Branch(listener, "", new Map());
    const stop = (host.Deno ? watchWithDeno : watchWithNodeFs)(path, {
      event: (path, isRename) => this.#deliver(top, path, isRename),
      end(): void {
        if (top.isAlive) listener("", true);
        top.close();
      },
    });
    top.onClose = () => {
      this.#tops.delete(top);
      top.tree.clear();
      stop();
    };
    this.#tops.add(top);
    return top;
  }

  #deliver(top: Branch, path: string | undefined, isRename: boolean): void {
    if (!top.isAlive) return;
    // A name that the runtime could not decode leads to no directory.
    if (path === undefined || path.includes("\ufffd")) return this.#onLoss();
    const names = this.#namesOf(path);
    const name = names.pop() ?? "";
    top.tree.get(names.map((it) => `${it}/`).join(""))?.listener(name, isRename);
  }

  close(): undefined {
    for (const top of this.#tops) top.close();
  }
}
