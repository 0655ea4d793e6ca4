import { distinctNames, isBotLogin, sameName } from "../model/names.ts";
import type { BackportSettings } from "../model/policy.ts";
import type { Pull } from "../model/pull.ts";
import { isUshers } from "./verdicts.ts";

const BRANCH_PREFIX = "usher/backport-";

export interface BackportTarget {
  readonly branch: string;
  /** The branch that carries the picks. Its name is how a rerun finds them. */
  readonly head: string;
  readonly docsOnly: boolean;
}

/** Labelled branches get the whole change, and the branches listed for documentation get that part of it. */
export function backportTargets(
  pull: Pull,
  { labelPrefix, docs }: BackportSettings,
  { docsOnly, defaultBranch }: { readonly docsOnly: boolean; readonly defaultBranch: string },
): BackportTarget[] {
  const labelled = pull.labels
    .filter((label) => label.startsWith(labelPrefix))
    .map((label) => label.slice(labelPrefix.length).trim());
  // What went into a feature branch has not landed yet, and a backport's own documentation must not travel on.
  const landed = pull.base.branch === defaultBranch && !pull.head.branch.startsWith(BRANCH_PREFIX);
  const listed = landed ? (docs?.branches ?? []) : [];
  const target = (branch: string): BackportTarget => {
    const partial = docsOnly || !labelled.includes(branch);
    return { branch, docsOnly: partial, head: `${BRANCH_PREFIX}${pull.number}${partial ? "-docs" : ""}-to-${branch}` };
  };
  return [...new Set([...labelled, ...listed])]
    .filter((branch) => branch !== pull.base.branch)
    .sort()
    .map(target);
}

/** Those who gave a verdict on the original and have never been asked about the backport. */
export function backportReviewers(original: Pull, backport: Pull): string[] {
  const verdicts = original.reviews.filter(
    (review) => review.state !== "commented" && !review.bot && !isUshers(review),
  );
  const taken = [
    original.author,
    backport.author,
    ...[...backport.requested, ...backport.requestEvents].map(({ name }) => name),
    ...backport.reviews.map(({ author }) => author),
  ];
  return distinctNames(verdicts.map(({ author }) => author)).filter(
    (login) => !isBotLogin(login) && !taken.some((other) => sameName(other, login)),
  );
}
