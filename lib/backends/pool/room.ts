// Looks whether Linux would let a thread start. A runtime that runs into one of these limits while
// it sets a thread up ends the whole process, and nothing can catch that.

const MB = 1 << 20;
/** What a thread may take: address space, which it reserves; memory; and tasks, for its compilers. */
const ADDRESS_SPACE = 1536 * MB, MEMORY = 96 * MB, TASKS = 8;

/** Reads /proc and /sys. Both calls throw where they fail. */
export interface SystemFiles {
  readText(path: string): string;
  list(path: string): string[];
}

function orNothing<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

/** The number after a label. NaN if there is none, as for `unlimited` and `max`. */
function numberIn(text: string | undefined, label: string): number {
  const at = text?.indexOf(label) ?? -1;
  return at < 0 ? NaN : parseInt(text!.slice(at + label.length, at + label.length + 40));
}

/** The directories of the control groups that hold this process and have a controller. */
function groupsWith(controller: string, memberships: string): string[] {
  const groups: string[] = [];
  for (const line of memberships.split("\n")) {
    // The path may hold colons of its own.
    const [, controllers, path] = /^\d+:([^:]*):(.*)/.exec(line) ?? [];
    if (
      path === undefined || (controllers !== "" && !controllers!.split(",").includes(controller))
    ) continue;
    let group = controllers === "" ? "/sys/fs/cgroup" : `/sys/fs/cgroup/${controller}`;
    groups.push(group);
    for (const name of path.split("/")) if (name !== "") groups.push(group += `/${name}`);
  }
  return groups;
}

/** How many tasks are known not to be a user's. One that /proc hides may be. */
function tasksOfOthers(user: number, files: SystemFiles): number {
  let count = 0;
  for (const name of files.list("/proc")) {
    const status = /^\d/.test(name) ? orNothing(() => files.readText(`/proc/${name}/status`)) : "";
    if (status && numberIn(status, "\nUid:") !== user) count += numberIn(status, "\nThreads:");
  }
  return count;
}

/** A limit that cannot be read counts as none. */
export function hasRoomForThread(files: SystemFiles): boolean {
  const read = (path: string): string | undefined => orNothing(() => files.readText(path));
  const limits = read("/proc/self/limits");
  const status = read("/proc/self/status");
  const memberships = read("/proc/self/cgroup") ?? "";
  const used = (label: string): number => numberIn(status, label) * 1024;

  const userLacksTasks = (): boolean => {
    const most = numberIn(limits, "Max processes");
    // The tasks of all users are quick to count, and are mostly far from the limit.
    const left = most - numberIn(read("/proc/loadavg"), "/");
    if (!(left < TASKS)) return false;
    return left + (orNothing(() => tasksOfOthers(numberIn(status, "\nUid:"), files)) ?? 0) < TASKS;
  };

  const lacksTasks = (group: string): boolean => {
    const most = numberIn(read(`${group}/pids.max`), "");
    return most > 0 && most - numberIn(read(`${group}/pids.current`), "") < TASKS;
  };

  const lacksMemory = (group: string): boolean => {
    const most = numberIn(
      read(`${group}/memory.max`) ?? read(`${group}/memory.limit_in_bytes`),
      "",
    );
    // The first version of control groups writes no limit as a huge number.
    if (!(most < 2 ** 50)) return false;
    const current = read(`${group}/memory.current`) ?? read(`${group}/memory.usage_in_bytes`);
    // The group is charged for cached files too, but gives those back when it must.
    const stat = `\n${read(`${group}/memory.stat`)}`;
    const cached = (kind: string): number =>
      numberIn(stat, `\ntotal_${kind}_file`) || numberIn(stat, `\n${kind}_file`) || 0;
    const taken = numberIn(current, "") - cached("active") - cached("inactive") -
      (numberIn(stat, "\nslab_reclaimable") || 0);
    return most - Math.max(taken || 0, used("VmRSS:")) < MEMORY;
  };

  return !(numberIn(limits, "Max address space") - used("VmSize:") < ADDRESS_SPACE ||
    numberIn(limits, "Max data size") - used("VmData:") < ADDRESS_SPACE ||
    userLacksTasks() ||
    groupsWith("pids", memberships).some(lacksTasks) ||
    groupsWith("memory", memberships).some(lacksMemory));
}
