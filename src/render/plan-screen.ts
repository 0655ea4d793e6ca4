import type { Need, Plan } from "../model/plan.ts";
import { type Risk, tierAtLeast } from "../model/risk.ts";
import { actionText } from "./action-text.ts";
import { logLine } from "./escape.ts";
import { type Style, sections, tierColour } from "./style.ts";
import { counted, firstAndLike, listed, needText } from "./words.ts";

const MOST_REASONS = 5;
const MOST_NEEDS = 8;
const MOST_OTHERS = 3;

const capped = (lines: readonly string[], most: number): string[] =>
  lines.length > most ? [...lines.slice(0, most), `and ${lines.length - most} more (see --json)`] : [...lines];

export function heading({ subject }: Plan): string {
  const name = subject.number ? `#${subject.number} ` : "";
  return logLine(`${name}${subject.title || "(no title)"}, by ${subject.author}`);
}

function riskLines(risk: Risk, style: Style): string[] {
  const alike = new Map<string, string[]>();
  // Once a change needs a person, the parts that would not have are of no interest.
  const floor = tierAtLeast(risk.tier, "medium") ? "medium" : "very-low";
  for (const { text, basis, tier, path } of risk.reasons.filter((reason) => tierAtLeast(reason.tier, floor))) {
    const key = `${text} (${tier}, ${basis})`;
    alike.set(key, [...(alike.get(key) ?? []), ...(path ? [path] : [])]);
  }
  const reasons = [...alike].map(([text, paths]) =>
    logLine(paths.length > 0 ? `${firstAndLike(paths)}: ${text}` : text),
  );
  const verdict = `${tierColour(risk.tier, style)(risk.tier)}, score ${risk.score.toFixed(2)}${risk.approvable ? ", could be approved automatically" : ""}`;
  return [verdict, ...capped(reasons, MOST_REASONS)];
}

function needLine(need: Need, style: Style): string {
  const state = need.met ? style.green("met") : style.yellow("needed");
  const files = need.paths.length > 0 ? ` for ${listed(need.paths, 2)}` : "";
  const detail = [
    need.approvedBy.length > 0 && `approved by ${listed(need.approvedBy, 3)}`,
    need.remark,
    listed(need.rules, 1),
  ].filter(Boolean);
  return `${state} ${logLine(needText(need) + files)}${detail.length > 0 ? style.dim(` (${logLine(detail.join("; "))})`) : ""}`;
}

function ownerLines({ gate }: Plan, style: Style): string[] {
  const lines = [
    ...gate.blockers.map((blocker) => `${style.red("blocked")} ${logLine(blocker)}`),
    ...capped(
      gate.needs.toSorted((a, b) => Number(a.met) - Number(b.met)).map((need) => needLine(need, style)),
      MOST_NEEDS,
    ),
    ...gate.discounted.map(({ reviewer, reason }) => logLine(`the approval by ${reviewer} does not count: ${reason}`)),
  ];
  return lines.length > 0 ? lines : ["no approval is required"];
}

/** `usher plan`: one screen. */
export function planScreen(plan: Plan, style: Style): string {
  const { subject, change, risk, picks, candidates, skipped } = plan;
  const isPull = subject.kind === "pull";
  const extent = `${counted(change.files, "file")}, +${change.additions} -${change.deletions}, ${change.size}, into ${logLine(subject.base ?? "")}`;
  const person = (name: string, reasons: readonly string[]): string =>
    `${style.cyan(logLine(name))}: ${logLine(reasons.slice(0, 3).join("; "))}`;
  const others = candidates.filter(({ id }) => !picks.some(({ name }) => name === id)).slice(0, MOST_OTHERS);
  const rows: [string, readonly string[]][] = [
    ["Change", isPull ? [heading(plan), extent] : [heading(plan)]],
    ["Skipped", skipped ? [logLine(skipped)] : []],
    ["Risk", risk ? riskLines(risk, style) : []],
    ["Owners", isPull ? ownerLines(plan, style) : []],
    ["Ask", picks.length > 0 ? picks.map(({ name, reasons }) => person(name, reasons)) : isPull ? ["nobody"] : []],
    [
      "Others",
      others.map(({ id, reasons, unavailable }) => person(id, unavailable ? [unavailable] : reasons.slice(0, 1))),
    ],
    ["Notes", plan.notes.map(logLine)],
    ["Would", [logLine(plan.actions.map(actionText).join("; ")) || "change nothing"]],
    ["Read", [logLine(listed(plan.sources, 6)) || "no configuration, so the defaults hold"]],
  ];
  return sections(rows, style);
}
