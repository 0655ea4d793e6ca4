import { hasRequirements } from "../../decide/gate-actions.ts";
import type { Forge } from "../../forge/forge.ts";
import type { Person } from "../../model/facts.ts";
import type { Origin } from "../../model/finding.ts";
import { STATUS_CONTEXT } from "../../model/markers.ts";
import { isBotLogin, isEmail, isRole, isStandIn, isTeam, keyOf, type Name } from "../../model/names.ts";
import type { Policy } from "../../model/policy.ts";
import type { Rule } from "../../model/rules.ts";
import { remembered } from "../../once.ts";
import { counted, listed } from "../../render/words.ts";
import type { Lint } from "./index.ts";

export interface ForgeLint {
  readonly findings: readonly Lint[];
  /** The names that turned out to be teams, groups or roles. */
  readonly groups: ReadonlySet<string>;
  readonly unchecked: readonly string[];
}

/** One place where a name stands, and what it needs there. */
interface Use {
  readonly name: Name;
  readonly origin: Origin;
  readonly needs: "none" | "read" | "write";
  /** Its approval is required, so a fault can hold pull requests up. */
  readonly blocks: boolean;
}

type Account = Pick<Person, "access" | "exists">;

const ACCESS: readonly Person["access"][] = ["none", "read", "write", "admin"];

function usesOf({ origin, require, request, assign, notify = [] }: Rule): Use[] {
  const each = (names: readonly Name[] | undefined, needs: Use["needs"], blocks = false): Use[] =>
    (names ?? [])
      .filter((name) => !isStandIn(name) && !isBotLogin(name))
      .map((name) => ({ name, origin, needs, blocks }));
  return [
    ...each(require?.from, "write", true),
    ...each(require?.orOneOf, "write", true),
    ...each(request?.from, request?.access ?? "write"),
    ...each(assign?.from, assign?.teams === "whole" ? "none" : (assign?.access ?? "write")),
    ...each(notify, "none"),
  ];
}

/** By `keyOf` each name. An address that the forge cannot place has no entry. */
async function lookUp(keys: readonly string[], policy: Policy, forge: Forge) {
  const handles = keys.filter((key) => !isEmail(key));
  const addresses = keys.filter(isEmail);
  const [teams, found] = await Promise.all([
    forge.teams(handles, { members: false }),
    forge.logins(addresses.map((email) => ({ email }))),
  ]);
  const logins = new Map(found);
  for (const [login, { emails = [] }] of policy.people) for (const email of emails) logins.set(keyOf(email), login);
  const loginOf = (key: string): string | undefined => (isEmail(key) ? logins.get(key)?.toLowerCase() : key);
  const persons = keys
    .filter((key) => !teams.has(key) && !isTeam(key) && !isRole(key))
    .flatMap((key) => loginOf(key) ?? []);
  const people = await forge.people([...new Set(persons)], { busy: false });
  const accounts = new Map<string, Account>();
  for (const key of keys) {
    const login = loginOf(key);
    if (login) accounts.set(key, teams.get(key) ?? people.get(login) ?? { access: "unknown" });
  }
  return { accounts, groups: new Set(teams.keys()) };
}

/** One finding for a name, at the first place where it matters most. */
function lintName(uses: readonly Use[], account: Account | undefined): Lint[] {
  const lacking = ({ needs }: Use): boolean =>
    account !== undefined && account.access !== "unknown" && ACCESS.indexOf(account.access) < ACCESS.indexOf(needs);
  const missing = !account || account.exists === false;
  const faulty = missing ? uses : uses.filter(lacking);
  const use = faulty.find(({ blocks }) => blocks) ?? faulty[0];
  if (!use) return [];

  const { name, origin, needs, blocks } = use;
  const also = faulty.length > 1 ? `; it stands in ${counted(faulty.length - 1, "more place")}` : "";
  if (!account) {
    // An address may be private, so not to find it proves nothing.
    const hint = `write the login, or list the address under people in usher.yml${also}`;
    return [
      { ...origin, check: "unknown-owner", severity: "warning", problem: `no account is known for ${name}`, hint },
    ];
  }
  const severity = blocks ? "error" : "warning";
  if (missing) {
    const hint = `check the spelling${also}`;
    return [{ ...origin, check: "unknown-owner", severity, problem: `${name} does not exist`, hint }];
  }
  const hint = `grant it, or name someone else${also}`;
  return [{ ...origin, check: "no-access", severity, problem: `${name} has no ${needs} access`, hint }];
}

async function lintProtection(policy: Policy, forge: Forge): Promise<Omit<ForgeLint, "groups">> {
  if (!hasRequirements(policy) || policy.gate.status === "never") return { findings: [], unchecked: [] };
  const [{ branch }, extras] = await Promise.all([forge.defaultBranch(), forge.extras()]);
  const required = await extras.requiresGate(branch);
  if (required === true) return { findings: [], unchecked: [] };
  if (required === "unknown")
    return { findings: [], unchecked: [`whether ${branch} requires the gate (the token may not read its protection)`] };
  const finding: Lint = {
    file: policy.sources[0] ?? "policy",
    check: "gate-not-required",
    severity: "warning",
    problem: `the branch ${branch} does not require the gate, so a pull request can merge without it`,
    hint: `make the status "${STATUS_CONTEXT}" a condition of merging in the branch's protection`,
  };
  return { findings: [finding], unchecked: [] };
}

/** What only the forge can tell: who exists, who has access, and whether the gate binds. */
export async function lintOnForge(policy: Policy, forge: Forge): Promise<ForgeLint> {
  const uses = new Map<string, Use[]>();
  for (const use of policy.rulesets.flatMap(({ rules }) => rules.flatMap(usesOf))) {
    remembered(uses, keyOf(use.name), () => []).push(use);
  }
  const [{ accounts, groups }, protection] = await Promise.all([
    lookUp([...uses.keys()], policy, forge),
    lintProtection(policy, forge),
  ]);
  const hidden = [...accounts].filter(([, { access, exists }]) => access === "unknown" && exists !== false);
  const names = listed(
    hidden.map(([key]) => key),
    3,
  );
  return {
    findings: [...[...uses].flatMap(([key, list]) => lintName(list, accounts.get(key))), ...protection.findings],
    groups,
    unchecked: [
      ...(hidden.length > 0 ? [`the access of ${names} (the token may not read it)`] : []),
      ...protection.unchecked,
    ],
  };
}
