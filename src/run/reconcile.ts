import { decide } from "../decide/decide.ts";
import { isOn } from "../environment.ts";
import type { Situation } from "../gather/gather.ts";
import type { Result } from "../model/result.ts";
import { applyPlan, dryRun } from "./apply.ts";
import { type SurveyRequest, survey } from "./survey.ts";

export interface RunRequest extends SurveyRequest {
  readonly dryRun?: boolean;
}

export function isDry({ dryRun, env }: Pick<RunRequest, "dryRun" | "env">): boolean {
  return dryRun === true || isOn(env.DRY_RUN);
}

/** The whole job for one pull request or issue on a forge: gather, decide, apply. */
export async function reconcile(request: RunRequest): Promise<{ result: Result; situation: Situation }> {
  const { situation, forge } = await survey({ ...request, online: true });
  const plan = decide(situation.policy, situation.facts);
  return {
    situation,
    result: isDry(request) || !forge ? dryRun(plan) : await applyPlan(forge, situation, plan, request.env),
  };
}
