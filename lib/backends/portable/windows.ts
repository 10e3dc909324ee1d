// Windows has one error for every path that leads nowhere. This finds the cause that POSIX names.

import { codeOf, fault } from "../../core/dir_error.ts";
import { namesOf, parentOf } from "../../core/path_syntax.ts";
import { orNothing, type Steps } from "../../core/steps.ts";
import type { Driver } from "./driver.ts";

const WINDOWS = { separator: "\\" } as const;
const NAME_MAX = 255;

function* explained<T>(driver: Driver, path: string, sync: boolean, call: Steps<T>): Steps<T> {
  try {
    return yield* call;
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
    if (namesOf(path, WINDOWS).some(({ length }) => length > NAME_MAX)) {
      throw fault("ENAMETOOLONG", undefined, error);
    }
    for (let above = path; above !== (above = parentOf(above, WINDOWS));) {
      const stats = yield* orNothing(driver.stat(above, true, sync));
      if (stats) throw stats.type === "directory" ? error : fault("ENOTDIR", undefined, error);
    }
    throw error;
  }
}

export function withPosixErrors(driver: Driver): Driver {
  return {
    ...driver,
    begin: (path, once, sync, known) =>
      explained(driver, path, sync, driver.begin(path, once, sync, known)),
    stat: (path, follow, sync) => explained(driver, path, sync, driver.stat(path, follow, sync)),
    readFile: (path, sync) => explained(driver, path, sync, driver.readFile(path, sync)),
    readLink: (path, sync) => explained(driver, path, sync, driver.readLink(path, sync)),
  };
}
