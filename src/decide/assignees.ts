import type { Action } from "../model/actions.ts";
import type { Facts } from "../model/facts.ts";
import { includesName, STAND_IN, sameName } from "../model/names.ts";
import type { Policy } from "../model/policy.ts";
import type { Applied } from "./applying.ts";
import { accessOf } from "./people.ts";
import { barOf } from "./reviewers/eligibility.ts";
import { poolsOf, stillWanted } from "./reviewers/pools.ts";
import { rankerFor } from "./reviewers/ranking.ts";

function assignable(facts: Facts, login: string): boolean {
  // An author can be assigned to their own pull request without any access.
  const reachable = accessOf(facts, login) !== "none" || sameName(login, facts.subject.author);
  return reachable && !includesName(facts.setbacks.unassignable, login);
}

/** Makes the assignees exactly these people, as far as the forge has room. */
export function assignExactly(people: readonly string[], facts: Facts): Action[] {
  const { assignees } = facts.subject;
  const wanted = people
    .filter((login) => assignable(facts, login))
    .sort((a, b) => Number(includesName(assignees, b)) - Number(includesName(assignees, a)))
    .slice(0, facts.capabilities.maxAssignees);
  const off = assignees.filter((login) => !includesName(wanted, login));
  const on = wanted.filter((login) => !includesName(assignees, login));
  return [
    ...(off.length > 0 ? [{ type: "unassign", users: off } as const] : []),
    ...(on.length > 0 ? [{ type: "assign", users: on } as const] : []),
  ];
}

/** Adds whom the rules draw. Those already assigned stay, and count. */
export function assignByRules(
  applied: readonly Applied[],
  policy: Policy,
  facts: Facts,
): { actions: Action[]; notes: string[] } {
  const { assignees, author, authorIsBot, removed } = facts.subject;
  const ranker = rankerFor(policy, facts, "assignees");
  const chosen: string[] = [];
  const notes = new Set<string>();
  const isNew = (login: string): boolean =>
    !includesName([...assignees, ...chosen, ...(removed?.assignees ?? [])], login);
  for (const pool of poolsOf(applied, "assign", policy, facts)) {
    const { draw, options } = pool;
    const short = stillWanted(pool, assignees, chosen, (login) => includesName(options, login));
    if (draw.from.includes(STAND_IN.author) && !authorIsBot && isNew(author) && assignable(facts, author))
      chosen.push(author);
    const able = options.filter(isNew).filter((login) => {
      const bar = barOf(login, draw, policy, facts);
      if (bar?.kind === "access") notes.add(`Not assigned: ${login} ${bar.reason}.`);
      return !bar && assignable(facts, login);
    });
    chosen.push(...ranker.order(able, draw.strategy).slice(0, short));
  }
  const users = chosen.slice(0, Math.max(facts.capabilities.maxAssignees - assignees.length, 0));
  return { actions: users.length > 0 ? [{ type: "assign", users }] : [], notes: [...notes] };
}
