import { type MarkerFields, readMarker } from "../model/markers.ts";
import type { OwnComment, Subject } from "../model/pull.ts";

/** What usher's comment remembers. Anyone with write access can edit it, so it only ever keeps usher quiet. */
export interface Memory {
  /** Already mentioned. */
  readonly cc: readonly string[];
  /** Refused as reviewers at this head commit. They are tried again after a push. */
  readonly refused: readonly string[];
  /** The state that Slack was last told of. */
  readonly slack?: string;
  readonly bypass?: { readonly by: string; readonly at: string };
  /** The comment has listed people without access. */
  readonly hadNoAccess: boolean;
}

const list = (value = ""): string[] => value.split(",").filter(Boolean);
const headOf = (subject: Subject): string | undefined =>
  subject.kind === "pull" ? subject.head.commit.slice(0, 12) : undefined;

export function usherComments(subject: Subject): OwnComment[] {
  return subject.ownComments.filter(({ body }) => readMarker("comment", body));
}

export function recall(subject: Subject): Memory {
  const fields = readMarker("comment", usherComments(subject)[0]?.body ?? "") ?? {};
  const [by, at] = list(fields.bypass);
  return {
    cc: list(fields.cc),
    refused: fields.refusedAt === headOf(subject) ? list(fields.refused) : [],
    slack: fields.slack,
    bypass: by && at ? { by, at } : undefined,
    hadNoAccess: fields.noAccess !== undefined,
  };
}

export function memoryFields({ cc, refused, slack, bypass, hadNoAccess }: Memory, subject: Subject): MarkerFields {
  return {
    cc: cc.join(),
    refused: refused.join(),
    refusedAt: refused.length > 0 ? headOf(subject) : undefined,
    slack,
    bypass: bypass && `${bypass.by},${bypass.at}`,
    noAccess: hadNoAccess ? "1" : undefined,
  };
}
