import type { Finding } from "../model/finding.ts";
import { type MarkerFields, writeMarker } from "../model/markers.ts";
import type { Gate } from "../model/plan.ts";
import type { Risk } from "../model/risk.ts";
import { findingsList, gateChecklist } from "./checklist.ts";
import { code, markdown, mention } from "./escape.ts";
import { riskText } from "./review-text.ts";
import { clipped, listed } from "./words.ts";

export interface Outcome {
  readonly approval: "harmless" | "withdrawn" | "none";
  readonly refusal?: string;
  readonly asked: readonly string[];
  /** Those among `asked` who reviewed with no request. */
  readonly unasked: readonly string[];
  readonly heldBack?: string;
}

export interface CommentContent {
  readonly summary?: { readonly risk: Risk; readonly outcome: Outcome };
  readonly gate?: Gate;
  readonly allFiles: boolean;
  readonly urgent: boolean;
  readonly split: boolean;
  readonly sayings: readonly string[];
  readonly bypass?: { readonly by: string; readonly at: string; readonly lapsed: boolean };
  readonly cc: readonly string[];
  readonly noAccess: readonly string[];
  readonly proposed: readonly Finding[];
  /** Replaces an earlier comment when there is nothing left to say. */
  readonly otherwise?: string;
  readonly fields: MarkerFields;
}

export function reviewersText({ asked, unasked }: Outcome, list: (names: readonly string[]) => string): string {
  const requested = asked.filter((name) => !unasked.includes(name));
  if (requested.length > 0) return `Review requested from ${list(requested)}`;
  return unasked.length > 0 ? `Reviewed by ${list(unasked)}` : "No reviewer was asked";
}

function actionLine(outcome: Outcome, risk: Risk): string {
  const { approval, refusal, heldBack } = outcome;
  if (approval === "harmless") return "Approved automatically.";
  const why = refusal ? `: ${markdown(refusal)}` : "";
  const verdict =
    approval === "withdrawn"
      ? `Automatic approval withdrawn${why}. `
      : refusal && risk.approvable
        ? `Not approved${why}. `
        : "";
  if (heldBack) return `${verdict}Nobody was asked: ${markdown(heldBack)}.`;
  return `${verdict}${reviewersText(outcome, (names) => listed(names.map(code), 8))}.`;
}

function remarks({ urgent, bypass, split, sayings, noAccess, cc }: CommentContent): string {
  return [
    urgent && "**Urgent: this pull request has high priority.**",
    bypass &&
      `The gate was bypassed by ${code(bypass.by)} at ${code(bypass.at)}${bypass.lapsed ? ", which no longer holds" : ""}.`,
    split && "This is a large change; consider splitting it.",
    ...sayings.map((text) => markdown(clipped(text, 500))),
    noAccess.length > 0 && `Could not be asked for want of access: ${listed(noAccess.map(code), 50)}.`,
    cc.length > 0 && `cc ${cc.map(mention).join(" ")}`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** Four lines at most: tier and reason, action taken, remarks, and what is folded. Undefined with nothing to say. */
export function commentBody(content: CommentContent): string | undefined {
  const { summary, gate, allFiles, proposed, otherwise, fields } = content;
  const lines = [
    summary && `**Risk: ${summary.risk.tier}.** ${riskText(summary.risk)}.`,
    summary && actionLine(summary.outcome, summary.risk),
    remarks(content),
    [gate && gateChecklist(gate, allFiles), findingsList(proposed)].join(""),
  ].filter(Boolean);
  const text = lines.join("\n") || otherwise;
  return text && `${text} ${writeMarker("comment", fields)}`;
}
