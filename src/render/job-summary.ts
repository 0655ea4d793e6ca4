import { markdownHtml } from "./escape.ts";
import { clipped } from "./words.ts";

/** A summary may be 1 MB. The log has all of it. */
const MOST_LINES = 200;

/** A workflow job's summary page. */
export function jobSummary(rows: readonly (readonly [string, readonly string[]])[]): string {
  const cell = (lines: readonly string[]): string => {
    const more = lines.length > MOST_LINES ? [`and ${lines.length - MOST_LINES} more in the log`] : [];
    return [...lines.slice(0, MOST_LINES), ...more].map((line) => markdownHtml(clipped(line, 500))).join("<br>");
  };
  const table = rows
    .filter(([, lines]) => lines.length > 0)
    .map(([label, lines]) => `<tr><th align="left">${label}</th><td>${cell(lines)}</td></tr>`);
  return `<h3>usher</h3><table>${table.join("")}</table>`;
}
