import { type Action, PART_OF } from "../model/actions.ts";
import { touchedPaths } from "../model/change.ts";
import type { Facts } from "../model/facts.ts";
import { distinctNames } from "../model/names.ts";
import type { Plan } from "../model/plan.ts";
import type { Policy } from "../model/policy.ts";
import type { Pull } from "../model/pull.ts";
import { announce } from "./announce.ts";
import { type Activity, type Applied, activityOf, applyingRules, rulesetsInForce } from "./applying.ts";
import { decideApproval } from "./approval.ts";
import { assignByRules, assignExactly } from "./assignees.ts";
import { blockedBy, judgeGate, OPEN_GATE } from "./gate.ts";
import { gateActions } from "./gate-actions.ts";
import { decideLabels } from "./labels.ts";
import { recall } from "./memory.ts";
import { whyNotMerge } from "./merge.ts";
import { factsAfter, pullAfter } from "./project.ts";
import { candidatesOf } from "./reviewers/candidates.ts";
import { decideReviewers } from "./reviewers/index.ts";
import type { PullSituation } from "./situation.ts";
import { whoseTurn } from "./turn.ts";
import { warningsOf } from "./warnings.ts";

const LINGERING = "usher's earlier approval is yet to be withdrawn";

type Decided = Pick<Plan, "gate" | "picks" | "actions" | "notes">;

const allowed = (actions: readonly Action[], { parts }: Facts): Action[] =>
  actions.filter(({ type }) => parts.has(PART_OF[type]));

function weigh(pull: Pull, all: readonly Applied[], activity: Activity, policy: Policy, facts: Facts) {
  const applied = all.filter(({ ruleset }) => activity.acts(ruleset));
  const first: PullSituation = {
    pull,
    policy,
    facts,
    activity,
    applied,
    judgement: judgeGate(all, pull, policy, facts),
  };
  const approval = decideApproval(first);
  // The forge goes on counting an approval until it is withdrawn, and a green gate beside it would let the change in.
  const lingers = !facts.parts.has("approval") && approval.actions.some(({ type }) => type === "withdraw-approval");
  const situation = lingers ? { ...first, judgement: blockedBy(first.judgement, LINGERING) } : first;
  const unmerged = policy.merge && whyNotMerge(policy.merge, situation, approval);
  const done = approval.state === "harmless" || (policy.merge !== undefined && !unmerged);
  return { situation, approval, unmerged, reviewers: decideReviewers({ ...situation, done }) };
}

function decidePull(pull: Pull, all: readonly Applied[], activity: Activity, policy: Policy, facts: Facts): Decided {
  const { situation, approval, reviewers, unmerged } = weigh(pull, all, activity, policy, facts);
  const { judgement, applied } = situation;
  const { gate } = judgement;
  if (pull.state !== "open") return { gate, picks: [], actions: [], notes: [] };

  const first = allowed(
    [...approval.actions, ...gateActions(judgement, pull, policy, facts), ...reviewers.actions],
    facts,
  );
  const after = pullAfter(pull, first, facts.now);
  const assigning = policy.turn
    ? { actions: assignExactly(whoseTurn(after, judgement, facts), facts), notes: [] }
    : assignByRules(applied, policy, facts);
  const actions = [...first, ...assigning.actions, ...announce({ ...situation, pull: after, approval, reviewers })];
  if (policy.merge && !unmerged) actions.push({ type: "merge", commit: pull.head.commit, method: policy.merge.method });

  const refused = approval.refusal && activity.own ? [`Not approved: ${approval.refusal}.`] : [];
  const notes = [...refused, ...reviewers.notes, ...assigning.notes, ...(unmerged ? [`Not merged: ${unmerged}.`] : [])];
  return { gate, picks: reviewers.picks, actions, notes };
}

/**
 * Facts as the rules must see them: with the labels that the policy sets, or a second run would decide otherwise.
 * That holds where this run may not or cannot write them too, as a label may bring a requirement or a hold.
 */
function withLabels(policy: Policy, facts: Facts): { facts: Facts; actions: Action[] } {
  const { subject } = facts;
  if (subject.kind !== "pull" || subject.state !== "open") return { facts, actions: [] };
  const actions = decideLabels(policy, facts, activityOf(policy, facts));
  return { facts: factsAfter(facts, actions), actions: allowed(actions, facts) };
}

/** Whether anyone is to be picked, also in case an approval should be refused. If not, nobody need be ranked. */
export function wantsReviewers(policy: Policy, given: Facts): boolean {
  const { facts } = withLabels(policy, {
    ...given,
    setbacks: { ...given.setbacks, cannotApprove: "it may be refused" },
  });
  if (facts.subject.kind !== "pull") return false;
  const applied = applyingRules(rulesetsInForce(policy, facts), facts, touchedPaths(facts.change));
  return weigh(facts.subject, applied, activityOf(policy, facts), policy, facts).reviewers.searching;
}

/** The one engine. Pure: the same policy and facts always give the same plan. */
export function decide(policy: Policy, given: Facts): Plan {
  const refused = distinctNames([...recall(given.subject).refused, ...given.setbacks.refused]);
  const { facts, actions: labelling } = withLabels(policy, { ...given, setbacks: { ...given.setbacks, refused } });
  const { subject, change, size } = facts;
  const activity = activityOf(policy, facts);
  const applied = applyingRules(rulesetsInForce(policy, facts), facts, touchedPaths(change));
  const pull = subject.kind === "pull" ? subject : undefined;
  const { gate, picks, actions, notes } = pull
    ? decidePull(pull, applied, activity, policy, facts)
    : {
        gate: OPEN_GATE,
        picks: [],
        ...assignByRules(
          applied.filter(({ ruleset }) => activity.acts(ruleset)),
          policy,
          facts,
        ),
      };

  const total = (key: "additions" | "deletions"): number => change.files.reduce((sum, file) => sum + file[key], 0);
  const { kind, number, title, author, url } = subject;
  return {
    subject: { kind, number: number || null, title, author, url, base: pull?.base.branch, head: pull?.head.commit },
    skipped: activity.skipped,
    risk: facts.risk ?? null,
    change: { files: change.files.length, additions: total("additions"), deletions: total("deletions"), size },
    candidates: candidatesOf(policy, facts),
    picks,
    gate,
    actions: [...labelling, ...allowed(actions, facts)],
    notes,
    warnings: warningsOf(applied, policy, facts),
    sources: policy.sources,
  };
}
