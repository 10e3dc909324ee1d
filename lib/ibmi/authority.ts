// Who may do what, in IBM i's order: *ALLOBJ, the user, the user's groups, the public.

import { fault } from "../core/dir_error.ts";
import {
  fields,
  FLAG,
  listOf,
  objectOf,
  oneOf,
  type Reading,
  TEXT,
  wordAmong,
} from "../backends/memory/attribute_checks.ts";
import type { Authority, IbmiAttributes, IbmiSettings, UserProfile } from "./description.ts";

export const READ = 4, WRITE = 2, SEARCH = 1, USE = READ | SEARCH;
const ALL = USE | WRITE;

const RIGHTS: Record<Authority, number> = {
  "*ALL": ALL,
  "*CHANGE": ALL,
  "*USE": USE,
  "*RWX": ALL,
  "*RW": READ | WRITE,
  "*RX": USE,
  "*WX": WRITE | SEARCH,
  "*R": READ,
  "*W": WRITE,
  "*X": SEARCH,
  "*EXCLUDE": 0,
};

const AUTHORITY: Reading = oneOf(Object.keys(RIGHTS));

export const AUTHORITIES: Reading = objectOf((profile, what) => {
  if (profile.toUpperCase() === "*PUBLIC") return ["*PUBLIC", AUTHORITY];
  if (!/^\s*(?:\*|PUBLIC\s*$|$)|^\s|\s$/i.test(profile)) return [profile, AUTHORITY];
  throw new TypeError(`'${profile}' in ${what} must be the name of a profile, or *PUBLIC`);
});

export const PROFILE: Reading = fields({ allObjects: FLAG, groups: listOf(TEXT) });

/** What a record has for a profile, whose name counts in any letter case. */
function forProfile<T>(record: Readonly<Record<string, T>>, profile: string): T | undefined {
  const key = wordAmong(Object.keys(record), profile);
  return key === undefined ? undefined : record[key];
}

/** The rights of the job's user. `settings.adopted` has no part in them. */
export function rightsOf(
  { user, users }: IbmiSettings,
  { owner, authority = {}, mode = USE }: IbmiAttributes,
): number {
  // The profiles may have been changed on the running machine.
  const profileOf = (name: string): UserProfile | undefined => {
    const profile = forProfile(users, name);
    return profile && PROFILE(profile, `the profile ${name}`) as UserProfile;
  };
  const own = profileOf(user);
  if (!own) throw fault("EACCES", `there is no user profile ${user}`);
  const privateRights = (profile: string): number | undefined => {
    if (profileOf(profile)?.allObjects) return ALL;
    const given = forProfile(authority, profile);
    return given ? RIGHTS[given] : profile.toUpperCase() === owner?.toUpperCase() ? ALL : undefined;
  };
  const ofGroups = (own.groups ?? []).flatMap((group) => privateRights(group) ?? []);
  const ofPublic = authority["*PUBLIC"] ? RIGHTS[authority["*PUBLIC"]] : mode & ALL;
  return privateRights(user) ?? (ofGroups.length > 0 ? ofGroups.reduce((a, b) => a | b) : ofPublic);
}
