import { touchedPaths } from "../model/change.ts";
import type { Facts } from "../model/facts.ts";
import { formatOrigin } from "../model/finding.ts";
import type { Policy } from "../model/policy.ts";
import { matchesPath } from "../policy/match/index.ts";
import { listed } from "../render/words.ts";
import { type Applied, oldNames } from "./applying.ts";

const MOST_FINDINGS = 10;

function unmatchedWarnings(applied: readonly Applied[], policy: Policy, facts: Facts): string[] {
  return policy.rulesets.flatMap((ruleset) => {
    if (!ruleset.warnUnmatched) return [];
    const sectioned = applied.filter((source) => source.ruleset === ruleset && source.rule.section !== undefined);
    const matched = new Set([
      ...sectioned.flatMap(({ paths }) => paths),
      ...(ruleset.renames === "new" ? oldNames(facts) : []),
    ]);
    const left = touchedPaths(facts.change).filter(
      (path) => !matched.has(path) && !matchesPath(ruleset.ignore ?? [], path),
    );
    return left.length > 0 ? [`${ruleset.warnUnmatched}: ${listed(left, 10)}`] : [];
  });
}

export function warningsOf(applied: readonly Applied[], policy: Policy, facts: Facts): string[] {
  const findings = policy.findings.filter(({ severity }) => severity !== "note");
  return [
    ...new Set([
      ...facts.warnings,
      ...findings.slice(0, MOST_FINDINGS).map((finding) => `${formatOrigin(finding)}: ${finding.problem}`),
      ...(findings.length > MOST_FINDINGS ? [`\`usher lint\` shows ${findings.length - MOST_FINDINGS} more.`] : []),
      ...unmatchedWarnings(applied, policy, facts),
      ...applied.flatMap(({ rule }) => rule.warn ?? []),
    ]),
  ];
}
