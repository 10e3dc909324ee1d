// @ts-check
// To be preloaded: makes the runtime give its platform as macOS.

import fs from "node:fs";
import { resolve } from "node:path";
import process from "node:process";

Object.defineProperty(process, "platform", { value: "darwin" });
if ("Deno" in globalThis) Object.assign(Deno, { build: { ...Deno.build, os: "darwin" } });

// Bun's build for Linux finds a real path through /proc. The tests' own paths hold no links.
if ("Bun" in globalThis) Object.assign(fs, { realpathSync: resolve });
