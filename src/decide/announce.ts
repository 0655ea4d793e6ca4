import type { Action } from "../model/actions.ts";
import { distinctNames, includesName, keyOf } from "../model/names.ts";
import { type CommentContent, commentBody, type Outcome, reviewersText } from "../render/comment.ts";
import { listed } from "../render/words.ts";
import type { ApprovalDecision } from "./approval.ts";
import { hasLabel } from "./labels.ts";
import { memoryFields, recall, usherComments } from "./memory.ts";
import type { ReviewerDecision } from "./reviewers/index.ts";
import { everAsked, reviewersOn } from "./reviewers/panel.ts";
import type { PullSituation } from "./situation.ts";
import { withoutAccess } from "./without-access.ts";

/** `pull` is as it will be once the plan's other actions are done. */
interface Situation extends PullSituation {
  readonly approval: ApprovalDecision;
  readonly reviewers: ReviewerDecision;
}

/** Says how things stand, not what this run did, so that the next run has the same to say. */
function outcomeOf({ pull, facts, approval, reviewers }: Situation): Outcome {
  const asked = reviewersOn(pull, facts).sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  const unasked = asked.filter((name) => !includesName(everAsked(pull), name));
  return { approval: approval.state, refusal: approval.refusal, asked, unasked, heldBack: reviewers.heldBack };
}

function slackNews(outcome: Outcome): string {
  const { approval } = outcome;
  if (approval === "harmless") return "Approved automatically";
  const request = reviewersText(outcome, (names) => listed(names, 5));
  return approval === "withdrawn" ? `Approval withdrawn. ${request}` : request;
}

/** The one comment, and Slack. The comment remembers what Slack was told. */
export function announce(situation: Situation): Action[] {
  const { pull, policy, facts, activity, applied, approval, reviewers } = situation;
  const { gate } = situation.judgement;
  const [existing, ...twins] = usherComments(pull);
  // A skipped pull request is left alone, unless the comment would go on claiming an approval.
  const correcting = existing !== undefined && approval.actions.some(({ type }) => type === "withdraw-approval");
  if ((activity.skipped !== null || facts.quiet) && !correcting) return [];

  const settings = policy.comment;
  const before = recall(pull);
  const outcome = outcomeOf(situation);
  const summarised = settings.summary && (activity.own || correcting) && facts.risk;
  const noAccess = withoutAccess(situation, reviewers.withoutAccess, before.noAccess);
  const tier = facts.risk?.tier ?? null;
  const state = [tier, outcome.approval, outcome.asked.length > 0 ? "asked" : "unasked"].join(".");
  const remembers = summarised && facts.parts.has("comment");
  const acted = reviewers.picks.length + approval.actions.length > 0;
  const tellSlack = facts.slack && facts.parts.has("slack") && (remembers ? before.slack !== state : acted);

  const memory = {
    cc: distinctNames([...before.cc, ...reviewers.mentions]),
    refused: facts.setbacks.refused,
    opinion: facts.risk?.secondOpinion,
    slack: tellSlack && remembers ? state : before.slack,
    bypass: gate.bypass ?? before.bypass,
    noAccess: noAccess.length > 0 ? noAccess : before.noAccess,
  };
  const content: CommentContent = {
    summary: summarised ? { risk: summarised, outcome } : undefined,
    gate: settings.checklist ? gate : undefined,
    allFiles: settings.allFiles,
    urgent: gate.state === "pending" && settings.urgentLabels.some((label) => hasLabel(pull.labels, label)),
    split: settings.split && facts.size === "large",
    sayings: [...new Set(applied.flatMap(({ rule }) => rule.say ?? []))],
    bypass: memory.bypass && { ...memory.bypass, lapsed: !gate.bypass },
    cc: memory.cc,
    noAccess,
    proposed: settings.summary || settings.checklist ? (facts.proposed?.findings ?? []) : [],
    otherwise:
      existing &&
      (memory.noAccess.length > 0
        ? "Resolved: everyone whom the rules name can now be asked."
        : "Nothing more is needed here."),
    fields: { tier: summarised ? summarised.tier : undefined, ...memoryFields(memory, pull) },
  };
  // Another tool's rules may serve a draft. Its gate is judged quietly even so, and starts no comment.
  const hushed = pull.draft && !commentBody({ ...content, gate: undefined, proposed: [], urgent: false });
  const body = hushed ? undefined : commentBody(content);

  const actions: Action[] = twins.map(({ id }) => ({ type: "delete-comment", id }));
  // Forges store line ends and trailing space as they please.
  if (body && body !== existing?.body.replaceAll("\r", "").trim())
    actions.push({ type: "comment", body, ...(existing && { id: existing.id }) });
  if (tellSlack) actions.push({ type: "notify", tier, text: slackNews(outcome) });
  return actions;
}
