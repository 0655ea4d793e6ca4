import { writeMarker } from "../model/markers.ts";
import type { Risk } from "../model/risk.ts";
import { code, markdown } from "./escape.ts";
import { clipped, firstAndLike, listed } from "./words.ts";

/** Why usher approves: the change is harmless, the gate is met, or people approved what usher had objected to. */
export type Ground = "risk" | "gate" | "people";

/** The reasons that set the tier, in a sentence that names files. */
export function riskText({ tier, reasons }: Risk): string {
  const deciding = reasons.filter((reason, index) => index === 0 || reason.tier === tier);
  const byText = new Map<string, string[]>();
  for (const { text, path } of deciding) byText.set(text, [...(byText.get(text) ?? []), ...(path ? [path] : [])]);
  const sentences = [...byText].map(([text, paths]) => {
    const files = firstAndLike(paths.map((path) => code(clipped(path, 200))));
    return `${files ? `${files}: ` : ""}${markdown(clipped(text, 300))}`;
  });
  return sentences.slice(0, 2).join("; ");
}

export function approvalText(ground: Ground, commit: string, risk?: Risk): string {
  const why = {
    risk: risk ? `the risk is ${risk.tier}. ${riskText(risk)}` : "it is harmless",
    gate: "all required approvals are in",
    people: "people have now approved it",
  }[ground];
  return `Approved at ${commit.slice(0, 12)}: ${why}. ${writeMarker("approval", { commit, ground })}`;
}

export function withdrawalText(reason: string, commit: string, risk?: Risk): string {
  const detail = risk && !risk.approvable ? ` ${riskText(risk)}.` : "";
  return `Approval withdrawn at ${commit.slice(0, 12)}: ${markdown(reason)}.${detail} ${writeMarker("objection", { commit })}`;
}

export function dismissalText(reason: string, paths: readonly string[]): string {
  const files = paths.length > 0 ? ` (${listed(paths.map(code), 5)})` : "";
  return `This approval no longer counts: ${reason}${files}. Please take another look.`;
}
