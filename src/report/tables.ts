import { TIERS } from "../model/risk.ts";
import { type Cell, duration, percent, type Table, whole } from "./outline.ts";
import type { ForgeFigures, HistoryFigures, Holdup, PullLink, Reviews } from "./result.ts";

const STEPS: Readonly<Record<Holdup["step"], string>> = {
  review: "review",
  revise: "answer the review",
  merge: "merge",
  ask: "be asked",
};

const pullCell = ({ number, title, url }: PullLink): Cell => ({
  text: `${url?.includes("/-/merge_requests/") ? "!" : "#"}${number} ${title}`,
  url,
});

export function peopleTable({ from, people }: Reviews): Table {
  const total = people.reduce((sum, { reviews }) => sum + reviews, 0);
  const onForge = from === "forge";
  return {
    title: "Who reviews",
    about: onForge
      ? "Pull requests reviewed, and those that wait for a review now."
      : "Changes that name them in a Reviewed-by, Acked-by or Approved-by trailer.",
    columns: ["Person", "Reviews", "Share", ...(onForge ? ["Open"] : [])],
    numeric: [1, 2, 3],
    rows: people.map(({ id, reviews, open }) => [
      id,
      whole(reviews),
      total > 0 ? percent(reviews / total) : "",
      ...(open === null ? [] : [whole(open)]),
    ]),
  };
}

export function waitingTable({ waiting }: ForgeFigures): Table {
  return {
    title: "Who is holding up what",
    about: waiting.length > 0 ? "Whose turn it is now, longest wait first." : "No pull request is waiting.",
    columns: ["Pull request", "Waits on", "For"],
    numeric: [2],
    rows: waiting.map((holdup) => [
      pullCell(holdup),
      `${holdup.who ?? "someone"} to ${STEPS[holdup.step]}`,
      duration(holdup.hours),
    ]),
  };
}

export function tiersTable(tiers: NonNullable<ForgeFigures["tiers"]>): Table {
  const total = TIERS.reduce((sum, tier) => sum + tiers[tier], 0);
  return {
    title: "Risk",
    about: "The tier that usher last gave each pull request.",
    columns: ["Tier", "Pull requests", "Share"],
    numeric: [1, 2],
    rows: TIERS.map((tier) => [tier, whole(tiers[tier]), percent(tiers[tier] / total)]),
  };
}

/** The pull requests to learn from. */
export function regretsTable({ approvals, wrongReviewer }: ForgeFigures): Table | null {
  const rows = [
    ...(approvals?.reverted ?? []).map((pull) => [pullCell(pull), "approved automatically, then reverted"]),
    ...(wrongReviewer ?? []).map((pull) => [pullCell(pull), "labelled wrong-reviewer"]),
  ];
  const about = "Where the policy may need a rule.";
  return rows.length > 0 ? { title: "Worth a look", about, columns: ["Pull request", "Why"], numeric: [], rows } : null;
}

export function areasTable({ soleAreas }: HistoryFigures): Table | null {
  if (!soleAreas?.length) return null;
  return {
    title: "Areas that only one person knows",
    about: "Nobody else who is still around wrote, reviewed or landed much there in the last year.",
    columns: ["Folder", "Person", "Changes"],
    numeric: [2],
    rows: soleAreas.map(({ path, who, changes, theirs }) => [path, who, `${whole(theirs)} of ${whole(changes)}`]),
  };
}

export function revertsTable({ reverted }: HistoryFigures): Table | null {
  if (reverted.length === 0) return null;
  return {
    title: "Reverted changes",
    about: "Landed in this window and since taken back, newest first.",
    columns: ["Change", "Commit"],
    numeric: [],
    rows: reverted.map(({ commit, subject }) => [subject, commit.slice(0, 10)]),
  };
}
