import { isDeepStrictEqual } from "node:util";
import { decide } from "../decide/decide.ts";
import { factsAfter } from "../decide/project.ts";
import { isUshers } from "../decide/verdicts.ts";
import type { Environment } from "../environment.ts";
import type { Forge } from "../forge/forge.ts";
import type { Situation } from "../gather/gather.ts";
import { type Action, PART_OF, type Part } from "../model/actions.ts";
import { ForgeError, messageOf } from "../model/errors.ts";
import type { Facts, Setbacks } from "../model/facts.ts";
import { includesName } from "../model/names.ts";
import type { Plan } from "../model/plan.ts";
import type { Policy } from "../model/policy.ts";
import type { Result, Step } from "../model/result.ts";
import { withdrawalText } from "../render/review-text.ts";
import { listed } from "../render/words.ts";

/** Each refused name brings the next candidate, up to this many times. */
const MAX_ROUNDS = 10;
const MOVED = "the pull request changed after it was judged";
const SIDE_BY_SIDE: readonly Part[] = ["approval", "gate", "reviewers", "labels", "assignees"];
/** The rest of their part does not wait for these. Above all, a refused dismissal must not leave a gate green. */
const STANDALONE: readonly Action["type"][] = [
  "dismiss-review",
  "delete-comment",
  "add-labels",
  "remove-labels",
  "assign",
  "unassign",
];

/** The forge said no, and would say so again. Anything else may have gone through, or may next time. */
const isRefusal = (error: unknown): boolean =>
  error instanceof ForgeError && [401, 403, 422].includes(error.status ?? 0);

/** Carries out one plan, and decides again whenever the forge answers otherwise than planned. */
class Application {
  readonly steps: Step[] = [];
  plan: Plan;
  private facts: Facts;
  private stale = false;
  private readonly forge: Forge;
  private readonly policy: Policy;
  private readonly env: Environment;

  constructor(forge: Forge, { policy, facts }: Situation, plan: Plan, env: Environment) {
    this.forge = forge;
    this.policy = policy;
    this.facts = facts;
    this.plan = plan;
    this.env = env;
  }

  private setBack(setbacks: Partial<Setbacks>): void {
    this.facts = { ...this.facts, setbacks: { ...this.facts.setbacks, ...setbacks } };
    this.stale = true;
  }

  /** Leaves these parts to the next run. */
  private giveUp(...parts: Part[]): void {
    this.facts = { ...this.facts, parts: new Set([...this.facts.parts].filter((part) => !parts.includes(part))) };
    this.stale = true;
  }

  private record(action: Action, refused: readonly string[], remark?: string): void {
    const taken = (names: readonly string[]): string[] => names.filter((name) => !includesName(refused, name));
    let done = action;
    if (refused.length > 0 && action.type === "request-review") {
      done = { ...action, reviewers: taken(action.reviewers) };
      this.setBack({ refused: [...this.facts.setbacks.refused, ...refused] });
    } else if (refused.length > 0 && action.type === "assign") {
      done = { ...action, users: taken(action.users) };
      this.setBack({ unassignable: [...this.facts.setbacks.unassignable, ...refused] });
    }
    const detail = [refused.length > 0 && `the forge refused ${listed(refused, 10)}`, remark]
      .filter(Boolean)
      .join("; ");
    this.steps.push({ action: done, status: "done", ...(detail && { detail }) });
    this.facts = factsAfter(this.facts, [done]);
  }

  private recover(action: Action, error: unknown): void {
    const { type } = action;
    const canObject =
      type === "withdraw-approval" && action.how === "dismiss" && this.facts.capabilities.requestChanges;
    const sidestepped = canObject && isRefusal(error);
    this.steps.push({ action, status: sidestepped ? "skipped" : "failed", detail: messageOf(error) });
    if (sidestepped) this.setBack({ cannotDismiss: true });
    else if (type === "approve" && isRefusal(error))
      this.setBack({ cannotApprove: "the forge does not let this token approve" });
    // What was not done must not be announced, and an approval that may yet come must not bring reviewers.
    else if (type === "approve") this.giveUp("approval", "reviewers", "comment", "slack", "merge");
    else if (type === "withdraw-approval") this.giveUp("approval", "comment", "slack", "merge");
    else if (type === "request-review") this.giveUp("reviewers", "slack", "merge");
    else if (type === "comment") this.giveUp("comment", "slack", "merge");
    else if (STANDALONE.includes(type)) this.giveUp("merge");
    else this.giveUp(PART_OF[type], "merge");
  }

  private hasFailed(action: Action): boolean {
    return this.steps.some((step) => step.status === "failed" && isDeepStrictEqual(step.action, action));
  }

  private async hasMoved(): Promise<boolean> {
    const { subject } = this.facts;
    const now = await this.forge.headOf(subject.number);
    return subject.kind === "pull" && (now.commit !== subject.head.commit || now.baseBranch !== subject.base.branch);
  }

