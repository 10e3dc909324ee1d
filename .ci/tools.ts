// Installs the programs that tests use, where that can be done.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import process from "node:process";
import { hasCommand } from "../lib/testing/disk.ts";

/** The Debian package of each command or file that some test needs. */
const TOOLS = {
  "strace": "strace",
  "uconv": "icu-devtools",
  "/sbin/mkfs.ext2": "e2fsprogs",
  "prlimit": "util-linux",
  "script": "bsdutils",
  "git": "git",
  "bfs": "bfs",
  "rg": "ripgrep",
  "cc": "gcc",
  "/usr/lib/openssh/sftp-server": "openssh-sftp-server",
  "pkg-config": "pkg-config",
  "fusermount3": "fuse3",
  "/usr/include/fuse3/fuse.h": "libfuse3-dev",
  "/usr/include/utf8proc.h": "libutf8proc-dev",
};

export function installTools(): void {
  const missing = Object.entries(TOOLS)
    .flatMap(([name, pack]) => fs.existsSync(name) || hasCommand(name) ? [] : [pack]);
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0 || !hasCommand("apt-get")) {
    return console.log(`Some tests will be skipped without these packages: ${missing.join(" ")}`);
  }
  const install = `apt-get install -qy --no-install-recommends ${missing.join(" ")} libc6-dev`;
  spawnSync("sh", ["-c", `apt-get update -qq; DEBIAN_FRONTEND=noninteractive ${install}`], {
    stdio: ["ignore", "ignore", "inherit"],
  });
}
