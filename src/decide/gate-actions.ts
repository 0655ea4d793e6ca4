import type { Action } from "../model/actions.ts";
import type { Facts } from "../model/facts.ts";
import type { Policy } from "../model/policy.ts";
import type { Pull } from "../model/pull.ts";
import { dismissalText } from "../render/review-text.ts";
import { statusText } from "../render/status.ts";
import type { Judgement } from "./gate.ts";
import { standsFor } from "./people.ts";

/** Whether any pull request could be held back by this policy. */
export function hasRequirements({ rulesets, gate }: Policy): boolean {
  return gate.minApprovals > 0 || rulesets.some(({ rules }) => rules.some((rule) => rule.require ?? rule.block));
}

/** These go ahead on a skipped pull request too: a required status that never comes would block it for ever. */
export function gateActions(
  { gate, standing, demands }: Judgement,
  pull: Pull,
  policy: Policy,
  facts: Facts,
): Action[] {
  const actions: Action[] = [];
  const dismisses = (login: string): boolean =>
    policy.gate.dismiss ||
    demands.some((demand) => demand.dismiss && standsFor(facts, [...demand.from, ...(demand.orOneOf ?? [])], login));
  if (facts.capabilities.dismissReviews) {
    for (const { review, expired, reason, paths } of standing.discounted) {
      if (!expired || review.state !== "approved" || !dismisses(review.author)) continue;
      actions.push({
        type: "dismiss-review",
        reviewer: review.author,
        review: review.id,
        body: dismissalText(reason, paths),
      });
    }
  }

  // A status that is already there is kept true even where the policy would not start one.
  const { status } = policy.gate;
  const wanted = status === "always" || (status === "with-requirements" && (hasRequirements(policy) || pull.status));
  const description = statusText(gate);
  // Pull requests with one head share one status, and would take turns rewording it.
  const reworded = pull.status?.description !== description && !pull.twins?.length;
  if (wanted && (pull.status?.state !== gate.state || reworded)) {
    actions.push({ type: "set-status", commit: pull.head.commit, state: gate.state, description });
  }
  return actions;
}
