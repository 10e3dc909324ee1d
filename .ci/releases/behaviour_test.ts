// Runs a release and the candidate side by side on generated input.

import assert from "node:assert/strict";
import process from "node:process";
import fc from "fast-check";
import { memoryBackend } from "../../lib/backends/mod.ts";
import { DISK_BACKENDS, unprivileged, withTree } from "../../lib/testing/disk.ts";
import { Shaped } from "../../lib/testing/shaped.ts";
import { shareOf, test } from "../../lib/testing/test.ts";
import { load, noHistory } from "./checkout.ts";
import { compare } from "./compare.ts";
import { unexplained } from "./differences.ts";
import { candidate, oracles } from "./list.ts";
import { perform } from "./perform.ts";
import {
  call,
  diskTree,
  faultsAboveLinks,
  fixtureAround,
  oneCall,
  severalWalks,
  within,
} from "./scenarios.ts";

const FACTOR = Number(process.env.DIRSTREAM_RELEASES_FACTOR ?? 1);
// Some generated calls deserve a warning, and would bury the report.
process.emitWarning = () => {};

function inMemory(make, { tree, faults }) {
  const disk = make(fixtureAround(tree), { user: { uid: 1000, gid: 1000 } });
  disk.chdir("/top");
  for (const fault of faults) disk.fail(fault);
  return disk;
}

async function onShaped(api, scenario, round) {
  const calls = [];
  const disk = inMemory(memoryBackend, scenario);
  const shaped = new Shaped(disk, scenario.shape, (call) => calls.push(call));
  const start = (call) => {
    const isSync = call.isSync && scenario.shape.hasSync;
    return perform(api, { ...call, isSync }, shaped.backend, "");
  };
  return { shaped, calls, outcomes: await shaped.clock.run(() => Promise.all(round.map(start))) };
}

async function onItsMemoryBackend(api, scenario, [call]) {
  return { outcomes: [await perform(api, call, inMemory(api.memoryBackend, scenario), "")] };
}

/** Two versions that both fail every call would be alike too. */
const tally = { calls: 0, withResults: 0 };

async function expectAlike(release, apis, given, observe) {
  const scenario = within(release, given);
  for (const round of scenario.rounds) {
    const old = await observe(apis[0], scenario, round);
    const now = await observe(apis[1], scenario, round);
    tally.calls++;
    if (old.outcomes[0].results.length > 0) tally.withResults++;
    const unlisted = compare(scenario, round, old, now)
      .flatMap((it) => unexplained(release, scenario, round[0], it));
    assert.ok(unlisted.length === 0, JSON.stringify({ round, unlisted }));
  }
}

for (const release of oracles()) {
  const skip = noHistory(release);
  const apis = skip ? [] : [await load(release), await load(candidate())];
  const check = (title, runs, arbitrary, body) =>
    test(`${title}, as in ${release}`, async () => {
      Object.assign(tally, { calls: 0, withResults: 0 });
      await fc.assert(fc.asyncProperty(arbitrary, body), shareOf(runs * FACTOR));
      assert.ok(tally.withResults > tally.calls / 3, JSON.stringify(tally));
    }, skip);

  check(
    "calls on backends of every shape",
    6000,
    oneCall,
    (scenario) => expectAlike(release, apis, scenario, onShaped),
  );

  check(
    "calls on the memory backend",
    1500,
    oneCall,
    (scenario) => expectAlike(release, apis, scenario, onItsMemoryBackend),
  );

  check(
    "faults above links that are followed",
    900,
    faultsAboveLinks,
    (scenario) => expectAlike(release, apis, scenario, onShaped),
  );

  for (const { name } of DISK_BACKENDS) {
    const calls = fc.array(call, { minLength: 1, maxLength: 40, size: "max" });
    check(
      `calls on the ${name} backend`,
      45,
      fc.tuple(diskTree, calls),
      ([tree, calls]) =>
        withTree(fixtureAround(tree), (top) => {
          const onDisk = async (api, _, [call]) => ({
            outcomes: [await perform(api, call, api[`${name}Backend`](), top)],
          });
          const scenario = { tree, shape: {}, faults: [], rounds: calls.map((it) => [it]) };
          return unprivileged(() => expectAlike(release, apis, scenario, onDisk));
        }),
    );
  }

  check(
    "several walks in one process",
    90,
    severalWalks,
    (scenario) => expectAlike(release, apis, scenario, onShaped),
  );
}
