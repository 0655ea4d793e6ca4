import type { PullRecord } from "../forge/extras.ts";
import { readMarker } from "../model/markers.ts";
import { TIERS } from "../model/risk.ts";
import { isMarked, type Parties, type RecordedReview } from "./parties.ts";
import type { Approvals, ForgeFigures } from "./result.ts";
import { linkTo } from "./window.ts";

/** For each commit that landed a change on the default branch, whether that change was reverted. */
export type Fates = ReadonlyMap<string, boolean>;

export function tiersOf(pulls: readonly PullRecord[], { isUsher }: Parties): ForgeFigures["tiers"] {
  const stated = pulls.map(({ usherComment = "", usherAccount }) =>
    isUsher(usherAccount) ? readMarker("comment", usherComment)?.tier : undefined,
  );
  const counts = TIERS.map((tier) => [tier, stated.filter((each) => each === tier).length] as const);
  return counts.some(([, count]) => count > 0) ? (Object.fromEntries(counts) as ForgeFigures["tiers"]) : null;
}

/** On its other grounds usher only repeats what people have approved. */
const isAutomatic = ({ body }: RecordedReview): boolean => readMarker("approval", body)?.ground === "risk";

function stands({ reviews }: PullRecord): boolean {
  const last = reviews.findLast(isMarked);
  return last?.state === "approved" && isAutomatic(last);
}

/** Null where usher left no trace, as then it cannot be said to have approved none. */
export function approvalsOf(pulls: readonly PullRecord[], fates: Fates, { isUsher }: Parties): Approvals | null {
  if (!pulls.some(({ usherAccount, reviews }) => isUsher(usherAccount) || reviews.some(isMarked))) return null;
  const approved = pulls.filter(({ reviews }) => reviews.some(isAutomatic));
  const merged = approved.filter((pull) => pull.state === "merged" && stands(pull));
  const traced = merged.filter(({ mergeCommit = "" }) => fates.has(mergeCommit));
  return {
    approved: approved.length,
    merged: merged.length,
    withdrawn: approved.filter((pull) => !stands(pull)).length,
    traced: traced.length,
    reverted: traced.length > 0 ? traced.filter(({ mergeCommit = "" }) => fates.get(mergeCommit)).map(linkTo) : null,
  };
}

/** By a bot account of usher's, with the marker edited out or by another workflow that shares the account. */
export function unmarkedApprovals(pulls: readonly PullRecord[], { isUsher, isBot }: Parties): number {
  return pulls
    .flatMap(({ reviews }) => reviews)
    .filter(
      ({ author, state, wasApproval }) => isUsher(author) && isBot(author) && (state === "approved" || wasApproval),
    )
    .filter((review) => !isMarked(review)).length;
}
