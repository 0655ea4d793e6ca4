import { TIERS } from "../../model/risk.ts";
import { figuresOf } from "../figures.ts";
import { day, duration, NO_DATA, type Table, whole } from "../outline.ts";
import type { Durations, ForgeFigures, HistoryFigures, Report, Reviews } from "../result.ts";
import { areasTable, peopleTable, regretsTable, revertsTable, tiersTable, waitingTable } from "../tables.ts";
import { barChart, columnChart, type Series } from "./charts.ts";
import { type Card, pageMarkup } from "./frame.ts";

const PEOPLE_DRAWN = 10;

function spanNames({ spread }: Durations): string[] {
  return spread.map(({ under }, place) => {
    const over = spread[place - 1]?.under;
    if (!over || !under) return over ? `over ${duration(over)}` : `under ${duration(under ?? 0)}`;
    return under > 24 ? `${over / 24} to ${under / 24} days` : `${over} to ${under} h`;
  });
}

function timesCard({ firstReview, merge }: ForgeFigures): Card | null {
  const either = firstReview ?? merge;
  if (!either) return null;
  const labels = spanNames(either);
  const waits = [
    { name: "First review", colour: "main", times: firstReview },
    { name: "Merge", colour: "second", times: merge },
  ] as const;
  const series = waits.flatMap(({ times, ...rest }) =>
    times ? { ...rest, values: times.spread.map(({ count }) => count) } : [],
  );
  const table = {
    title: "How long it takes",
    about: "Pull requests, by the time from being ready for review.",
    columns: ["Time", ...series.map(({ name }) => name)],
    numeric: [1, 2],
    rows: labels.map((label, place) => [label, ...series.map(({ values }) => whole(values[place] ?? 0))]),
  };
  return { table, chart: barChart({ about: table.about, labels, series }) };
}

function peopleCard(reviews: Reviews): Card {
  const drawn = reviews.people.slice(0, PEOPLE_DRAWN);
  const series: Series[] = [{ name: "Reviewed", colour: "main", values: drawn.map((person) => person.reviews) }];
  if (reviews.from === "forge")
    series.push({ name: "Open now", colour: "second", values: drawn.map(({ open }) => open ?? 0) });
  const table = peopleTable(reviews);
  const cut =
    drawn.length < reviews.people.length ? ` The ${drawn.length} busiest of ${whole(reviews.people.length)}.` : "";
  const about = table.about + cut;
  return { table: { ...table, about }, chart: barChart({ about, labels: drawn.map(({ id }) => id), series }) };
}

function tiersCard(tiers: NonNullable<ForgeFigures["tiers"]>): Card {
  const table = tiersTable(tiers);
  const values = TIERS.map((tier) => tiers[tier]);
  const series: Series[] = [{ name: "Pull requests", colour: (place) => `tier-${place}`, values }];
  return { table, chart: barChart({ about: table.about, labels: TIERS, series }) };
}

function landedCard({ changes, reviewed, periods, periodDays }: HistoryFigures): Card | null {
  if (changes === 0) return null;
  const each = { 1: "day", 7: "week" }[periodDays] ?? `${periodDays / 7} weeks`;
  const table = {
    title: "Changes landed",
    about: `By people on the default branch, for each ${each}.`,
    columns: ["From", "Changes", "With a reviewer"],
    numeric: [1, 2],
    rows: periods.map((one) => [day(one.from), whole(one.changes), reviewed ? whole(one.reviewed) : NO_DATA]),
  };
  const unknown = periods.map((one) => one.changes - one.reviewed);
  const series: Series[] = reviewed
    ? [
        { name: "With a reviewer", colour: "main", values: periods.map((one) => one.reviewed) },
        { name: "None known", colour: "quiet", values: unknown },
      ]
    : [{ name: "Changes", colour: "main", values: unknown }];
  const finer = periods.length * periodDays > 400 ? ({ year: "numeric" } as const) : ({ day: "numeric" } as const);
  const dates = new Intl.DateTimeFormat("en", { month: "short", timeZone: "UTC", ...finer });
  const labels = periods.map(({ from }) => dates.format(Date.parse(from)));
  return { table, chart: columnChart({ about: table.about, labels, series }) };
}

const plain = (table: Table | null): Card | null => table && { table };

export function reportPage(report: Report): string {
  const { repository, window, notes, forge, history, reviews } = report;
  return pageMarkup({
    kind: "usher report",
    repository,
    subtitle: `How reviews went from ${day(window.from)} to ${day(window.to)}`,
    notes,
    figures: figuresOf(report),
    cards: [
      forge && { table: waitingTable(forge), full: true },
      forge && timesCard(forge),
      reviews && peopleCard(reviews),
      history && landedCard(history),
      forge?.tiers && tiersCard(forge.tiers),
      forge && plain(regretsTable(forge)),
      history && plain(areasTable(history)),
      history && plain(revertsTable(history)),
    ],
  });
}
