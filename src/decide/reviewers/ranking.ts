import { createHash } from "node:crypto";
import type { Facts } from "../../model/facts.ts";
import { keyOf } from "../../model/names.ts";
import type { Policy } from "../../model/policy.ts";
import type { Strategy } from "../../model/rules.ts";
import { matchesBranch } from "../../policy/match/index.ts";
import { counted } from "../../render/words.ts";
import { usableKnowledge } from "./knowledge.ts";

/** Each open review takes about a fifth off a person's claim, so load tips close calls and does not overrule expertise. */
const LOAD_DAMPING = 0.8;
/** The claim of someone whom nothing speaks for, so that load still orders such people. */
const NO_CLAIM = 0.01;

export function dampedByLoad(score: number, load: number): number {
  return (score + NO_CLAIM) * LOAD_DAMPING ** load;
}

export interface Ranker {
  readonly strategy: Strategy;
  /** Best first. Ties keep the order given. */
  order(names: readonly string[], strategy?: Strategy): string[];
  reasons(name: string, strategy?: Strategy): string[];
}

export function strategyFor({ reviewers }: Policy, { subject }: Pick<Facts, "subject">): Strategy {
  const entry = reviewers.strategyByBase.find(
    ({ base }) => subject.kind === "pull" && matchesBranch(base, subject.base.branch),
  );
  return entry?.strategy ?? reviewers.strategy;
}

/** `purpose` seeds the dice, so that reviewers and assignees are separate draws and a rerun agrees with both. */
export function rankerFor(policy: Policy, facts: Facts, purpose: "reviewers" | "assignees"): Ranker {
  const usual = strategyFor(policy, facts);
  const known = new Map(
    usableKnowledge(policy, facts)
      .reverse()
      .map((expert) => [keyOf(expert.id), expert]),
  );
  const score = (key: string): number => known.get(key)?.score ?? 0;
  const load = (key: string): number => facts.load.get(key) ?? 0;
  const dice = (key: string): number =>
    createHash("sha256")
      .update([facts.repository, facts.subject.number, purpose, key].join("\n"))
      .digest()
      .readUInt32BE();

  const sortKeys: Record<Strategy, (key: string) => [number, number]> = {
    hybrid: (key) => [-dampedByLoad(score(key), load(key)), 0],
    "expertise-first": (key) => [-score(key), load(key)],
    "least-loaded": (key) => [load(key), -score(key)],
    "round-robin": (key) => [Date.parse(facts.lastAsked.get(key) ?? "") || 0, load(key)],
    random: (key) => [dice(key), 0],
  };

  return {
    strategy: usual,
    order: (names, strategy = usual) =>
      names
        .map((name) => ({ name, keys: sortKeys[strategy](keyOf(name)) }))
        .sort((a, b) => a.keys[0] - b.keys[0] || a.keys[1] - b.keys[1])
        .map(({ name }) => name),
    reasons(name, strategy = usual) {
      const key = keyOf(name);
      if (strategy === "random") return ["drawn at random"];
      if (strategy === "round-robin") return ["next in the rotation"];
      const showLoad = strategy === "least-loaded" || load(key) > 0;
      return [...(known.get(key)?.reasons ?? []), ...(showLoad ? [`has ${counted(load(key), "open review")}`] : [])];
    },
  };
}
