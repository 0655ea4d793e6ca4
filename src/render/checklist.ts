import { type Finding, formatOrigin } from "../model/finding.ts";
import type { Gate, Need } from "../model/plan.ts";
import { htmlCode, markdownHtml } from "./escape.ts";
import { clipped, counted, listed, needText } from "./words.ts";

/** Two of these fit well within GitHub's 65,536 characters. */
const MAX_LENGTH = 25_000;

/** On one line, so that the comment stays short and no line of it can be a quick action. */
function folded(summary: string, items: readonly string[]): string {
  let length = 0;
  const fitting = items.filter((item) => {
    length += item.length + "<li></li>".length;
    return length <= MAX_LENGTH;
  });
  const shown = fitting.length < items.length ? [...fitting, `and ${items.length - fitting.length} more`] : items;
  return `<details><summary>${summary}</summary><ul>${shown.map((item) => `<li>${item}</li>`).join("")}</ul></details>`;
}

function needItem(need: Need, allFiles: boolean): string {
  const files = listed(
    need.paths.map((path) => htmlCode(clipped(path, 200))),
    allFiles ? 100 : 5,
  );
  const approved = need.approvedBy.length > 0 ? `; approved by ${listed(need.approvedBy.map(htmlCode), 5)}` : "";
  const remark = need.remark ? `; ${markdownHtml(need.remark)}` : "";
  return `${need.met ? "Done" : "<b>To do</b>"}: ${needText(need, htmlCode)}${files && ` for ${files}`}${approved}${remark}`;
}

export function gateChecklist({ needs, blockers, discounted, missing }: Gate, allFiles: boolean): string | undefined {
  if (needs.length + blockers.length === 0) return undefined;
  const summary =
    missing.length > 0
      ? `Still needed: ${missing.length} of ${counted(needs.length, "requirement")}`
      : blockers.length > 0
        ? "Blocked"
        : "All required approvals are in";
  return folded(summary, [
    ...blockers.map((blocker) => `<b>Blocked</b>: ${markdownHtml(blocker)}`),
    ...needs.filter(({ met }) => !met).map((need) => needItem(need, allFiles)),
    ...discounted.map(
      ({ reviewer, reason }) => `The approval by ${htmlCode(reviewer)} does not count: ${markdownHtml(reason)}`,
    ),
    ...needs.filter(({ met }) => met).map((need) => needItem(need, allFiles)),
  ]);
}

export function findingsList(findings: readonly Finding[]): string | undefined {
  if (findings.length === 0) return undefined;
  const items = findings.map(
    (finding) =>
      `${htmlCode(formatOrigin(finding))}: ${markdownHtml(clipped(finding.problem + (finding.hint ? ` (${finding.hint})` : ""), 400))}`,
  );
  return folded(
    `The policy as edited here has ${counted(findings.length, "problem")}; this pull request is judged by the old one`,
    items,
  );
}
