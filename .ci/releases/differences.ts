// The one list of the ways in which today's code may differ from a release. Any other fails.

import { BIND_MOUNT } from "../../lib/testing/shaped.ts";
import type { Aspect, Difference } from "./compare.ts";
import { candidate, isBefore, type Release } from "./list.ts";
import type { Call, Scenario } from "./scenarios.ts";

/** One thing that only one version gave or did in a generated call. */
interface Finding {
  aspect: Aspect;
  item: string;
  /** Whether it is the candidate's. */
  isGained: boolean;
  scenario: Scenario;
  call: Call;
}

interface Intended {
  reason: string;
  /** The last release that differs in this way. */
  until: Release;
  /** Picks out the differences in generated calls that it explains. */
  covers?(finding: Finding): unknown;
  /** Picks out inputs of limits_test.ts, and types, by their names. */
  names?: RegExp;
}

const isOutcome = ({ aspect }: Finding): boolean => /results|errors|thrown/.test(aspect);
const isTraffic = ({ aspect }: Finding): boolean => /calls|round trips/.test(aspect);
const isGlob = ({ call }: Finding): boolean => /glob|matcher|compat/.test(call.kind);
const follows = ({ call }: Finding): boolean =>
  call.kind === "compat" || call.options.followSymlinks === true;
const isAsync = ({ call, scenario }: Finding): boolean => !(call.isSync && scenario.shape.hasSync);
const climbs = ({ call }: Finding): boolean => `${call.path} ${call.patterns}`.includes("..");
const hasFault = ({ scenario }: Finding, call: string): boolean =>
  scenario.faults.some((fault) => fault.call === call);
