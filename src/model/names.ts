/**
 * Someone a policy names, spelt as ownership files do: `@login`, `@org/team`, `@@role` or an e-mail address,
 * or one of the stand-ins below. On GitLab `@name` may be a person or a group; the facts tell which.
 */
export type Name = string;

/** Stand-ins for people who are known only once there is a pull request. */
export const STAND_IN = {
  /** Anyone with write access. For requirements. */
  anyone: "$anyone",
  author: "$author",
  /** Those whom history or declared expertise puts forward. */
  experts: "$experts",
  /** The forge's own suggestions. */
  suggested: "$suggested",
  /** Those who reviewed the pull request that this one backports. */
  originalReviewers: "$original-reviewers",
} as const;

export const isStandIn = (name: Name): boolean => name.startsWith("$");
export const isRole = (name: Name): boolean => name.startsWith("@@");
export const isEmail = (name: Name): boolean => /[^@]@/.test(name);
export const isTeam = (name: Name): boolean => name.includes("/") && !isEmail(name);
export const isBotLogin = (login: string): boolean => login.toLowerCase().endsWith("[bot]");

/** The name as actions and forges spell it: `ana`, `acme/web`. Roles keep their marks. */
export function bare(name: Name): string {
  return name.startsWith("@") && !isRole(name) ? name.slice(1) : name;
}

/** What names are compared and looked up by. */
export function keyOf(name: Name): string {
  return bare(name).toLowerCase();
}

export function sameName(a: Name, b: Name): boolean {
  return keyOf(a) === keyOf(b);
}

export function includesName(names: readonly Name[], name: Name): boolean {
  return names.some((other) => sameName(other, name));
}

/** A login, team or address as a person typed it, with or without `@`. */
export function toName(written: string): Name {
  const text = written.trim();
  return text.startsWith("@") || isEmail(text) || isStandIn(text) ? text : `@${text}`;
}

/** Drops repeats, keeping the first spelling of each. */
export function distinctNames(names: Iterable<Name>): Name[] {
  const byKey = new Map<string, Name>();
  for (const name of names) if (!byKey.has(keyOf(name))) byKey.set(keyOf(name), name);
  return [...byKey.values()];
}
