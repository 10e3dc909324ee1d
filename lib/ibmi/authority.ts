// Who may do what, in IBM i's order: *ALLOBJ, the user, the user's groups, the public.

import { fault } from "../core/dir_error.ts";
import type { Authorities, Authority, IbmiAttributes, IbmiSettings } from "./description.ts";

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

export function checkAuthorities(authorities: Authorities = {}): void {
  for (const [profile, authority] of Object.entries(authorities)) {
    if (Object.hasOwn(RIGHTS, authority)) continue;
    const known = Object.keys(RIGHTS).join(", ");
    throw new TypeError(`The authority of ${profile} must be one of ${known}, not ${authority}`);
  }
}

/** The rights of the job's user. `settings.adopted` has no part in them. */
export function rightsOf(
  { user, users }: IbmiSettings,
  { owner, authority = {}, mode = USE }: IbmiAttributes,
): number {
  checkAuthorities(authority);
  if (!Object.hasOwn(users, user)) throw fault("EACCES", `there is no user profile ${user}`);
  const privateRights = (profile: string): number | undefined => {
    if (users[profile]?.allObjects) return ALL;
    const given = authority[profile];
    return given ? RIGHTS[given] : profile === owner ? ALL : undefined;
  };
  const ofGroups = (users[user]!.groups ?? []).flatMap((group) => privateRights(group) ?? []);
  const ofPublic = authority["*PUBLIC"] ? RIGHTS[authority["*PUBLIC"]] : mode & ALL;
  return privateRights(user) ?? (ofGroups.length > 0 ? ofGroups.reduce((a, b) => a | b) : ofPublic);
}
