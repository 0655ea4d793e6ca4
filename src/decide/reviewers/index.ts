import type { Action } from "../../model/actions.ts";
import { distinctNames, includesName, isStandIn, sameName } from "../../model/names.ts";
import type { Choice } from "../../model/plan.ts";
import type { Pull } from "../../model/pull.ts";
import { counted } from "../../render/words.ts";
import { isBot, standsFor } from "../people.ts";
import { pullAfter } from "../project.ts";
import type { PullSituation } from "../situation.ts";
import { coverDemands, coverMinimum } from "./cover-demands.ts";
import { drawFrom } from "./draw-pools.ts";
import { Panel } from "./panel.ts";
import { optionsFor, poolsOf } from "./pools.ts";
import { silentReviewers } from "./silence.ts";
import { topUp } from "./top-up.ts";

export interface ReviewerDecision {
  readonly picks: readonly Choice[];
  readonly actions: readonly Action[];
  /** Optional owners and others to mention. */
  readonly mentions: readonly string[];
  readonly withoutAccess: readonly string[];
  /** Set when the guard against a mass ping held everyone back. */
  readonly heldBack?: string;
  readonly notes: readonly string[];
  /** Someone is wanted, so it matters who knows the code. */
  readonly searching: boolean;
}

interface Situation extends PullSituation {
  /** usher approves or merges it, so nobody is asked. */
  readonly done: boolean;
}

function fill(pull: Pull, { policy, facts, activity, applied, judgement, done }: Situation): Panel {
  const panel = new Panel(pull, policy, facts);
  if (done || judgement.gate.bypass) return panel;
  const acting = judgement.demands.filter(({ sources }) => sources.some(({ ruleset }) => activity.acts(ruleset)));
  coverDemands(
    acting.filter((demand) => judgement.unmet.includes(demand)),
    panel,
  );
  coverMinimum(acting, panel);
  for (const pool of poolsOf(applied, "request", policy, facts)) drawFrom(pool, panel);
  if (activity.own) topUp(panel);
  return panel;
}

/** Takes off each silent reviewer for whom someone else can be found. */
function replaceSilent(situation: Situation): { panel: Panel; dropped: string[] } {
  const { pull, policy, facts } = situation;
  const days = policy.reviewers.replaceAfter;
  let panel = fill(pull, situation);
  const dropped: string[] = [];
  for (const name of days ? silentReviewers(pull, days, facts) : []) {
    const without = fill(
      pullAfter(pull, [{ type: "unrequest-review", reviewers: [...dropped, name] }], facts.now),
      situation,
    );
    if (without.picks.length <= panel.picks.length || without.shortfall > panel.shortfall) continue;
    dropped.push(name);
    panel = without;
  }
  panel.notes.push(
    ...dropped.map((name) => `${name} is replaced after ${counted(days ?? 0, "working day")} of silence.`),
  );
  return { panel, dropped };
}

function mentionsOf({ applied, judgement, policy, facts }: Situation, panel: Panel): string[] {
  const named = applied.flatMap(({ rule }) => rule.notify ?? []).filter((name) => !isStandIn(name));
  const whole = { ...facts, capabilities: { ...facts.capabilities, requestTeams: true } };
  return optionsFor(named, "whole", policy, whole).filter(
    (name) =>
      !includesName(panel.everyone, name) &&
      !isBot(facts, name) &&
      !standsFor(facts, policy.reviewers.exclude, name) &&
      !judgement.demands.some(({ from, ask }) => ask === "all" && includesName(from, name)),
  );
}

export function decideReviewers(situation: Situation): ReviewerDecision {
  const { pull, policy, facts, applied, judgement } = situation;
  const { panel, dropped } = replaceSilent(situation);
  const mentions = mentionsOf(situation, panel);
  const withoutAccess = distinctNames(panel.withoutAccess);
  const { replaceAfter } = policy.reviewers;
  const silence = replaceAfter !== undefined && silentReviewers(pull, replaceAfter, facts).length > 0;
  const searching = facts.parts.has("reviewers") && (panel.picks.length + panel.shortfall > 0 || silence);

  // One rule that names many people is a choice. Many rules at once are usually a wrong base branch.
  const { massPing } = policy.reviewers;
  const callingRules = applied.filter(({ rule }) => rule.paths && (rule.require ?? rule.request ?? rule.notify)).length;
  if (massPing > 0 && !facts.force && Math.min(callingRules, panel.picks.length + mentions.length) > massPing) {
    const heldBack = `the changed files would call on more than ${massPing} people or teams; check the base branch`;
    return {
      picks: [],
      actions: [],
      mentions: [],
      withoutAccess,
      searching,
      heldBack,
      notes: [`Nobody was asked: ${heldBack}, or pass --force.`],
    };
  }
  if (!facts.parts.has("reviewers")) return { picks: [], actions: [], mentions, withoutAccess, searching, notes: [] };

  const { unrequestAt } = policy.gate;
  const settled =
    unrequestAt !== undefined && judgement.gate.state === "success" && judgement.standing.valid.length >= unrequestAt;
  const waiting = pull.requested
    .map(({ name }) => name)
    .filter((name) => !pull.reviews.some(({ author }) => sameName(author, name)));
  const off = settled ? waiting : dropped;
  const picks = settled ? [] : panel.picks;
  const actions: Action[] = [];
  if (off.length > 0) actions.push({ type: "unrequest-review", reviewers: off });
  if (picks.length > 0) actions.push({ type: "request-review", reviewers: picks.map(({ name }) => name) });
  return { picks, actions, mentions, withoutAccess, searching, notes: [...new Set(panel.notes)] };
}
