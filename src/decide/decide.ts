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
import { judgeGate, OPEN_GATE } from "./gate.ts";
import { gateActions } from "./gate-actions.ts";
import { decideLabels } from "./labels.ts";
import { recall } from "./memory.ts";
import { whyNotMerge } from "./merge.ts";
import { factsAfter, pullAfter } from "./project.ts";
import { candidatesOf } from "./reviewers/candidates.ts";
import { decideReviewers } from "./reviewers/index.ts";
import { whoseTurn } from "./turn.ts";
import { warningsOf } from "./warnings.ts";

type Decided = Pick<Plan, "gate" | "picks" | "actions" | "notes">;

const allowed = (actions: readonly Action[], { parts }: Facts): Action[] =>
  actions.filter(({ type }) => parts.has(PART_OF[type]));

function weigh(pull: Pull, all: readonly Applied[], activity: Activity, policy: Policy, facts: Facts) {
  const judgement = judgeGate(all, pull, policy, facts);
  const applied = all.filter(({ ruleset }) => activity.acts(ruleset));
  const approval = decideApproval({ pull, policy, facts, judgement }, activity);
  const unmerged = policy.merge && (whyNotMerge(policy.merge, { pull, facts, judgement, approval }) ?? activity.idle);
  const done = approval.state === "harmless" || (policy.merge !== undefined && !unmerged);
  const reviewers = decideReviewers({ pull, policy, facts, activity, applied, judgement, done });
  return { judgement, applied, approval, reviewers, unmerged };
}

function decidePull(pull: Pull, all: readonly Applied[], activity: Activity, policy: Policy, facts: Facts): Decided {
  const { judgement, applied, approval, reviewers, unmerged } = weigh(pull, all, activity, policy, facts);
  const { gate } = judgement;
  if (pull.state !== "open") return { gate, picks: [], actions: [], notes: [] };

  const actions = allowed(
    [...approval.actions, ...gateActions(judgement, pull, policy, facts), ...reviewers.actions],
    facts,
  );
  const notes = [
    ...(approval.refusal && activity.own ? [`Not approved: ${approval.refusal}.`] : []),
    ...reviewers.notes,
  ];

  const after = pullAfter(pull, actions, facts.now);
  const assigning = policy.turn
    ? { actions: assignExactly(whoseTurn(after, judgement, facts), facts), notes: [] }
    : assignByRules(applied, policy, facts);
  notes.push(...assigning.notes);
  actions.push(...assigning.actions);
  actions.push(...announce({ pull: after, policy, facts, activity, applied, gate, approval, reviewers }));

  if (unmerged) notes.push(`Not merged: ${unmerged}.`);
  else if (policy.merge) actions.push({ type: "merge", commit: pull.head.commit, method: policy.merge.method });
  return { gate, picks: reviewers.picks, actions, notes };
}

/** Facts as the rules must see them: with the labels that this plan sets, or a second run would decide otherwise. */
export function withLabels(policy: Policy, facts: Facts): { facts: Facts; actions: Action[] } {
  const { subject } = facts;
  if (subject.kind !== "pull" || subject.state !== "open") return { facts, actions: [] };
  const actions = allowed(decideLabels(policy, facts, activityOf(policy, facts)), facts);
  return { facts: factsAfter(facts, actions), actions };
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
