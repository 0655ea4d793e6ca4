import type { Facts } from "../model/facts.ts";
import { formatOrigin } from "../model/finding.ts";
import { includesName, STAND_IN } from "../model/names.ts";
import type { Gate, Need } from "../model/plan.ts";
import type { Policy } from "../model/policy.ts";
import type { Pull } from "../model/pull.ts";
import { counted, listed } from "../render/words.ts";
import type { Applied } from "./applying.ts";
import { type Demand, demandsOf, nobodyCouldApprove, selfApprovers, unknownNames } from "./demands.ts";
import { isGroup, standsFor } from "./people.ts";
import { isBypass, mayHaveExpired, type Standing, standingOf } from "./standing.ts";
import { unseenBy } from "./verdicts.ts";

export interface Judgement {
  readonly gate: Gate;
  readonly standing: Standing;
  readonly demands: readonly Demand[];
  readonly unmet: readonly Demand[];
}

export const OPEN_GATE: Gate = { state: "success", missing: [], needs: [], blockers: [], discounted: [] };

function obstacle(demand: Demand, facts: Facts): string | undefined {
  const unreadable = unknownNames(demand, facts);
  if (unreadable.length === 0 || facts.offline) {
    return nobodyCouldApprove(demand, facts)
      ? "nobody in it can approve: it holds only the author or people without write access"
      : undefined;
  }
  return unreadable.some((name) => isGroup(facts, name))
    ? "the token cannot read this team's members; use one that may read the organisation"
    : "no account is known for this address";
}

function judgeDemand(demand: Demand, approvers: readonly string[], policy: Policy, facts: Facts): Need {
  const members = [
    ...selfApprovers(demand, policy, facts),
    ...approvers.filter((login) => standsFor(facts, demand.from, login)),
  ];
  const sufficient = approvers.filter((login) => standsFor(facts, demand.orOneOf ?? [], login));
  const met = demand.waiver !== undefined || members.length >= demand.approvals || sufficient.length > 0;
  return {
    anyOf: demand.from,
    approvals: demand.approvals,
    met,
    approvedBy: [...new Set([...members, ...sufficient])],
    remark: met ? demand.waiver : obstacle(demand, facts),
    paths: demand.paths,
    rules: [...new Set(demand.sources.map(({ rule }) => formatOrigin(rule.origin)))],
  };
}

function blockersOf(applied: readonly Applied[], pull: Pull, policy: Policy, facts: Facts): string[] {
  const proposedIsBroken =
    policy.gate.bothBranches && facts.proposed?.findings.some(({ severity }) => severity === "fatal");
  return [
    ...new Set([
      facts.change.incomplete,
      pull.incomplete,
      proposedIsBroken ? "the policy in this pull request cannot be read" : undefined,
      ...applied.map(({ rule }) => rule.block),
      ...facts.unmetTwins.map((number) => `pull request ${number} has the same commit, and its gate is not met`),
    ]),
  ].filter((reason) => reason !== undefined);
}

export function judgeGate(applied: readonly Applied[], pull: Pull, policy: Policy, facts: Facts): Judgement {
  const { minApprovals, maxApprovals, unskippable, expires } = policy.gate;
  const standing = standingOf(pull, policy, facts);
  const approvers = standing.valid.map((review) => review.author);
  const demands = demandsOf(applied, policy, facts);
  let needs = demands.map((demand) => judgeDemand(demand, approvers, policy, facts));
  const waived = (need: Need, remark: string): Need => (need.met ? need : { ...need, met: true, remark });

  // These numbers take anyone's approval, so they must not take one that may have fallen.
  const tallied = maxApprovals || minApprovals > 0 ? standing.valid : [];
  const sure = tallied.filter((review) => !mayHaveExpired(review, pull, policy, facts)).map(({ author }) => author);
  const insisted = needs.some((need) => !need.met && need.anyOf.some((name) => includesName(unskippable, name)));
  if (maxApprovals && sure.length >= maxApprovals && !insisted) {
    const remark = `waived at ${counted(maxApprovals, "approval")}`;
    needs = needs.map((need, index) => (demands[index]?.strict ? need : waived(need, remark)));
  }
  if (minApprovals > 0) {
    const met = sure.length >= minApprovals;
    needs.push({ anyOf: [STAND_IN.anyone], approvals: minApprovals, met, approvedBy: sure, paths: [], rules: [] });
  }

  // A bypass vouches for every file, so any file that changes ends it.
  const bypass = standing.valid.find(
    (review) => isBypass(review, policy, facts) && (expires === "never" || unseenBy(review, pull, facts).length === 0),
  );
  if (bypass) needs = needs.map((need) => waived(need, "bypassed"));

  const blockers = blockersOf(applied, pull, policy, facts);
  const missing = needs.filter((need) => !need.met).map(({ anyOf, approvals }) => ({ anyOf, approvals }));
  const gate: Gate = {
    state: missing.length === 0 && blockers.length === 0 ? "success" : "pending",
    missing,
    needs,
    blockers,
    discounted: standing.discounted.map(({ review, reason, paths }) => ({
      reviewer: review.author,
      reason: paths.length > 0 ? `${reason}: ${listed(paths, 3)}` : reason,
    })),
    ...(bypass && { bypass: { by: bypass.author, at: bypass.at } }),
  };
  return { gate, standing, demands, unmet: demands.filter((_, index) => !needs[index]?.met) };
}

export function blockedBy(judgement: Judgement, blocker: string): Judgement {
  const { gate } = judgement;
  return { ...judgement, gate: { ...gate, state: "pending", blockers: [...gate.blockers, blocker] } };
}
