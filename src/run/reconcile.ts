import { decide } from "../decide/decide.ts";
import { type Environment, isOn } from "../environment.ts";
import type { Hosting } from "../forge/hosted.ts";
import type { Target } from "../forge/locate.ts";
import { gatherFrom, type Situation } from "../gather/gather.ts";
import { type Session, startSession } from "../gather/session.ts";
import { InputError } from "../model/errors.ts";
import type { Plan } from "../model/plan.ts";
import type { Result } from "../model/result.ts";
import { statusText } from "../render/status.ts";
import { applyPlan, dryRun } from "./apply.ts";
import { eventWork } from "./events.ts";
import { gatherSource, latestTarget, openForge, openSource } from "./open.ts";
import { shutGate } from "./shut-gate.ts";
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
  const posts = session.parts.has("gate") && policy.gate.status !== "never";
  return carryOut(hosting, situation, { ...plan, actions: posts ? [status] : [] }, request);
}

/**
 * The whole job on a forge: gather, decide, apply. For the pull request or issue that is named, else those of the CI
 * event, else the most recently updated open pull request. A relayed event may be about none, or several.
 */
export async function reconcile(request: RunRequest, { isCheck = false } = {}): Promise<Run[]> {
  const session = startSession(request);
  const { hosting, target: named } = await openForge(request);
  const work = named ? ({ kind: "targets", targets: [named] } as const) : await eventWork(hosting, request.env);
  if (work.kind === "merge-group") return [await gateQueued(hosting, work.target, work.commit, session, request)];
  // The latest one's verdict would pass or fail a job that is about something else.
  if (work.kind === "none" && isCheck)
    throw new InputError("A check needs a pull request: give its number or URL, or run on a pull request's event.");

  const runs: Run[] = [];
  for (const target of work.kind === "none" ? [await latestTarget(hosting)] : work.targets) {
    const source = await openSource(hosting, target, session);
    const situation = await gatherSource(source, session, request.files).catch(async (error: unknown) => {
      if (!isDry(request) && !request.files) await shutGate(hosting.forge, source, session, error);
      throw error;
    });
    runs.push(await carryOut(hosting, situation, decide(situation.policy, situation.facts), request));
  }
  return runs;
}

/** Whether `check-reviewers` fails for this run. */
export function failsCheck({ result, situation }: Run): boolean {
  return result.plan.gate.state !== "success" && situation.policy.gate.failCheck;
}
