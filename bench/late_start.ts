// conda-forge's Node has no start-up snapshot, and so starts later than its makers' build. That
// would draw every ratio towards 1. The delay is measured against a Node that has a snapshot.

import { spawnSync } from "node:child_process";
import process from "node:process";
import type { Installed } from "../conformance/cli/runtimes.ts";

function hasSnapshot(node: string): boolean {
  const args = ["-p", "process.config.variables.node_use_node_snapshot"];
  return spawnSync(node, args, { encoding: "utf8" }).stdout?.includes("true");
}

function timeOfStart(node: string): number {
  const start = performance.now();
  spawnSync(node, ["--input-type=module", "-e", "0"]);
  return performance.now() - start;
}

/** Gives a function that measures the delay once, in ms. That is 0 if there is none to measure. */
export function lateStartMeter({ name, path }: Installed): () => number {
  if (name !== "node" || hasSnapshot(path)) return () => 0;
  const usual = process.env.PATH!.split(":").map((it) => `${it}/node`).find(hasSnapshot);
  if (usual === undefined) return () => 0;
  return () => timeOfStart(path) - timeOfStart(usual);
}
