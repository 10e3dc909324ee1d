import assert from "node:assert/strict";
import { test } from "../../testing/test.ts";
import { hasRoomForThread } from "./room.ts";

const MB = 1 << 20;
const status = (uid, threads) =>
  `Name:\tx\nUid:\t${uid}\t${uid}\nVmRSS:\t50000 kB\nThreads:\t${threads}\n`;

function hasRoom(more) {
  const files = {
    "/proc/self/limits":
      "Max processes             100                  100                  processes",
    "/proc/self/status": status(1000, 10),
    "/proc/self/cgroup": "0::/pod:a:b\n",
    "/proc/loadavg": "0.00 0.00 0.00 1/410 99",
    "/proc/1/status": status(0, 400),
    "/proc/2/status": status(1000, 10),
    ...more,
  };
  return hasRoomForThread({
    readText: (path) => files[path] ?? assert.fail(`there is no ${path}`),
    list: () => ["self", "1", "2", "3"],
  });
}

test("the limit on tasks counts those of the user alone", () => {
  const busy = { "/proc/3/status": status(1000, 85), "/proc/loadavg": "0.00 0.00 0.00 1/495 99" };
  assert.deepEqual([hasRoom(), hasRoom(busy)], [true, false]);
});

test("a group's limits hold, whatever its name", () => {
  const group = "/sys/fs/cgroup/pod:a:b";
  assert.equal(hasRoom({ [`${group}/pids.max`]: "20", [`${group}/pids.current`]: "15" }), false);
  const full = {
    [`${group}/memory.max`]: `${500 * MB}`,
    [`${group}/memory.current`]: `${450 * MB}`,
  };
  const cached = { [`${group}/memory.stat`]: `anon 1\ninactive_file ${300 * MB}\nactive_file 0\n` };
  assert.deepEqual([hasRoom(full), hasRoom({ ...full, ...cached })], [false, true]);
});
