import type { ApprovalReplay, Backtest, ReviewerReplay } from "../backtest/result.ts";
import { oneLine } from "./escape.ts";
import type { Style } from "./style.ts";
import { clipped, counted } from "./words.ts";

const PEOPLE_SHOWN = 5;
const REVERTS_SHOWN = 10;

const percent = (share: number): string => `${Math.round(share * 100)}%`;

/** The first column to the left and the others to the right, under a dim heading. */
function table(rows: readonly (readonly string[])[], style: Style): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row, index) => {
    const cells = row.map((cell, column) => (column === 0 ? cell.padEnd(width(0)) : cell.padStart(width(column))));
    return `  ${index === 0 ? style.dim(cells.join("  ")) : cells.join("  ")}`;
  });
}

function reviewerLines(replay: ReviewerReplay, style: Style): string[] {
  const { changes, from, to, fromForge, rankers, real, people } = replay;
  const source = fromForge === 0 ? "trailers" : fromForge === changes ? "the forge" : "the forge and trailers";
  const accuracy = [
    ["picks", "top-1", "top-3", "MRR", "Gini", "busiest"],
    ...rankers.map(({ name, top1, top3, mrr, gini, busiest }) => [
      name,
      percent(top1),
      percent(top3),
      mrr.toFixed(2),
      gini.toFixed(2),
      percent(busiest),
    ]),
    ["what really happened", "", "", "", real.gini.toFixed(2), percent(real.busiest)],
  ];
  const load = [
    ["share of reviews", "real", "usher"],
    ...people
      .slice(0, PEOPLE_SHOWN)
      .map(({ id, real, picked }) => [clipped(oneLine(id), 40), percent(real), percent(picked)]),
  ];
  return [
    `${style.bold("Reviewers")}  ${counted(changes, "reviewed change")}, ${from} to ${to}, from ${source}`,
    ...table(accuracy, style),
    style.dim("  top-1, top-3: a real reviewer was the first pick, or among the first three."),
    style.dim("  Gini, busiest: how unevenly first picks fall, before open reviews are weighed."),
    "",
    ...table(load, style),
  ];
}

function approvalLines(replay: ApprovalReplay, style: Style): string[] {
  const { changes, from, to, upTo, sampled, approved, share, reverted, approvedThenReverted } = replay;
  const basis = sampled < changes ? `${approved} in a sample of ${sampled}; see --sample` : `${approved} of ${changes}`;
  const regretted = reverted.filter((change) => change.approved).slice(-REVERTS_SHOWN);
  return [
    `${style.bold("Approvals")}  ${counted(changes, "change")}, ${from} to ${to}, up to ${upTo} risk, owners aside`,
    `  ${percent(share)} would have been approved automatically (${basis})`,
    reverted.length === 0
      ? "  No change was later reverted"
      : `  ${approvedThenReverted} of the ${counted(reverted.length, "change")} later reverted would have been among them`,
    ...regretted.map(({ commit, subject }) => `    ${style.dim(commit.slice(0, 12))} ${clipped(oneLine(subject), 80)}`),
  ];
}

export function backtestScreen({ reviewers, approvals }: Backtest, style: Style): string {
  const blocks = [reviewers && reviewerLines(reviewers, style), approvals && approvalLines(approvals, style)];
  const text = blocks.flatMap((lines) => lines?.join("\n") ?? []).join("\n\n");
  return text || "Nothing to replay: this branch has no change by a person after its first commit.";
}
