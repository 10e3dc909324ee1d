// @ts-check
// To be preloaded: makes the runtime give its platform as macOS.

import { EventEmitter } from "node:events";
import fs from "node:fs";
import { resolve } from "node:path";
import process from "node:process";

Object.defineProperty(process, "platform", { value: "darwin" });
if ("Deno" in globalThis) Object.assign(Deno, { build: { ...Deno.build, os: "darwin" } });

// Bun's build for Linux finds a real path through /proc. The tests' own paths hold no links.
if ("Bun" in globalThis) Object.assign(fs, { realpathSync: resolve });

// Node's build for Linux imitates a recursive watch in JavaScript, with exceptions that nobody can
// catch when a tree changes quickly. This one only passes events on, as that of macOS does.
if (!("Deno" in globalThis || "Bun" in globalThis)) {
  const { watch } = fs;
  /** @type {(top: string, listener: (kind: string, path: string) => void) => EventEmitter} */
  const watchTree = (top, listener) => {
    /** @type {Map<string, fs.FSWatcher>} */
    const watchers = new Map();
    /** @param {string} prefix */
    const add = (prefix) => {
      watchers.get(prefix)?.close();
      const watcher = watch(`${top}/${prefix}`, (kind, name) => {
        if (kind === "rename") addIfDirectory(prefix + name);
        listener(kind, prefix + name);
      });
      watchers.set(prefix, watcher);
      for (const name of fs.readdirSync(`${top}/${prefix}`)) addIfDirectory(prefix + name);
    };
    /** @param {string} path */
    const addIfDirectory = (path) => {
      try {
        if (fs.lstatSync(`${top}/${path}`).isDirectory()) add(`${path}/`);
      } catch { /* it has gone again */ }
    };
    add("");
    return Object.assign(new EventEmitter(), { close: () => watchers.forEach((it) => it.close()) });
  };
  /** @type {(path: string, options: fs.WatchOptions, listener: () => void) => EventEmitter} */
  const watchAny = (path, options, listener) =>
    options?.recursive ? watchTree(path, listener) : watch(path, options, listener);
  Object.assign(fs, { watch: watchAny });
}
