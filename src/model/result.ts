import type { Action } from "./actions.ts";
import type { Plan } from "./plan.ts";

export interface Step {
  readonly action: Action;
  /** `skipped`: not sent, as in a dry run or after the pull request moved on. */
  readonly status: "done" | "failed" | "skipped";
  /** Why it failed or was skipped, or what was done in its place. */
  readonly detail?: string;
}

/** What came of applying a plan. */
export interface Result {
  /** The plan as it ended: a refused name or approval changes it on the way. */
  readonly plan: Plan;
  readonly steps: readonly Step[];
  /** Nothing failed, Slack aside. */
  readonly ok: boolean;
}
