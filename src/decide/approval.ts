import type { Action } from "../model/actions.ts";
import { readMarker } from "../model/markers.ts";
import type { Review } from "../model/pull.ts";
import { tierAtLeast } from "../model/risk.ts";
import { approvalText, type Ground, withdrawalText } from "../render/review-text.ts";
import { canWrite } from "./people.ts";
import type { PullSituation } from "./situation.ts";
import { whyUnvouched } from "./standing.ts";
import { isUshers, objectors } from "./verdicts.ts";

export interface ApprovalDecision {
  /** `harmless`: usher's approval of the change itself stands once the actions are done. */
  readonly state: "harmless" | "withdrawn" | "none";
  readonly actions: readonly Action[];
  /** Why a policy that approves does not approve this. */
  readonly refusal?: string;
}

function whyNotHarmless({ pull, policy: { approve }, facts, judgement: { gate } }: PullSituation): string | undefined {
  const { risk } = facts;
  if (!approve || !risk) return "automatic approval is off";
  if (!tierAtLeast(approve.upTo, risk.tier)) return `the risk is ${risk.tier}`;
  if (gate.blockers[0]) return gate.blockers[0];
  if (!risk.approvable) return "the change could not be shown to be harmless";
  if (gate.needs.length > 0) return "an owner's review is required";
  if (pull.authorIsBot) return "the author is a bot";
  if (objectors(pull, facts, "anyone").length > 0) return "someone has requested changes";
  if (pull.fork && !approve.forks) return "it comes from a fork";
  if (!canWrite(facts, pull.author) && !approve.outsiders) return "the author has no write access";
  return undefined;
}

function peopleHaveApproved({ pull, facts, judgement: { gate, standing } }: PullSituation): boolean {
  return (
    !whyUnvouched(standing, pull, facts) && gate.state === "success" && objectors(pull, facts, "writers").length === 0
  );
}

/** usher's own reviews that the forge still counts, in one state. */
function standingReviews(own: readonly Review[], state: Review["state"]): Review[] {
  const last = own.findLastIndex((review) => review.state !== state && review.state !== "dismissed");
  return own.slice(last + 1).filter((review) => review.state === state);
}

export function decideApproval(situation: PullSituation): ApprovalDecision {
  const { pull, policy, facts, activity, judgement } = situation;
  const commit = pull.head.commit;
  const own = pull.reviews.filter((review) => isUshers(review) && review.state !== "commented");
  const approvals = standingReviews(own, "approved");
  const objections = standingReviews(own, "changes-requested");
  const marks = (review: Review) => readMarker("approval", review.body);

  let refusal = whyNotHarmless(situation);
  const gateIsMet = policy.gate.approveWhenMet && judgement.gate.state === "success";
  const vouched = peopleHaveApproved(situation);
  const decision = (state: ApprovalDecision["state"], ...actions: Action[]): ApprovalDecision => ({
    state,
    actions,
    refusal: policy.approve && refusal,
  });
  const approve = (ground: Ground): Action => ({
    type: "approve",
    commit,
    body: approvalText(ground, commit, facts.risk),
  });
  const mayWrite = facts.parts.has("approval");

  if (approvals.length > 0) {
    if (!refusal) return decision("harmless");
    if (gateIsMet || (vouched && approvals.some((review) => marks(review)?.ground === "people")))
      return decision("none");
    // A request for changes would have to be lifted at once, and the approval adds nothing to people's.
    if (vouched && facts.setbacks.cannotDismiss) return decision("none");
    const objects = !vouched && (policy.approve?.withdraw === "request-changes" || facts.setbacks.cannotDismiss);
    const how = objects && facts.capabilities.requestChanges ? "request-changes" : "dismiss";
    const byRisk = approvals.some((review) => marks(review)?.ground === "risk");
    const body = withdrawalText(
      byRisk ? refusal : "the required approvals are no longer in",
      commit,
      byRisk ? facts.risk : undefined,
    );
    return decision("withdrawn", {
      type: "withdraw-approval",
      how,
      reviews: approvals.map(({ id }) => id),
      commit,
      body,
    });
  }

  // Whoever dismissed it meant it.
  if (own.some((review) => marks(review)?.commit === commit)) refusal ??= "its approval of this commit was taken back";
  refusal ??= activity.doubt ?? facts.setbacks.cannotApprove;
  if (!refusal && activity.own && mayWrite) return decision("harmless", approve("risk"));
  if (gateIsMet && !facts.setbacks.cannotApprove && objectors(pull, facts, "writers").length === 0)
    return decision("none", approve("gate"));

  const state = own.some((review) => marks(review)?.ground === "risk") ? "withdrawn" : "none";
  if (objections.length === 0 || !vouched) return decision(state);
  const reviews = objections.map(({ id }) => id);
  return decision(state, { type: "lift-objection", reviews, commit, body: approvalText("people", commit) });
}
