// A read that really fails, on any Linux and with no privilege: the directory /proc/PID/net of a
// process that has ended, and that its parent has not waited for, opens and then gives EINVAL.

import { spawn } from "node:child_process";
import fs from "node:fs";
import type { Fixture } from "../fixture.ts";

export const withZombie: NonNullable<Fixture["withUnreadable"]> = async (body) => {
  // The child ends only once its shell has become `cat`, which waits for nobody.
  const script = '(until read c </proc/$$/comm; [ "$c" != sh ]; do :; done) & echo $!; exec cat';
  const parent = spawn("sh", ["-c", script], { stdio: ["pipe", "pipe", "ignore"] });
  const ended = new Promise((resolve) => parent.on("close", resolve));
  try {
    const pid = parseInt(await new Promise((resolve) => parent.stdout.once("data", resolve)));
    while (!fs.readFileSync(`/proc/${pid}/stat`, "utf8").includes(") Z ")) {
      await new Promise((resolve) => setTimeout(resolve, 2));
    }
    await body(`/proc/${pid}/net`, "EINVAL");
  } finally {
    parent.stdin.end();
    await ended;
  }
};
