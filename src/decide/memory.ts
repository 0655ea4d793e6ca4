import { type MarkerFields, readMarker } from "../model/markers.ts";
import type { OwnComment, Pull, Subject } from "../model/pull.ts";
import { type SecondOpinion, TIERS, tierAtLeast } from "../model/risk.ts";
import { isUshers } from "./verdicts.ts";

/** What usher's comment remembers. Anyone with write access can edit it, so it only ever keeps usher quiet. */
export interface Memory {
  /** Already mentioned. */
  readonly cc: readonly string[];
  /** Refused as reviewers at this head commit. They are tried again after a push. */
  readonly refused: readonly string[];
  /** The state that Slack was last told of. */
  readonly slack?: string;
  readonly bypass?: { readonly by: string; readonly at: string };
  /** What the second opinion held against this head commit. */
  readonly opinion?: SecondOpinion;
  /** Those whom the comment last listed as without access. */
  readonly noAccess: readonly string[];
}

const list = (value = ""): string[] => value.split(",").filter(Boolean);
const headOf = (subject: Subject): string | undefined =>
  subject.kind === "pull" ? subject.head.commit.slice(0, 12) : undefined;

export function usherComments(subject: Subject): OwnComment[] {
  return subject.ownComments.filter(({ body }) => readMarker("comment", body));
}

export function recall(subject: Subject): Memory {
  const fields = readMarker("comment", usherComments(subject)[0]?.body ?? "") ?? {};
  const current = fields.head === headOf(subject) ? fields : {};
  const [by, at] = list(fields.bypass);
  const tier = TIERS.find((known) => known === current.opinion);
  return {
    cc: list(fields.cc),
    refused: list(current.refused),
    opinion: tier && { tier, veto: current.veto !== undefined, path: current.path ?? "", reason: current.reason ?? "" },
    slack: fields.slack,
    bypass: by && at ? { by, at } : undefined,
    noAccess: list(fields.noAccess),
  };
}

export function memoryFields(
  { cc, refused, opinion, slack, bypass, noAccess }: Memory,
  subject: Subject,
): MarkerFields {
  return {
    cc: cc.join(),
    head: refused.length > 0 || opinion ? headOf(subject) : undefined,
    refused: refused.join(),
    opinion: opinion?.tier,
    veto: opinion?.veto ? "1" : undefined,
    path: opinion?.path,
    reason: opinion?.reason,
    slack,
    bypass: bypass && `${bypass.by},${bypass.at}`,
    noAccess: noAccess.join(),
  };
}

/**
 * A model answers differently each time, so asking at every run would go on until it agreed. An objection stands on the
 * comment's word. Its consent stands only on usher's own approval of this commit, as anyone could write it into a comment.
 */
export function settledOpinion(pull: Pull): SecondOpinion | undefined {
  const { opinion } = recall(pull);
  if (opinion && (opinion.veto || tierAtLeast(opinion.tier, "medium"))) return opinion;
  const approved = pull.reviews.some(
    (review) =>
      isUshers(review) &&
      review.state === "approved" &&
      review.seen.includes(pull.head.commit) &&
      readMarker("approval", review.body)?.ground === "risk",
  );
  return approved ? (opinion ?? { tier: "very-low", veto: false, path: "", reason: "" }) : undefined;
}
