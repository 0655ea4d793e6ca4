import type { Facts } from "../model/facts.ts";
import type { Policy } from "../model/policy.ts";
import type { Pull } from "../model/pull.ts";
import type { Activity, Applied } from "./applying.ts";
import type { Judgement } from "./gate.ts";

/** What every decision about a pull request starts from. */
export interface PullSituation {
  readonly pull: Pull;
  readonly policy: Policy;
  readonly facts: Facts;
  readonly activity: Activity;
  /** The rules that apply, of rulesets that act. */
  readonly applied: readonly Applied[];
  readonly judgement: Judgement;
}
