import { touchedPaths } from "../model/change.ts";
import { bare, distinctNames, includesName, isStandIn, type Name } from "../model/names.ts";
import type { Draw } from "../model/rules.ts";
import { applyingRules } from "./applying.ts";
import { barOf } from "./reviewers/eligibility.ts";
import { everAsked } from "./reviewers/panel.ts";
import { poolsOf } from "./reviewers/pools.ts";
import type { PullSituation } from "./situation.ts";

function lacking(names: readonly Name[], terms: Pick<Draw, "access">, { policy, facts }: PullSituation): string[] {
  return names.filter((name) => !isStandIn(name) && barOf(name, terms, policy, facts)?.kind === "access").map(bare);
}

/** All whom the applying rules name and who lack access, also where a rule is skipped or has enough people by now. */
function stillLacking(situation: PullSituation): string[] {
  const { policy, facts, judgement } = situation;
  const applied = applyingRules(policy.rulesets, facts, touchedPaths(facts.change));
  return [
    ...poolsOf(applied, "request", policy, facts).flatMap(({ options, draw }) => lacking(options, draw, situation)),
    ...judgement.demands.flatMap(({ from }) => lacking(from, {}, situation)),
  ];
}

/**
 * Whom the comment lists as without access: those `passedOver` in this run, and those `listed` earlier for as long as it
 * is true of them. Someone whom one rule cannot ask and another does is left out.
 */
export function withoutAccess(
  situation: PullSituation,
  passedOver: readonly string[],
  listed: readonly string[],
): string[] {
  const { pull, policy } = situation;
  const { noAccess } = policy.comment;
  if (noAccess === "never") return [];
  const kept = listed.length > 0 ? stillLacking(situation).filter((name) => includesName(listed, name)) : [];
  const asked = everAsked(pull);
  const draws =
    noAccess === "all" ? policy.rulesets.flatMap(({ rules }) => rules.flatMap((rule) => rule.request ?? [])) : [];
  return distinctNames([
    ...[...passedOver, ...kept].filter((name) => !includesName(asked, name)),
    ...draws.flatMap((draw) => lacking(draw.from, draw, situation)),
  ]).sort();
}
