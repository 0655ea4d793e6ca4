import type { Facts } from "../model/facts.ts";
import { distinctNames, keyOf, STAND_IN, sameName } from "../model/names.ts";
import type { Policy } from "../model/policy.ts";
import type { Requirement } from "../model/rules.ts";
import type { Applied } from "./applying.ts";
import { cannotWrite, isBot, loginsOf, namesInPerson, standsFor } from "./people.ts";

/** One requirement, with all the rules that make it and the changed paths behind them. */
export interface Demand extends Requirement {
  readonly paths: readonly string[];
  readonly sources: readonly Applied[];
  /** Why it needs no approval at all. */
  readonly waiver?: string;
}

/** Certain that nobody could give this approval. What cannot be read may hold someone who can. */
export function nobodyCouldApprove({ from }: Requirement, facts: Facts): boolean {
  const unable = (login: string): boolean =>
    sameName(login, facts.subject.author) || cannotWrite(facts, login) || isBot(facts, login);
  return from.every((name) => name !== STAND_IN.anyone && loginsOf(facts, name)?.every(unable));
}

/** The teams and addresses in it whose people are not known. */
export function unknownNames({ from }: Requirement, facts: Facts): string[] {
  return from.filter((name) => name !== STAND_IN.anyone && !loginsOf(facts, name));
}

function authorCounts({ from, strict }: Requirement, { gate }: Policy, facts: Facts): boolean {
  const { author } = facts.subject;
  if (strict || gate.selfApproval === "never" || cannotWrite(facts, author)) return false;
  const named = from.filter((name) => name !== STAND_IN.anyone);
  return gate.selfApproval === "team" ? standsFor(facts, named, author) : namesInPerson(facts, named, author);
}

function waiverOf(requirement: Requirement, policy: Policy, facts: Facts): string | undefined {
  const { from, waivedFor, approvals } = requirement;
  if (approvals === 1 && authorCounts(requirement, policy, facts))
    return "the author is an owner and may approve their own change";
  if (waivedFor === "author" && from.every((name) => namesInPerson(facts, [name], facts.subject.author)))
    return "the author is its only owner";
  return waivedFor === "nobody" && nobodyCouldApprove(requirement, facts) ? "nobody in it could approve" : undefined;
}

/** Under self-approval the author is one of several approvals that a requirement needs. */
export function selfApprovers(demand: Demand, policy: Policy, facts: Facts): string[] {
  return demand.approvals > 1 && authorCounts(demand, policy, facts) ? [facts.subject.author] : [];
}

/** Rules that ask the same of the same people make one demand. */
export function demandsOf(applied: readonly Applied[], policy: Policy, facts: Facts): Demand[] {
  const alike = new Map<string, { requirement: Requirement; sources: Applied[] }>();
  for (const source of applied) {
    const { require } = source.rule;
    if (!require) continue;
    const from = distinctNames(
      require.from.map((name) => (name === STAND_IN.author ? `@${facts.subject.author}` : name)),
    );
    const { approvals, ask, orOneOf, expires, dismiss, waivedFor, strict, strategy } = require;
    const key = JSON.stringify([
      from.map(keyOf).sort(),
      approvals,
      ask,
      orOneOf,
      expires,
      dismiss,
      waivedFor,
      strict,
      strategy,
    ]);
    alike.get(key)?.sources.push(source) ?? alike.set(key, { requirement: { ...require, from }, sources: [source] });
  }
  return [...alike.values()].map(({ requirement, sources }) => ({
    ...requirement,
    sources,
    paths: [...new Set(sources.flatMap((source) => source.paths))],
    waiver: waiverOf(requirement, policy, facts),
  }));
}
