// Runs git, away from the settings of whoever runs the tests.

import { execFileSync } from "node:child_process";
import process from "node:process";
import { unavailable } from "./child.ts";

export const noGit: string | false = unavailable(["git", "--version"]);

function run(cwd: string, args: string[], env: Record<string, string> = {}): string {
  const all = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: "1", HOME: "/nonexistent", ...env };
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
  return execFileSync("git", [...author, ...args], {
    cwd,
    env: all,
    encoding: "utf8",
    stdio: "pipe",
  });
}

export function git(cwd: string, ...args: string[]): string {
  return run(cwd, args);
}

/** The sorted paths of the files that are neither tracked nor ignored. */
export function untracked(cwd: string, env?: Record<string, string>): string[] {
  const args = ["ls-files", "-z", "--others", "--exclude-standard"];
  return run(cwd, args, env).split("\0").slice(0, -1).sort();
}

/** The least that git takes for a repository, as the tree of its `.git`. */
export const EMPTY_REPOSITORY = { HEAD: "ref: refs/heads/main\n", objects: {}, refs: {} };
