import type { ApprovalReplay, Backtest, ReviewerReplay } from "../../backtest/result.ts";
import { counted } from "../../render/words.ts";
import { type Figure, percent, whole } from "../outline.ts";
import { barChart, type Series } from "./charts.ts";
import { type Card, pageMarkup } from "./frame.ts";

const PEOPLE_DRAWN = 10;

function reviewerFigures(replay: ReviewerReplay | null): Figure[] {
  const [usher, ...baselines] = replay?.rankers ?? [];
  if (!replay || !usher) return [{ label: "First pick right", value: null, detail: "no change has a known reviewer" }];
  const beside = (measure: "top1" | "top3"): string => {
    const [best] = baselines.toSorted((a, b) => b[measure] - a[measure]);
    return best ? `the best baseline has ${percent(best[measure])}` : "";
  };
  return [
    { label: "First pick right", value: percent(usher.top1), detail: beside("top1") },
    { label: "Right within three", value: percent(usher.top3), detail: beside("top3") },
    {
      label: "Busiest person's share",
      value: percent(usher.busiest),
      detail: `of first picks; ${percent(replay.real.busiest)} of the real reviews`,
    },
  ];
}

function approvalFigure(replay: ApprovalReplay | null): Figure {
  const label = "Would be approved";
  if (!replay) return { label, value: null, detail: "no change by a person" };
  const { share, approved, sampled, changes, upTo } = replay;
  const basis = sampled < changes ? `in a sample of ${whole(sampled)}` : `of ${whole(changes)}`;
  const detail = `${whole(approved)} ${basis}, up to ${upTo} risk, unless an owner must review`;
  return { label, value: percent(share), detail };
}

function accuracyCard({ rankers, real, changes, fromForge }: ReviewerReplay): Card {
  const source = fromForge === 0 ? "trailers" : fromForge === changes ? "the forge" : "the forge and trailers";
  const table = {
    title: "How often the pick was right",
    about: `A real reviewer was the first pick (top-1) or among three (top-3), in ${counted(changes, "change")} with reviewers from ${source}. A lower Gini is a more even load.`,
    columns: ["Picks", "Top-1", "Top-3", "MRR", "Gini"],
    numeric: [1, 2, 3, 4],
    rows: [
      ...rankers.map((one) => [
        one.name,
        percent(one.top1),
        percent(one.top3),
        one.mrr.toFixed(2),
        one.gini.toFixed(2),
      ]),
      ["what really happened", "", "", "", real.gini.toFixed(2)],
    ],
  };
  const series: Series[] = [
    { name: "Top-1", colour: "main", values: rankers.map(({ top1 }) => top1) },
    { name: "Top-3", colour: "quiet", values: rankers.map(({ top3 }) => top3) },
  ];
  const labels = rankers.map(({ name }) => name);
  return { table, chart: barChart({ about: table.about, labels, series }, percent), unfolded: true };
}

function loadCard({ people }: ReviewerReplay): Card {
  const drawn = people.slice(0, PEOPLE_DRAWN);
  const table = {
    title: "Who would have been asked",
    about:
      "The busiest people's shares of the real reviews, and of usher's first picks before open reviews are weighed.",
    columns: ["Person", "Real", "usher"],
    numeric: [1, 2],
    rows: people.map(({ id, real, picked }) => [id, percent(real), percent(picked)]),
  };
  const series: Series[] = [
    { name: "Real reviews", colour: "quiet", values: drawn.map(({ real }) => real) },
    { name: "usher's first picks", colour: "main", values: drawn.map(({ picked }) => picked) },
  ];
  return { table, chart: barChart({ about: table.about, labels: drawn.map(({ id }) => id), series }, percent) };
}

function revertsCard({ reverted, approvedThenReverted, changes }: ApprovalReplay): Card {
  const outcome = `${whole(reverted.length)} of ${counted(changes, "change")}; usher would have approved ${whole(approvedThenReverted)} of them.`;
  const approvedFirst = reverted.toReversed().sort((a, b) => Number(b.approved) - Number(a.approved));
  const table = {
    title: "Changes that were later reverted",
    about: reverted.length > 0 ? outcome : `None of ${counted(changes, "change")}.`,
    columns: ["Change", "Commit", "usher"],
    numeric: [],
    rows: approvedFirst.map(({ subject, commit, approved }) => [
      subject,
      commit.slice(0, 10),
      approved ? "approves" : "asks a person",
    ]),
  };
  return { table, full: true };
}

export function backtestPage({ repository, commit, reviewers, approvals, warnings }: Backtest): string {
  const period = reviewers ?? approvals;
  const when = period ? ` from ${period.from} to ${period.to},` : "";
  return pageMarkup({
    kind: "usher backtest",
    repository,
    subtitle: `What usher would have done${when} up to commit ${commit.slice(0, 10)}`,
    notes: warnings,
    figures: [...reviewerFigures(reviewers), approvalFigure(approvals)],
    cards: [
      reviewers && accuracyCard(reviewers),
      reviewers && loadCard(reviewers),
      approvals && revertsCard(approvals),
    ],
  });
}
