// Scans a directory on one of Deno's own threads, which we call a lane. A slow mount wants many
// requests in flight, and there a helper for each takes too long to start. Such a call gives no
// errno, so any failure is left to the pool, which makes the call again.

import { alarm } from "../host/event_loop.ts";
import { encodePath, isEncodable, latin1 } from "../../core/names.ts";
import { host } from "../host/runtime.ts";
import { COUNT, END, ENDED, FOUND, ROW_WORDS, SCAN_BYTES, START } from "../pool/layout.ts";
import { RecordPage } from "../pool/records.ts";
import { checkRecords } from "./kernel.ts";
import type { NativeContext } from "./context.ts";

/** The buffer starts with a row, as a slot has them. */
const RECORDS = 4 * ROW_WORDS;

/** Deno has 32 threads for all that blocks. If ours hang, the rest of the program needs some. */
const MOST_LANES = 24;

/**
 * How long a directory waits for a lane before it goes to the pool. To go there at once would start
 * the helpers that lanes are meant to spare, and to wait for ever would hang it behind others.
 */
const LONGEST_WAIT_MS = 50;

let lanesInUse = 0;
/** The callbacks of those that wait for a lane, the oldest first. Each takes itself out. */
const waiting = new Set<(hasLane: boolean) => void>();

/** Gives false if no lane came free in time. */
function takeLane(): boolean | Promise<boolean> {
  if (lanesInUse < MOST_LANES) {
    lanesInUse++;
    return true;
  }
  return new Promise((resolve) => {
    const cancelAlarm = alarm(LONGEST_WAIT_MS, () => endWait(false), false);
    function endWait(hasLane: boolean): void {
      waiting.delete(endWait);
      cancelAlarm();
      resolve(hasLane);
    }
    waiting.add(endWait);
  });
}

function releaseLane(): void {
  const [oldest] = waiting;
  if (oldest) oldest(true);
  else lanesInUse--;
}

/** Whether the directories of an async walk go this way, one by one, rather than in jobs. */
export function takesLanes({ pool }: NativeContext, stats: unknown): boolean {
  return host.Deno !== undefined && stats === undefined && pool.isSlow;
}

type Scanned = { fd: number; page: RecordPage };

/** The open directory and its first entries. Undefined after any failure, or without a lane. */
export async function scanInLane(
  context: NativeContext,
  parent: number,
  name: string,
  flags: number,
): Promise<Scanned | undefined> {
  if (!await takeLane()) return undefined;
  try {
    return await scan(context, parent, name, flags);
  } finally {
    releaseLane();
  }
}

async function scan(
  { libc, pool }: NativeContext,
  parent: number,
  name: string,
  flags: number,
): Promise<Scanned | undefined> {
  const { abi } = libc;
  const syscall = libc.inLane!;
  const fd = isEncodable(name)
    ? await syscall(abi.openat, parent, encodePath(`${name}\0`), flags)
    : -1;
  if (fd < 0) return undefined;
  const bytes = new Uint8Array(RECORDS + SCAN_BYTES);
  let end = RECORDS, length: number;
  do {
    length = await syscall(abi.getdents64, fd, bytes.subarray(end), bytes.length - end);
    end += Math.max(length, 0);
  } while (length > 0 && end < bytes.length / 2);
  const row = new Int32Array(bytes.buffer);
  row[START] = RECORDS;
  row[END] = end;
  if (length < 0 || !checkRecords(bytes, row, 0)) {
    pool.close(fd);
    return undefined;
  }
  const found = row[FOUND]! | (length === 0 ? ENDED : 0);
  const reply = latin1(bytes.subarray(RECORDS, end));
  return { fd, page: new RecordPage(reply, row[COUNT]!, found, undefined, true) };
}
