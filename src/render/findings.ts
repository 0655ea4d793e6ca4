import { type Finding, formatOrigin, type Severity } from "../model/finding.ts";
import type { Check, Lint } from "../policy/lint/index.ts";
import { logLine, workflowCommand } from "./escape.ts";
import type { Style } from "./style.ts";
import { counted, listed } from "./words.ts";

export interface LintReport {
  readonly ok: boolean;
  readonly sources: readonly string[];
  readonly findings: readonly Lint[];
  /** What could not be looked at, and why. */
  readonly unchecked: readonly string[];
}

const MOST_OF_A_KIND = 10;

/** To lint, a policy that a run would refuse is an error like any other. */
const LEVELS = { fatal: "error", error: "error", warning: "warning", note: "note" } as const;

const ABOUT: Readonly<Record<Check, string>> = {
  "no-match": "patterns that match no file",
  shadowed: "overridden rules",
  unowned: "unowned folders",
  "sole-owner": "sole owners",
  calendar: "calendars",
  "unknown-owner": "unknown names",
  "no-access": "access",
  "gate-not-required": "branch protection",
};

export function tally(findings: readonly Finding[]): { errors: number; warnings: number; notes: number } {
  const count = (level: Severity): number => findings.filter(({ severity }) => LEVELS[severity] === level).length;
  return { errors: count("error"), warnings: count("warning"), notes: count("note") };
}

/** Every error, and the first few of each other kind. */
function abridged(findings: readonly Lint[]): { shown: Lint[]; rest: string[] } {
  const seen = new Map<Check, number>();
  const shown = findings.filter(({ check, severity }) => {
    if (!check || LEVELS[severity] === "error") return true;
    const count = (seen.get(check) ?? 0) + 1;
    seen.set(check, count);
    return count <= MOST_OF_A_KIND;
  });
  const rest = [...seen]
    .filter(([, count]) => count > MOST_OF_A_KIND)
    .map(([check, count]) => `${count - MOST_OF_A_KIND} more about ${ABOUT[check]}`);
  return { shown, rest };
}

function findingLines(finding: Finding, style: Style): string[] {
  const level = LEVELS[finding.severity];
  const paint = { error: style.red, warning: style.yellow, note: style.dim }[level];
  return [
    `${style.bold(logLine(formatOrigin(finding)))}: ${paint(level)}: ${logLine(finding.problem)}`,
    ...(finding.hint ? [style.dim(`  hint: ${logLine(finding.hint)}`)] : []),
  ];
}

function verdict({ sources, findings }: LintReport): string {
  if (sources.length + findings.length === 0) return "There is no policy or ownership file, so the defaults apply.";
  const { errors, warnings, notes } = tally(findings);
  const found = [counted(errors, "error"), counted(warnings, "warning"), counted(notes, "note")].filter(
    (text) => !text.startsWith("0 "),
  );
  const where = sources.length > 0 ? ` in ${logLine(listed(sources, 4))}` : "";
  const refused = findings.some(({ severity }) => severity === "fatal") ? " A run would refuse this policy." : "";
  return `${found.length > 0 ? listed(found, 3) : "No problems"}${where}.${refused}`;
}

export function findingsScreen(report: LintReport, all: boolean, style: Style): string {
  const { shown, rest } = all ? { shown: report.findings, rest: [] } : abridged(report.findings);
  return [
    ...shown.flatMap((finding) => findingLines(finding, style)),
    ...(rest.length > 0 ? [`There are ${listed(rest, rest.length)}; --all lists them.`] : []),
    ...(shown.length > 0 ? [""] : []),
    verdict(report),
    ...(report.unchecked.length > 0 ? [style.dim(`Not checked: ${logLine(report.unchecked.join("; "))}.`)] : []),
  ].join("\n");
}

export function findingsJson({ findings, ...report }: LintReport): object {
  return {
    ...report,
    ...tally(findings),
    findings: findings.map((finding) => ({
      ...finding,
      severity: LEVELS[finding.severity],
      ...(finding.severity === "fatal" && { fatal: true }),
    })),
  };
}

/** Workflow commands that pin errors and warnings to their lines. `files` tells files from flags and variables. */
export function annotations(findings: readonly Lint[], files: ReadonlySet<string>): string {
  return abridged(findings.filter(({ severity }) => severity !== "note"))
    .shown.map(({ file, line, severity, problem, hint }) => {
      const message = `${files.has(file) ? "" : `${file}: `}${problem}${hint ? `\nhint: ${hint}` : ""}`;
      const place = files.has(file) ? { file, line } : {};
      return `${workflowCommand(LEVELS[severity], { ...place, title: "usher lint" }, message)}\n`;
    })
    .join("");
}
