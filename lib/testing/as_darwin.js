// @ts-check
// To be preloaded: makes the runtime give its platform as macOS.

import process from "node:process";

Object.defineProperty(process, "platform", { value: "darwin" });
if ("Deno" in globalThis) Object.assign(Deno, { build: { ...Deno.build, os: "darwin" } });
