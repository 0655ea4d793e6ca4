import { decide } from "../decide/decide.ts";
import { InputError } from "../model/errors.ts";
import { planScreen } from "../render/plan-screen.ts";
import { runSummary } from "../render/run-summary.ts";
import { failsCheck, type Run, type RunRequest, reconcile } from "../run/reconcile.ts";
import { survey } from "../run/survey.ts";
import type { RoutingFlags } from "./commands/routing.ts";
import { print, printJson, style, tell, warn } from "./io.ts";
import { forgeRequest } from "./options.ts";

function requestOf(pull: string | undefined, flags: RoutingFlags): RunRequest {
  const { base, head, files, scenario, only, quiet, reviewers, dryRun } = flags;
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
    dryRun,
    force: flags.force ?? flags.forceAssign,
  };
}

export async function planCommand(pull: string | undefined, flags: RoutingFlags): Promise<void> {
  const { policy, facts } = (await survey({ ...requestOf(pull, flags), explain: true })).situation;
  const plan = decide(policy, facts);
  warn(plan.warnings);
  if (flags.json) printJson(plan);
  else if (plan.subject.number === null && plan.change.files === 0) {
    print(
      `Nothing to plan: this branch has no commit that ${plan.subject.base} lacks. For the last commit, try: usher plan --base HEAD~1`,
    );
  } else print(planScreen(plan, style));
}

async function runAndTell(request: RunRequest, json = false, isCheck = false): Promise<Run[]> {
  const runs = await reconcile(request, { isCheck });
  if (runs.length === 0) tell("The event is about no open pull request.");
  for (const { result, situation } of runs) {
    warn(result.plan.warnings);
    if (json) printJson({ ...result.plan, ok: result.ok, steps: result.steps });
    else print(runSummary(result, situation.facts.slack, style));
    if (!result.ok) process.exitCode = 3;
  }
  return runs;
}

export async function runCommand(pull: string | undefined, flags: RoutingFlags): Promise<void> {
  const request = requestOf(pull, flags);
  if (flags.all && pull !== undefined)
    throw new InputError("--all sweeps every open pull request, so it takes none by name.");
  if (flags.all) await (await import("./sweep.ts")).sweepCommand(request, flags.json === true);
  else await runAndTell(request, flags.json);
}

export async function checkCommand(pull: string | undefined, flags: RoutingFlags): Promise<void> {
  const runs = await runAndTell({ ...requestOf(pull, flags), only: ["gate"] }, flags.json, true);
  if (runs.length === 0 || runs.some(failsCheck)) process.exitCode ??= 1;
}