const hasLinkLoop = ({ scenario }: Finding): boolean =>
  /"(\w)":\{"\.":\{"target":"[^"]*\1/.test(JSON.stringify(scenario.tree));
/** Where a call can end early, one difference in its outcome leads to others. */
const mayEndEarly = ({ call }: Finding): boolean => !call.goesOn || /break|abort/.test(call.form);

const INTENDED: readonly Intended[] = [
  {
    reason: "A pattern goes through a link that loops, as in bash, unless `**` takes that link.",
    until: "e5d4449",
    covers: (it) =>
      isGlob(it) && follows(it) && it.call.patterns.some((text) => /(?<!\*)[*\]]\//.test(text)) &&
      (it.isGained || isTraffic(it) || it.item.startsWith("ELOOP opendir") || mayEndEarly(it)),
  },
  {
    reason: "`..` after a link is not worked out by text, which lost files.",
    until: "e5d4449",
    covers: (it) => isGlob(it) && climbs(it) && it.call.path.includes("link") && isOutcome(it),
  },
  {
    reason: "So a glob with several starts looks whether a name before `..` is a link.",
    until: "e5d4449",
    covers: (it) => isGlob(it) && climbs(it) && it.aspect === "new calls" && /^stat /.test(it.item),
  },
  {
    reason: "After ELOOP, links are read to tell a loop from a long row of them.",
    until: "e5d4449",
    covers: (it) =>
      it.scenario.shape.hasReadLink && (follows(it) || isGlob(it)) &&
      (it.aspect === "new calls" ? /^link /.test(it.item) : isTraffic(it) && hasLinkLoop(it)),
  },
  {
    reason: "An async walk stats a directory beside its links, before it knows that it enters one.",
    until: "e5d4449",
    covers: (it) =>
      follows(it) && isAsync(it) && it.aspect === "new calls" && /^stat /.test(it.item),
  },
  {
    reason:
      "Literal names are looked up if a first read fails. That used to depend on the backend.",
    until: "e5d4449",
    covers: (it) =>
      isGlob(it) && hasFault(it, "readdir") &&
      (isTraffic(it) || (it.isGained && /results|errors|directories read/.test(it.aspect))),
  },
  {
    reason:
      "compat works `..` out by text, and lets a pattern come back to `cwd`. Both lost files.",
    until: "e5d4449",
    covers: (it) =>
      it.call.kind === "compat" && /\.\.|R\//.test(`${it.call.patterns}`) &&
      (it.isGained || it.call.path.includes("link") || !isOutcome(it) || mayEndEarly(it)),
  },
  {
    reason: "compat does not expand `**/!(name)`, which brought `name` back.",
    until: "e5d4449",
    covers: (it) =>
      it.call.kind === "compat" &&
      `${it.call.patterns},${it.call.options.ignore}`.includes("**/!("),
  },
  {
    reason: "A link is reported, and not entered, if an ancestor that it may lead to has no stats.",
    until: "e5d4449",
    covers: (it) => follows(it) && hasFault(it, "stat") && isOutcome(it),
  },
  {
    reason: "A glob with literal names lost types, and so subdirectories, if a listing had none.",
    until: "e5d4449",
    covers: (it) =>
      isGlob(it) && it.scenario.shape.hidesTypes && it.scenario.shape.opensChildren &&
      it.call.patterns.length > 1 && (it.isGained || !/thrown|read/.test(it.aspect)),
  },
  {
    reason:
      "Rules that take over 128 MB once compiled are refused, since they could end the process.",
    until: "d79c874",
    names: /^10 MiB of rules$/,
  },
  {
    reason: "A loop by a bind mount is entered, and ends by itself. To see it costs a stat each.",
    until: "d79c874",
    covers: (it) =>
      follows(it) && JSON.stringify(it.scenario.tree).includes(BIND_MOUNT) &&
      (it.item.includes(BIND_MOUNT) || mayEndEarly(it)),
  },
  {
    reason: "Other stats are made: for letter case, a sound repository, and a link's ancestors.",
    until: "d79c874",
    covers: (it) => (isGlob(it) || follows(it)) && isTraffic(it),
  },
  {
    reason: "A path that patterns reach from two starts comes once, by the first of them.",
    until: "d79c874",
    covers: (it) =>
      isGlob(it) && it.call.patterns.filter((text) => /^R|\.\./.test(text)).length > 0 &&
      it.call.patterns.length > 1 && (isOutcome(it) || it.aspect === "directories read"),
  },
  {
    reason: "A literal name that fails is reported once, and no other link is stat-ed.",
    until: "2789993",
    covers: (it) => isGlob(it) && /^(?:EACCES|\w+ stat) /.test(it.item),
  },
  {
    reason: "A failure to close is reported, also for the last directory, when it is known.",
    until: "d79c874",
    covers: (it) => hasFault(it, "closedir") && (/ closedir /.test(it.item) || mayEndEarly(it)),
  },
  {
    reason:
      "`prune` is not asked about a glob's `cwd`, which it could take for a hidden directory.",
    until: "2789993",
    covers: (it) => isGlob(it) && it.call.path.endsWith(`/${it.call.options.prune}`),
  },
  {
    reason: "A rule file has a limit, and `ignoreRules` is an option.",
    until: "2789993",
    names: /10 MiB and a byte|^ignoreRules/,
  },
  {
    reason: "Results have gained members, and these take a result, such as a `Dir`, back in.",
    until: "2789993",
    names: /(?:dir|dirfd|dir_r) of | of \.\/conformance$/,
  },
  {
    reason:
      "Literal names are stat-ed, more optional members are called, and walks share a budget.",
    until: "037a3b4",
    covers: (it) =>
      isTraffic(it) || /directories read|in flight/.test(it.aspect) ||
      (isGlob(it) && it.scenario.faults.length > 0 && isOutcome(it)),
  },
  {
    reason: "Patterns mean what they do in bash, and not in picomatch, and have limits.",
    until: "037a3b4",
    names: /^braces that give 100,00|^groups 65/,
    covers: (it) =>
      isGlob(it) && isOutcome(it) && /\/\*\*(?:,|$)|!\(|[ah}]\/[*b]/.test(`${it.call.patterns}`),
  },
  {
    reason: "An absolute `ignore` also applies to a relative pattern.",
    until: "037a3b4",
    covers: (it) => isGlob(it) && `${it.call.options.ignore}`.includes("R/"),
  },
];

function intendedFor(release: Release): Intended[] {
  const version = candidate();
  const hasChanged = ({ until }: Intended): boolean =>
    version === "today" || isBefore(until, version);
  return INTENDED.filter((it) => !isBefore(it.until, release) && hasChanged(it));
}

/** The part of a difference that the list does not explain, if any. */
export function unexplained(
  release: Release,
  scenario: Scenario,
  call: Call,
  { aspect, lost, gained }: Difference,
): Difference[] {
  const intended = intendedFor(release);
  const isNew = (isGained: boolean) => (item: string): boolean =>
    !intended.some(({ covers }) => covers?.({ aspect, item, isGained, scenario, call }));
  const rest = { aspect, lost: lost.filter(isNew(false)), gained: gained.filter(isNew(true)) };
  return rest.lost.length + rest.gained.length > 0 ? [rest] : [];
}

export function isIntendedName(release: Release, name: string): boolean {
  return intendedFor(release).some(({ names }) => names?.test(name));
}
