import type { MergeSettings } from "../model/policy.ts";
import { listed } from "../render/words.ts";
import type { ApprovalDecision } from "./approval.ts";
import { hasLabel } from "./labels.ts";
import type { PullSituation } from "./situation.ts";
import { whyUnvouched } from "./standing.ts";
import { objectors } from "./verdicts.ts";

export function whyNotMerge(
  settings: MergeSettings,
  situation: PullSituation,
  approval: ApprovalDecision,
): string | undefined {
  const { pull, facts, judgement, activity } = situation;
  const hold = settings.holdLabels.find((label) => hasLabel(pull.labels, label));
  const objecting = objectors(pull, facts, "writers");
  if (pull.draft) return "it is a draft";
  if (activity.idle) return activity.idle;
  if (activity.doubt) return activity.doubt;
  if (hold) return `it has the label ${hold}`;
  if (pull.trunk) return "it is stacked on another pull request";
  if (judgement.gate.state !== "success") return "the gate is not met";
  if (objecting.length > 0) return `${listed(objecting, 3)} requested changes`;
  const unvouched = approval.state === "harmless" ? undefined : whyUnvouched(judgement.standing, pull, facts);
  const { readiness } = facts;
  return unvouched ?? (readiness?.ready ? undefined : (readiness?.reason ?? "the forge's checks were not read"));
}
