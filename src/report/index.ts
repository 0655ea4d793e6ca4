import type { PullRecord } from "../forge/extras.ts";
import { counted, listed } from "../render/words.ts";
import { type Branch, readHistory } from "./history.ts";
import { reviewsOnForge } from "./load.ts";
import { type Parties, partiesIn } from "./parties.ts";
import { picksOf } from "./picks.ts";
import type { Approvals, HistoryFigures, Report, Window } from "./result.ts";
import { approvalsOf, type Fates, tiersOf, unmarkedApprovals } from "./risk.ts";
import { timesOf } from "./times.ts";
import { waitingOn } from "./waiting.ts";
import { inWindow, linkTo, readyAt } from "./window.ts";

/** All that a report is made from. What could not be read is absent, and a note says why. */
export interface Sources extends Pick<Report, "repository" | "window" | "truncated" | "notes"> {
  readonly records?: readonly PullRecord[];
  readonly branch?: Branch;
}

const WRONG_REVIEWER = /^wrong[-_ ]reviewers?$/i;

function doubtsAbout(pulls: readonly PullRecord[], approvals: Approvals | null, parties: Parties): string[] {
  const { accounts, isBot } = parties;
  const maybePeople = accounts.filter((login) => !isBot(login));
  const unmarked = unmarkedApprovals(pulls, parties);
  const untraced = approvals ? approvals.merged - approvals.traced : 0;
  return [
    accounts.length === 0 &&
      "No comment or review by usher was found, so its picks, tiers and approvals cannot be told.",
    maybePeople.length > 0 &&
      `usher writes as ${listed(maybePeople, 3)}. Requests made by hand from there cannot be told from its picks.`,
    unmarked > 0 && `Left out: ${counted(unmarked, "approval")} from usher's account without its marker.`,
    untraced > 0 &&
      `Reverts cannot be told for ${counted(untraced, "automatic approval")}: the merge is not in the history that was read.`,
  ].filter((note) => note !== false);
}

function readRecords(records: readonly PullRecord[], window: Window, fates: Fates) {
  const parties = partiesIn(records);
  const pulls = records.filter(
    (pull) => (!pull.draft && inWindow(window, readyAt(pull))) || inWindow(window, pull.mergedAt),
  );
  const mislaid = pulls.filter(({ labels }) => labels.some((label) => WRONG_REVIEWER.test(label)));
  const figures = {
    pulls: pulls.length,
    ...timesOf(records, window, parties),
    ...picksOf(records, window, parties),
    wrongReviewer: pulls.length > 0 ? mislaid.map(linkTo) : null,
    tiers: tiersOf(pulls, parties),
    approvals: approvalsOf(pulls, fates, parties),
    waiting: waitingOn(records, window.to, parties),
  };
  const notes = doubtsAbout(pulls, figures.approvals, parties);
  return { figures, reviews: reviewsOnForge(records, window, parties), notes };
}

function doubtAboutTrailers({ changes, reviewed }: HistoryFigures): string[] {
  if ((reviewed ?? 0) >= changes / 2) return [];
  if (reviewed === null) return ["No change names a reviewer, so whoever knows an area from reviewing it is not seen."];
  return [
    `Only ${reviewed} of ${counted(changes, "change")} name a reviewer, and the load and evenness rest on those alone.`,
  ];
}

/** Pure: the same sources give the same report. */
export function reportOn({ repository, window, records, branch, truncated, notes }: Sources): Report {
  const history = branch && readHistory(branch, window);
  const forge = records && readRecords(records, window, history?.fates ?? new Map());
  // A project that reviews by mail or in Gerrit has a forge with no reviews on it.
  const reviewedOnForge = forge?.reviews?.people.some(({ reviews }) => reviews > 0);
  const reviews = (reviewedOnForge ? forge?.reviews : (history?.reviews ?? forge?.reviews)) ?? null;
  return {
    repository,
    window,
    reviews,
    forge: forge?.figures ?? null,
    history: history?.figures ?? null,
    truncated,
    notes: [
      ...notes,
      ...(forge?.notes ?? []),
      ...(history && reviews?.from !== "forge" ? doubtAboutTrailers(history.figures) : []),
    ],
  };
}
