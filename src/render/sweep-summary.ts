import { messageOf, UsherError } from "../model/errors.ts";
import type { Swept } from "../run/sweep.ts";
import { stepText } from "./run-summary.ts";
import { counted } from "./words.ts";

/** Keeps count of a sweep without keeping its plans. */
export class SweepTally {
  total = 0;
  changed = 0;
  failed = 0;
  /** 2 if only the configuration is at fault. */
  exitCode = 0;

  /** A line of plain text about this pull request, unless there was nothing to do. */
  add(swept: Swept): string | undefined {
    this.total += 1;
    if ("error" in swept) {
      this.fail(swept.error instanceof UsherError ? swept.error.exitCode : 3);
      return `#${swept.number} failed: ${messageOf(swept.error).replace(/\s*\n\s*/g, " ")}`;
    }
    const { steps, ok } = swept.result;
    if (!ok) this.fail(3);
    else if (steps.length > 0) this.changed += 1;
    return steps.length > 0 ? `#${swept.number} ${steps.map(stepText).join("; ")}` : undefined;
  }

  private fail(exitCode: number): void {
    this.failed += 1;
    this.exitCode = Math.max(this.exitCode, exitCode);
  }

  summary(dry: boolean): string {
    return `${counted(this.total, "open pull request")}: ${this.changed} ${dry ? "would change" : "changed"}, ${this.failed} failed.`;
  }
}
