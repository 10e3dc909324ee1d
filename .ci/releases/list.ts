// The releases, and which of them a run compares.

import process from "node:process";

/** The commit of every release, the oldest first. Add one here when it is released. */
export const RELEASES = ["037a3b4", "2789993", "d79c874", "e5d4449"] as const;
export type Release = typeof RELEASES[number];

function releaseNamed(name: string): Release {
  const release = RELEASES.find((it) => it === name);
  if (!release) throw new RangeError(`'${name}' is not one of ${RELEASES.join(", ")}`);
  return release;
}

/** The releases that serve as oracles: those in `DIRSTREAM_RELEASES`, or else the last. */
export function oracles(): readonly Release[] {
  const names = process.env.DIRSTREAM_RELEASES;
  if (names === "all") return RELEASES;
  return names ? names.split(",").map(releaseNamed) : RELEASES.slice(-1);
}

/** What is held against them: the release in `DIRSTREAM_CANDIDATE`, or else the working tree. */
export function candidate(): Release | "today" {
  const name = process.env.DIRSTREAM_CANDIDATE;
  return name ? releaseNamed(name) : "today";
}

export function isBefore(release: Release, other: Release): boolean {
  return RELEASES.indexOf(release) < RELEASES.indexOf(other);
}
