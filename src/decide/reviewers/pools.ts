import type { Facts } from "../../model/facts.ts";
import { formatOrigin } from "../../model/finding.ts";
import {
  bare,
  distinctNames,
  includesName,
  isRole,
  isStandIn,
  type Name,
  STAND_IN,
  sameName,
} from "../../model/names.ts";
import type { Policy } from "../../model/policy.ts";
import type { Draw } from "../../model/rules.ts";
import { listed } from "../../render/words.ts";
import type { Applied } from "../applying.ts";
import { isGroup, loginsOf } from "../people.ts";
import { askableExperts } from "./knowledge.ts";

export interface Pool {
  readonly draw: Draw;
  /** Logins and whole teams, never the author. */
  readonly options: readonly string[];
  /** The rules that put each name in. */
  readonly sources: readonly (Applied & { readonly options: readonly string[] })[];
}

function standIn(name: Name, policy: Policy, facts: Facts): readonly string[] {
  if (name === STAND_IN.experts) return askableExperts(policy, facts).map(({ id }) => id);
  if (name === STAND_IN.suggested && facts.subject.kind === "pull") return facts.subject.suggested;
  return name === STAND_IN.originalReviewers ? facts.originalReviewers : [];
}

/** What can be asked for these names: people, and teams either whole or member by member. */
export function optionsFor(
  names: readonly Name[],
  teams: Draw["teams"] | "none",
  policy: Policy,
  facts: Facts,
): string[] {
  const options = names.flatMap((name) => {
    if (isStandIn(name)) return standIn(name, policy, facts);
    const logins = loginsOf(facts, name);
    if (!isGroup(facts, name)) return logins ?? [];
    if (teams === "none") return [];
    const canAskWhole = facts.capabilities.requestTeams && !isRole(name);
    const whole = (teams ?? policy.reviewers.teams) === "whole" || !logins;
    return canAskWhole && whole ? [bare(name)] : (logins ?? []);
  });
  return distinctNames(options).filter((name) => !sameName(name, facts.subject.author));
}

export function poolsOf(
  applied: readonly Applied[],
  effect: "request" | "assign",
  policy: Policy,
  facts: Facts,
): Pool[] {
  const groups = new Map<unknown, (Applied & { draw: Draw; options: string[] })[]>();
  for (const source of applied) {
    const draw = source.rule[effect];
    if (!draw) continue;
    const named =
      effect === "request"
        ? optionsFor(draw.from, draw.teams, policy, facts)
        : optionsFor(draw.from, draw.teams === "whole" ? "none" : "members", policy, facts).filter(
            (name) => !isGroup(facts, name),
          );
    const experts = draw.onlyExperts && askableExperts(policy, facts).map(({ id }) => id);
    const options = experts ? named.filter((name) => includesName(experts, name)) : named;
    const key = draw.pool === undefined ? source : `${source.ruleset.name}\n${draw.pool}`;
    groups.set(key, [...(groups.get(key) ?? []), { ...source, draw, options }]);
  }
  return [...groups.values()].flatMap((members) => {
    const regular = members.filter(({ draw }) => !draw.fallback);
    const sources = regular.some(({ options }) => options.length > 0) ? regular : members;
    const draw = sources[0]?.draw;
    return draw ? [{ draw, sources, options: distinctNames(sources.flatMap(({ options }) => options)) }] : [];
  });
}

/** How many more a draw wants. `seated` were there before this plan, and `picked` have been added by it. */
export function stillWanted(
  { draw }: Pool,
  seated: readonly string[],
  picked: readonly string[],
  inPool: (name: string) => boolean,
): number {
  const { count = Number.POSITIVE_INFINITY, upTo = Number.POSITIVE_INFINITY, separate } = draw;
  const present = [...seated, ...(separate ? [] : picked)].filter(inPool);
  return Math.max(Math.min(count - present.length, upTo - seated.length - picked.length), 0);
}

export function originsOf({ sources }: Pool): string {
  return listed([...new Set(sources.map(({ rule }) => formatOrigin(rule.origin)))], 2);
}
