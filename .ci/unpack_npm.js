// @ts-check
// Fetches one package without installing it, so that it may be for another kind of machine.

import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import process from "node:process";

/**
 * Gives the package's directory, which stays under the absolute path `cache` for the next call.
 * @type {(cache: string, spec: string) => string}
 */
export const unpackNpm = (cache, spec) => {
  const home = `${cache}/${spec.replace(/\W/g, "-")}`;
  if (existsSync(home)) return home;
  const cwd = mkdtempSync(`${home}-`);
  const options = { cwd, shell: process.platform === "win32" };
  const tarball = String(execFileSync("npm", ["pack", "--silent", spec], options)).trim();
  execFileSync("tar", ["xzf", tarball], options);
  renameSync(`${cwd}/package`, home);
  rmSync(cwd, { recursive: true });
  return home;
};
