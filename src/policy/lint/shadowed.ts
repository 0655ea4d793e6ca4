import { formatOrigin } from "../../model/finding.ts";
import { keyOf } from "../../model/names.ts";
import type { Rule, Ruleset } from "../../model/rules.ts";
import { remembered } from "../../once.ts";
import { listed } from "../../render/words.ts";
import { matchingRules } from "../match/index.ts";
import { samplePaths } from "../match/samples.ts";
import type { Lint } from "./index.ts";

/** For each matching rule of a section, the one that overrides it. A rule with a condition is not sure to. */
function contest(rules: readonly Rule[], path: string): { rule: Rule; winner?: Rule }[] {
  const winners = new Map<string, Rule>();
  return matchingRules(rules, path)
    .reverse()
    .flatMap((rule) => {
      if (rule.section === undefined) return [];
      const winner = winners.get(rule.section);
      if (!winner && !rule.when) winners.set(rule.section, rule);
      return [{ rule, winner }];
    });
}

function effectOf({ require, notify, request, assign, block, say }: Rule): string {
  const names = [require?.from, notify, request?.from, assign?.from].map((list) => list?.map(keyOf).sort());
  return JSON.stringify([names, require?.approvals, block, say]);
}

function describe(rule: Rule, winnersToday: readonly Rule[], rules: readonly Rule[]): Lint[] {
  const trials = (rule.paths ?? [])
    .flatMap(samplePaths)
    .flatMap((path) => contest(rules, path).filter((entry) => entry.rule === rule));
  const couldWin = trials.length === 0 || trials.some(({ winner }) => !winner);
  const winners = couldWin ? winnersToday : [...new Set(trials.flatMap(({ winner }) => winner ?? []))];
  const harmless = winners.every((winner) => effectOf(winner) === effectOf(rule));
  // A default for files that are yet to come does its job.
  if (couldWin && (winners.length > 1 || harmless)) return [];

  const places = winners.map(({ origin }) =>
    origin.file === rule.origin.file && origin.line ? `line ${origin.line}` : formatOrigin(origin),
  );
  const overridden = `overridden by ${listed(places, 3)}`;
  const problem = couldWin
    ? `the rule is ${overridden} for every file that it matches today`
    : `the rule never applies: it is wholly ${overridden}`;
  const hint = harmless ? "the owners are the same, so it can go" : "only one rule decides for a file";
  return [{ ...rule.origin, check: "shadowed", severity: harmless ? "note" : "warning", problem, hint }];
}

/** Rules that match files and decide for none of them. */
export function lintShadowed({ rules }: Ruleset, paths: readonly string[]): Lint[] {
  if (!rules.some(({ section }) => section !== undefined)) return [];
  const deciding = new Set<Rule>();
  const overridden = new Map<Rule, Set<Rule>>();
  for (const path of paths) {
    for (const { rule, winner } of contest(rules, path)) {
      if (winner) remembered(overridden, rule, () => new Set()).add(winner);
      else deciding.add(rule);
    }
  }
  return [...overridden].flatMap(([rule, winners]) => (deciding.has(rule) ? [] : describe(rule, [...winners], rules)));
}
