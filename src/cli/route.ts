import { decide } from "../decide/decide.ts";
import { isOn } from "../environment.ts";
import type { Situation } from "../gather/gather.ts";
import { InputError } from "../model/errors.ts";
import type { Result } from "../model/result.ts";
import { planScreen } from "../render/plan-screen.ts";
import { runSummary } from "../render/run-summary.ts";
import { applyPlan, dryRun } from "../run/apply.ts";
import { type SurveyRequest, survey } from "../run/survey.ts";
import type { RoutingFlags } from "./commands/routing.ts";
import { print, printJson, style, warn } from "./io.ts";
import { forgeRequest } from "./options.ts";

function surveyRequest(pull: string | undefined, flags: RoutingFlags): SurveyRequest {
  const { base, head, files, scenario, only, quiet, reviewers } = flags;
  const inputs = reviewers === undefined ? {} : { reviewers };
  return {
    ...forgeRequest(flags, pull ?? flags.pr),
    base,
    head,
    files,
    scenario,
    only,
    quiet,
    inputs,
    force: flags.force ?? flags.forceAssign,
  };
}

export async function planCommand(pull: string | undefined, flags: RoutingFlags): Promise<void> {
  const { policy, facts } = (await survey({ ...surveyRequest(pull, flags), explain: true })).situation;
  const plan = decide(policy, facts);
  warn(plan.warnings);
  if (flags.json) printJson(plan);
  else if (plan.subject.number === null && plan.change.files === 0) {
    print(
      `Nothing to plan: this branch has no commit that ${plan.subject.base} lacks. For the last commit, try: usher plan --base HEAD~1`,
    );
  } else print(planScreen(plan, style));
}

const isDry = (flags: RoutingFlags): boolean => flags.dryRun === true || isOn(process.env.DRY_RUN);

async function runOne(
  pull: string | undefined,
  flags: RoutingFlags,
): Promise<{ result: Result; situation: Situation }> {
  const { situation, forge } = await survey({ ...surveyRequest(pull, flags), online: true });
  const plan = decide(situation.policy, situation.facts);
  const result = isDry(flags) || !forge ? dryRun(plan) : await applyPlan(forge, situation, plan, process.env);
  warn(plan.warnings);
  if (flags.json) printJson({ ...result.plan, ok: result.ok, steps: result.steps });
  else print(runSummary(result, situation.facts.slack, style));
  if (!result.ok) process.exitCode = 3;
  return { result, situation };
}

export async function runCommand(pull: string | undefined, flags: RoutingFlags): Promise<void> {
  if (flags.all && pull !== undefined)
    throw new InputError("--all sweeps every open pull request, so it takes none by name.");
  await runOne(pull, flags);
}

export async function checkCommand(pull: string | undefined, flags: RoutingFlags): Promise<void> {
  const { result, situation } = await runOne(pull, { ...flags, only: ["gate"] });
  if (result.ok && result.plan.gate.state !== "success" && situation.policy.gate.failCheck) process.exitCode = 1;
}
