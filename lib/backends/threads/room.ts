// Looks whether Linux would let a thread start. A runtime that runs into one of these limits while
// it sets a thread up ends the whole process, and nothing can catch that.

const MB = 1 << 20;
/** What a thread may take: address space, which it reserves; memory; and tasks, for its compilers. */
const ADDRESS_SPACE = 1536 * MB, MEMORY = 96 * MB, TASKS = 8;

type Read = (path: string) => string | undefined;

/** The number after a label. NaN if there is none, as for `unlimited` and `max`. */
function numberIn(text: string | undefined, label: string): number {
  const at = text?.indexOf(label) ?? -1;
  return at < 0 ? NaN : parseInt(text!.slice(at + label.length, at + label.length + 40));
}

/** The directories of the control groups that hold this process and have a controller. */
function groupsWith(controller: string, memberships: string): string[] {
  const groups: string[] = [];
  for (const line of memberships.split("\n")) {
    const [, controllers, path] = line.split(":");
    if (path === undefined || (controllers !== "" && controllers !== controller)) continue;
    let group = controllers === "" ? "/sys/fs/cgroup" : `/sys/fs/cgroup/${controller}`;
    groups.push(group);
    for (const name of path.split("/")) if (name !== "") groups.push(group += `/${name}`);
  }
  return groups;
}

/** A limit that cannot be read counts as none. */
export function hasRoomForThread(read: Read): boolean {
  const limits = read("/proc/self/limits");
  const status = read("/proc/self/status");
  const memberships = read("/proc/self/cgroup") ?? "";
  const used = (label: string): number => numberIn(status, label) * 1024;
  // The limit is on the user's tasks, and only those of all users are quick to count.
  const allTasks = numberIn(read("/proc/loadavg"), "/");
  const lacksTasks = (group: string): boolean => {
    const most = numberIn(read(`${group}/pids.max`), "");
    return most > 0 && most - numberIn(read(`${group}/pids.current`), "") < TASKS;
  };
  const lacksMemory = (group: string): boolean => {
    const most = read(`${group}/memory.max`) ?? read(`${group}/memory.limit_in_bytes`);
    return numberIn(most, "") - used("VmRSS:") < MEMORY;
  };
  return !(numberIn(limits, "Max address space") - used("VmSize:") < ADDRESS_SPACE ||
    numberIn(limits, "Max data size") - used("VmData:") < ADDRESS_SPACE ||
    numberIn(limits, "Max processes") - allTasks < TASKS ||
    groupsWith("pids", memberships).some(lacksTasks) ||
    groupsWith("memory", memberships).some(lacksMemory));
}
