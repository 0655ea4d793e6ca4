import { decide } from "../decide/decide.ts";
import { type Environment, isOn } from "../environment.ts";
import type { Hosting } from "../forge/hosted.ts";
import type { Target } from "../forge/locate.ts";
import { gatherFrom, type Situation } from "../gather/gather.ts";
import { type Session, startSession } from "../gather/session.ts";
import type { Plan } from "../model/plan.ts";
import type { Result } from "../model/result.ts";
import { statusText } from "../render/status.ts";
import { applyPlan, dryRun } from "./apply.ts";
import { eventWork } from "./events.ts";
import { gatherTarget, latestTarget, openForge, openSource } from "./open.ts";
import type { SurveyRequest } from "./survey.ts";

export interface RunRequest extends SurveyRequest {
  readonly dryRun?: boolean;
}

export interface Run {
  readonly situation: Situation;
  readonly result: Result;
}

export function isDry({ dryRun, env }: { dryRun?: boolean; env: Environment }): boolean {
  return dryRun === true || isOn(env.DRY_RUN);
}

async function carryOut({ forge }: Hosting, situation: Situation, plan: Plan, request: RunRequest): Promise<Run> {
  return { situation, result: isDry(request) ? dryRun(plan) : await applyPlan(forge, situation, plan, request.env) };
}

/** A merge queue tests a commit of its own, and waits for the required status there. */
async function gateQueued(
  hosting: Hosting,
  target: Target,
  commit: string,
  session: Session,
  request: RunRequest,
): Promise<Run> {
  const judging: Session = { ...session, quiet: true, parts: new Set() };
  const { policy, facts } = await gatherFrom(await openSource(hosting, target, judging), judging);
  const plan = decide(policy, facts);
  const status = { type: "set-status", commit, state: plan.gate.state, description: statusText(plan.gate) } as const;
  const situation: Situation = { policy, facts: { ...facts, parts: new Set(["gate"]) } };
  return carryOut(hosting, situation, { ...plan, actions: policy.gate.status === "never" ? [] : [status] }, request);
}

/**
 * The whole job on a forge: gather, decide, apply. For the pull request or issue that is named, else those of the CI
 * event, else the most recently updated open pull request. A relayed event may be about none, or several.
 */
export async function reconcile(request: RunRequest): Promise<Run[]> {
  const session = startSession(request);
  const { hosting, target: named } = await openForge(request);
  const work = named ? ({ kind: "targets", targets: [named] } as const) : await eventWork(hosting, request.env);
  if (work.kind === "merge-group") return [await gateQueued(hosting, work.target, work.commit, session, request)];

  const runs: Run[] = [];
  for (const target of work.kind === "none" ? [await latestTarget(hosting)] : work.targets) {
    const situation = await gatherTarget(hosting, target, session, request.files);
    runs.push(await carryOut(hosting, situation, decide(situation.policy, situation.facts), request));
  }
  return runs;
}

/** Whether `check-reviewers` fails for this run. */
export function failsCheck({ result, situation }: Run): boolean {
  return result.plan.gate.state !== "success" && situation.policy.gate.failCheck;
}
