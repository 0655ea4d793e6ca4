import type { Action } from "../model/actions.ts";
import type { Result, Step } from "../model/result.ts";
import { actionText } from "./action-text.ts";
import { logLine } from "./escape.ts";
import { heading } from "./plan-screen.ts";
import { type Style, sections } from "./style.ts";
import { listed, needText } from "./words.ts";

const OWN_ROW: readonly Action["type"][] = ["comment", "notify"];

export function stepText({ action, status, detail }: Step): string {
  const prefix = { done: "", failed: "failed to ", skipped: detail === "dry run" ? "would " : "did not " }[status];
  return `${prefix}${actionText(action)}${detail && detail !== "dry run" ? `: ${detail}` : ""}`;
}

function brief(
  steps: readonly Step[],
  type: Action["type"],
  done: (action: Action) => string,
  otherwise: string,
): string {
  const step = steps.findLast(({ action }) => action.type === type);
  if (!step) return otherwise;
  return step.status === "done" ? done(step.action) : stepText(step);
}

/** The rows of a run's summary, as plain text that is yet to be escaped. */
export function summaryRows({ plan, steps }: Result, slack: boolean): [string, string[]][] {
  const { subject, risk, gate, skipped, picks, notes } = plan;
  const reason = risk?.reasons[0];
  const acts = steps.filter(({ action }) => !OWN_ROW.includes(action.type)).map(stepText);
  const lacking = [...gate.blockers, ...gate.missing.map((need) => `needs ${needText(need)}`)];
  return [
    [subject.kind === "pull" ? "Pull request" : "Issue", [heading(plan), ...(subject.url ? [subject.url] : [])]],
    [
      "Risk",
      [
        risk
          ? `${risk.tier}${reason ? ` (${reason.path ? `${reason.path}: ` : ""}${reason.text})` : ""}`
          : "not assessed",
      ],
    ],
    ["Gate", subject.kind === "pull" ? [`${gate.state}${lacking.length > 0 ? `: ${listed(lacking, 4)}` : ""}`] : []],
    [
      "Action",
      [...(skipped ? [`skipped: ${skipped}`] : []), ...(acts.length > 0 || skipped ? acts : ["none needed"]), ...notes],
    ],
    [
      "Reviewers",
      picks.length > 0
        ? picks.map(({ name, reasons }) => `${name}: ${reasons.slice(0, 2).join("; ")}`)
        : ["none added"],
    ],
    [
      "Comment",
      [brief(steps, "comment", (action) => ("id" in action && action.id ? "edited" : "posted"), "unchanged")],
    ],
    ["Slack", [brief(steps, "notify", () => "sent", slack ? "nothing new to tell" : "not set up")]],
  ];
}

export function runSummary(result: Result, slack: boolean, style: Style): string {
  return sections(
    summaryRows(result, slack).map(([label, lines]) => [label, lines.map(logLine)]),
    style,
  );
}
