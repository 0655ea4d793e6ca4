import type { Facts, Person } from "../model/facts.ts";
import { bare, isBotLogin, isEmail, isRole, isTeam, keyOf, type Name, STAND_IN, sameName } from "../model/names.ts";

export type Roster = Pick<Facts, "people" | "teams" | "logins">;

export function accessOf(roster: Roster, login: string): Person["access"] {
  return roster.people.get(keyOf(login))?.access ?? "unknown";
}

export function canWrite(roster: Roster, login: string): boolean {
  return ["write", "admin"].includes(accessOf(roster, login));
}

/** Known to lack write access, which is not the same as not known to have it. */
export function cannotWrite(roster: Roster, login: string): boolean {
  return ["none", "read"].includes(accessOf(roster, login));
}

export function isBot(roster: Roster, login: string): boolean {
  return isBotLogin(login) || roster.people.get(keyOf(login))?.bot === true;
}

/** A team, a GitLab group or a role. */
export function isGroup(roster: Roster, name: Name): boolean {
  return isTeam(name) || isRole(name) || roster.teams.has(keyOf(name));
}

/** The logins that a name stands for. Undefined for a team that cannot be read or an address that nobody is known by. */
export function loginsOf(roster: Roster, name: Name): readonly string[] | undefined {
  if (isGroup(roster, name)) return roster.teams.get(keyOf(name))?.members;
  if (!isEmail(name)) return [bare(name)];
  const login = roster.logins.get(keyOf(name));
  return login === undefined ? undefined : [login];
}

/** Whether the names take in this person, as far as is known. */
export function standsFor(roster: Roster, names: readonly Name[], login: string): boolean {
  return names.some(
    (name) => name === STAND_IN.anyone || loginsOf(roster, name)?.some((member) => sameName(member, login)),
  );
}

/** Whether this person is named outright, not through a team. */
export function namesInPerson(roster: Roster, names: readonly Name[], login: string): boolean {
  const persons = names.filter((name) => name !== STAND_IN.anyone && !isGroup(roster, name));
  return standsFor(roster, persons, login);
}
