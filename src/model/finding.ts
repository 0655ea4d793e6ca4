/** Where a rule or a problem stands. `file` names the flag or variable for settings that come from no file. */
export interface Origin {
  readonly file: string;
  readonly line?: number;
}

/**
 * `fatal` stops every command. `error` fails `usher lint` while a run goes on without that line, as the forge does.
 * `warning` is shown by every command. `note` is shown by `usher lint` alone.
 */
export type Severity = "fatal" | "error" | "warning" | "note";

export interface Finding extends Origin {
  readonly severity: Severity;
  readonly problem: string;
  readonly hint?: string;
}

export function formatOrigin({ file, line }: Origin): string {
  return line === undefined ? file : `${file}:${line}`;
}

export function formatFinding(finding: Finding): string {
  return `${formatOrigin(finding)}: ${finding.problem}${finding.hint ? `\n  hint: ${finding.hint}` : ""}`;
}
