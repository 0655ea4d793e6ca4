import { unfold } from "../decide/conditions.ts";
import { strategyFor } from "../decide/reviewers/ranking.ts";
import { type Name, STAND_IN } from "../model/names.ts";
import type { Policy } from "../model/policy.ts";
import type { Subject } from "../model/pull.ts";
import type { Condition, Draw, Rule } from "../model/rules.ts";

/** Which of the costlier facts a policy can make use of. */
export interface Needs {
  /** Rules or skips depend on the tier, so even a skipped pull request must be assessed. */
  readonly riskForRules: boolean;
  readonly risk: boolean;
  readonly load: boolean;
  readonly busy: boolean;
  readonly rotation: boolean;
  readonly originalReviewers: boolean;
  /** Names in `when.authors`. */
  readonly authors: readonly Name[];
}

export const drawsOf = (rule: Rule): Draw[] => [rule.request, rule.assign].filter((draw) => draw !== undefined);

export function needsOf(policy: Policy, subject: Subject): Needs {
  const rules = policy.rulesets.flatMap((ruleset) => ruleset.rules);
  const skips = policy.rulesets.flatMap((ruleset) => ruleset.skip ?? []);
  const conditions: Condition[] = [...rules, ...skips].flatMap(({ when }) => unfold(when));
  const draws = rules.flatMap(drawsOf);
  const { reviewers } = policy;

  // Owners who come from another tool's world are picked with what is at hand, which keeps such a run short.
  const ownPicks = reviewers.count !== 0 || reviewers.history || reviewers.maxLoad !== undefined;
  const choices = [
    ...(ownPicks ? [{ strategy: undefined }, ...rules.flatMap((rule) => rule.require ?? [])] : []),
    ...draws,
  ];
  const strategies = new Set(choices.map(({ strategy }) => strategy ?? strategyFor(policy, { subject })));
  const busy = ownPicks || draws.some((draw) => !draw.evenIfBusy);
  const limits =
    reviewers.maxLoad !== undefined || [...policy.people.values()].some(({ maxLoad }) => maxLoad !== undefined);
  const riskForRules = conditions.some(({ risk }) => risk);
  return {
    riskForRules,
    risk:
      riskForRules ||
      policy.comment.summary ||
      policy.labels.risk ||
      policy.approve !== undefined ||
      reviewers.count === "auto",
    load: (busy && limits) || [...strategies].some((strategy) => strategy !== "random"),
    busy,
    rotation: strategies.has("round-robin"),
    originalReviewers: draws.some(({ from }) => from.includes(STAND_IN.originalReviewers)),
    authors: conditions.flatMap(({ authors }) => authors ?? []),
  };
}
