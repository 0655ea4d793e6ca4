import type { Gate } from "../model/plan.ts";
import { oneLine } from "./escape.ts";
import { clipped, needText } from "./words.ts";

const MAX_LENGTH = 140;

function fullText({ state, blockers, missing, needs, bypass }: Gate): string {
  if (blockers[0]) return `Blocked: ${blockers[0]}`;
  if (bypass) return `Bypassed by ${bypass.by}`;
  if (state === "success") return needs.length > 0 ? "All required approvals are in" : "No approval is required";
  const all = missing.map((need) => needText(need));
  for (let shown = all.length; ; shown--) {
    const text = `Needs ${all.slice(0, shown).join("; ")}${shown < all.length ? `; and ${all.length - shown} more` : ""}`;
    if (text.length <= MAX_LENGTH || shown === 1) return text;
  }
}

/** Leads with the worst blocker. GitHub refuses characters of four bytes here. */
export function statusText(gate: Gate): string {
  return clipped(oneLine(fullText(gate)).replace(/[\u{10000}-\u{10FFFF}]/gu, "?"), MAX_LENGTH).trim();
}
