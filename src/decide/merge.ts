import type { Facts } from "../model/facts.ts";
import type { MergeSettings } from "../model/policy.ts";
import type { Pull } from "../model/pull.ts";
import { listed } from "../render/words.ts";
import type { ApprovalDecision } from "./approval.ts";
import type { Judgement } from "./gate.ts";
import { hasLabel } from "./labels.ts";
import { objectors, unseenBy } from "./verdicts.ts";

interface Situation {
  readonly pull: Pull;
  readonly facts: Facts;
  readonly judgement: Judgement;
  readonly approval: ApprovalDecision;
}

/**
 * An approval outlives a push to files that nobody owns. That is enough for the gate, where a person still presses the
 * button, but nothing is merged unattended that no approver has seen.
 */
function whyUnapproved({ pull, facts, judgement: { standing }, approval }: Situation): string | undefined {
  if (approval.state === "harmless") return undefined;
  if (standing.valid.length === 0) return "nobody has approved it";
  const [first, ...rest] = standing.valid
    .map((review) => unseenBy(review, pull, facts))
    .filter((paths) => paths !== "unknown");
  if (!first) return "what was approved can no longer be compared";
  const unseen = first.filter((path) => rest.every((paths) => paths.includes(path)));
  return unseen.length > 0 ? `no approver has seen the latest change to ${listed(unseen, 3)}` : undefined;
}

export function whyNotMerge(settings: MergeSettings, situation: Situation): string | undefined {
  const { pull, facts, judgement, approval } = situation;
  const hold = settings.holdLabels.find((label) => hasLabel(pull.labels, label));
  const objecting = objectors(pull, facts, "writers");
  if (pull.draft) return "it is a draft";
  if (hold) return `it has the label ${hold}`;
  if (pull.trunk) return "it is stacked on another pull request";
  if (judgement.gate.state !== "success") return "the gate is not met";
  if (objecting.length > 0) return `${listed(objecting, 3)} requested changes`;
  if (approval.actions.some(({ type }) => type === "withdraw-approval"))
    return "its automatic approval is being withdrawn";
  const { readiness } = facts;
  return (
    whyUnapproved(situation) ??
    (readiness?.ready ? undefined : (readiness?.reason ?? "the forge's checks were not read"))
  );
}
