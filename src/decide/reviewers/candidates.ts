import type { Facts } from "../../model/facts.ts";
import { keyOf } from "../../model/names.ts";
import type { Candidate } from "../../model/plan.ts";
import type { Policy } from "../../model/policy.ts";
import { barOf } from "./eligibility.ts";
import { knowledgeOf } from "./knowledge.ts";
import { dampedByLoad } from "./ranking.ts";

const SHOWN = 15;

/** The ranking behind the picks, for people to check. */
export function candidatesOf(policy: Policy, facts: Facts): Candidate[] {
  const claim = ({ id, score }: Candidate): number => dampedByLoad(score, facts.load.get(keyOf(id)) ?? 0);
  return knowledgeOf(policy, facts, facts.experts)
    .flatMap(({ id, login, emails, score, reasons, gone }): Candidate[] => {
      const bar = barOf(id, {}, policy, facts);
      if (bar?.kind === "never") return [];
      const nameless = login === undefined && !facts.offline ? "has no known account" : undefined;
      const unavailable = bar?.reason ?? (gone ? "has not been seen for long" : nameless);
      return [{ id, emails, score, reasons, ...(unavailable && { unavailable }) }];
    })
    .sort((a, b) => claim(b) - claim(a))
    .slice(0, SHOWN)
    .map((candidate) => ({ ...candidate, score: Number(candidate.score.toFixed(4)) }));
}