  /** An approval names its commit, but a forge may count it for later ones too. So the head is checked on both sides of it. */
  private async approve(action: Extract<Action, { type: "approve" }>): Promise<void> {
    if (await this.hasMoved()) {
      this.steps.push({ action, status: "skipped", detail: MOVED });
      return this.giveUp("approval", "reviewers", "assignees", "comment", "slack", "merge");
    }
    const { subject } = this.facts;
    await this.forge.perform(subject, action);
    this.record(action, []);
    if (!(await this.hasMoved())) return;
    this.giveUp("approval", "reviewers", "assignees", "comment", "slack", "merge");
    const { reviews } = await this.forge.pull(subject.number);
    const ids = reviews.filter((review) => isUshers(review) && review.state === "approved").map(({ id }) => id);
    const body = withdrawalText(MOVED, action.commit);
    if (ids.length > 0)
      await this.perform({ type: "withdraw-approval", how: "dismiss", reviews: ids, commit: action.commit, body });
  }

  /** A merge cannot be undone, and a run can take minutes. The forge pins the commit, but not what people did meanwhile. */
  private async isHeldBack(): Promise<boolean> {
    const { subject } = this.facts;
    if (subject.kind !== "pull") return true;
    const { draft, title, body, labels, reviews, trunk, incomplete } = await this.forge.pull(subject.number);
    const now = { ...subject, draft, title, body, labels, reviews, trunk: trunk ?? subject.trunk, incomplete };
    return !decide(this.policy, { ...this.facts, subject: now }).actions.some(({ type }) => type === "merge");
  }

  private async perform(action: Action): Promise<void> {
    if (this.hasFailed(action)) return;
    try {
      if (action.type === "merge" && (await this.isHeldBack())) {
        this.steps.push({ action, status: "skipped", detail: MOVED });
        return;
      }
      if (action.type === "approve") return await this.approve(action);
      if (action.type === "notify") {
        await (await import("./slack.ts")).tellSlack(this.env.SLACK_WEBHOOK_URL ?? "", action, this.facts);
        return this.record(action, []);
      }
      const { refused = [], remark } = await this.forge.perform(this.facts.subject, action);
      this.record(action, refused, remark);
    } catch (error) {
      this.recover(action, error);
    }
  }

  private replan(): void {
    if (this.stale) this.plan = decide(this.policy, this.facts);
    this.stale = false;
  }

  /** Parts run side by side, and the actions of one part in order. */
  private async stage(parts: readonly Part[], rounds = MAX_ROUNDS): Promise<void> {
    for (let round = 0; round < rounds; round++) {
      this.replan();
      const { actions } = this.plan;
      await Promise.all(
        parts.map(async (part) => {
          for (const action of actions)
            if (PART_OF[action.type] === part && this.facts.parts.has(part)) await this.perform(action);
        }),
      );
      if (!this.stale) return;
    }
  }

  /** usher's own status or approval may have been all that the forge was waiting for. */
  private async rereadReadiness(): Promise<void> {
    const { subject, parts, readiness } = this.facts;
    const unblocking = this.steps.some(
      ({ action, status }) => status === "done" && ["set-status", "approve", "lift-objection"].includes(action.type),
    );
    if (
      !readiness ||
      subject.kind !== "pull" ||
      !parts.has("merge") ||
      !unblocking ||
      this.plan.gate.state !== "success"
    )
      return;
    const now = await this.forge
      .readiness(subject)
      .catch((error: unknown) => ({ ready: false as const, reason: messageOf(error) }));
    this.facts = { ...this.facts, readiness: now };
    this.stale = true;
  }

  async run(): Promise<void> {
    // The gate may turn green only once an approval is withdrawn, and whose turn it is depends on who really was asked.
    const early: Part[] = this.plan.actions.some(({ type }) => type === "withdraw-approval") ? ["approval"] : [];
    const late: Part[] = this.policy.turn ? ["assignees"] : [];
    await this.stage(early);
    await this.stage(SIDE_BY_SIDE.filter((part) => !early.includes(part) && !late.includes(part)));
    await this.stage(late);
    this.replan();
    const news = this.plan.actions.filter(({ type }) => type === "notify");
    await this.stage(["comment"], 1);
    for (const action of news) if (this.facts.parts.has("slack")) await this.perform(action);
    await this.rereadReadiness();
    await this.stage(["merge"], 1);
  }
}

/** One failed action does not stop those that do not depend on it. */
export async function applyPlan(forge: Forge, situation: Situation, plan: Plan, env: Environment): Promise<Result> {
  const application = new Application(forge, situation, plan, env);
  await application.run();
  const { steps } = application;
  const ok = steps.every(({ action, status }) => status !== "failed" || action.type === "notify");
  const picks = [...plan.picks, ...application.plan.picks];
  const asked = steps.flatMap(({ action, status }) =>
    action.type === "request-review" && status === "done" ? action.reviewers : [],
  );
  const choices = asked.map(
    (name) => picks.find((pick) => pick.name === name) ?? { name, reasons: ["was next in line"] },
  );
  return { plan: { ...application.plan, picks: choices, actions: steps.map(({ action }) => action) }, steps, ok };
}

export function dryRun(plan: Plan): Result {
  return { plan, steps: plan.actions.map((action) => ({ action, status: "skipped", detail: "dry run" })), ok: true };
}
