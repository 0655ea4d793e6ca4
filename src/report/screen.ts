import { logLine } from "../render/escape.ts";
import type { Style } from "../render/style.ts";
import { table } from "../render/table.ts";
import { clipped } from "../render/words.ts";
import { figuresOf } from "./figures.ts";
import { day, NO_DATA, type Table, textOf, whole } from "./outline.ts";
import type { Report } from "./result.ts";
import { areasTable, peopleTable, regretsTable, revertsTable, tiersTable, waitingTable } from "./tables.ts";

const ROWS_SHOWN = 10;
const WIDEST_CELL = 56;

function tableText({ title, about, columns, numeric, rows }: Table, style: Style): string {
  const heading = `${style.bold(title)}  ${style.dim(about)}\n`;
  if (rows.length === 0) return heading;
  const texts = [columns, ...rows.slice(0, ROWS_SHOWN)].map((row) =>
    row.map((cell) => clipped(logLine(textOf(cell)), WIDEST_CELL)),
  );
  const width = (column: number): number => Math.max(...texts.map((row) => row[column]?.length ?? 0));
  const cells = texts.map((row, index) => [
    { text: "" },
    ...row.map((text, column) => ({
      text: numeric.includes(column) ? text.padStart(width(column)) : text,
      paint: index === 0 ? style.dim : undefined,
    })),
  ]);
  const more = rows.length - ROWS_SHOWN;
  return (
    heading + table()(cells) + (more > 0 ? `  ${style.dim(`and ${whole(more)} more in --json and --html`)}\n` : "")
  );
}

export function reportScreen(report: Report, style: Style): string {
  const { repository, window, forge, history, reviews, notes } = report;
  const figures = figuresOf(report).map(({ label, value, detail }) => [
    { text: label },
    { text: value ?? NO_DATA, paint: value === null ? style.dim : style.bold },
    { text: detail, paint: style.dim },
  ]);
  const tables = [
    forge && waitingTable(forge),
    reviews && peopleTable(reviews),
    forge?.tiers && tiersTable(forge.tiers),
    forge && regretsTable(forge),
    history && areasTable(history),
    history && revertsTable(history),
  ];
  return [
    `${style.bold(`Reviews in ${logLine(repository)}`)}  ${day(window.from)} to ${day(window.to)}\n`,
    table()(figures),
    ...tables.flatMap((each) => (each ? tableText(each, style) : [])),
    notes.map((note) => style.yellow(logLine(note))).join("\n"),
  ]
    .join("\n")
    .trimEnd();
}
