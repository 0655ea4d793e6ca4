import { applyingRules } from "../decide/applying.ts";
import { touchedPaths } from "../model/change.ts";
import { statusText } from "../render/status.ts";
import type { Run } from "../run/reconcile.ts";

/** Codeowners Plus's one output, for the steps that read it. */
function ownersData({ situation: { policy, facts }, result: { plan } }: Run): object {
  const paths = touchedPaths(facts.change);
  const required = new Map(paths.map((path): [string, string[]] => [path, []]));
  const optional = new Map(paths.map((path): [string, string[]] => [path, []]));
  for (const { rule, paths: own } of applyingRules(policy.rulesets, facts, paths)) {
    for (const path of own) {
      required.get(path)?.push(...(rule.require?.from ?? []));
      optional.get(path)?.push(...(rule.notify ?? []));
    }
  }
  const filled = (owners: Map<string, string[]>): object =>
    Object.fromEntries(
      [...owners].filter(([, names]) => names.length > 0).map(([path, names]) => [path, [...new Set(names)]]),
    );
  return {
    file_owners: filled(required),
    file_optional: filled(optional),
    unowned_files: paths.filter((path) => required.get(path)?.length === 0),
    still_required: [...new Set(plan.gate.missing.flatMap(({ anyOf }) => anyOf))],
    success: plan.gate.state === "success",
    message: statusText(plan.gate),
  };
}

export function outputsOf(run: Run): Record<string, string> {
  const { plan } = run.result;
  return {
    risk: plan.risk?.tier ?? "",
    reviewers: plan.picks.map(({ name }) => name).join(","),
    gate: plan.gate.state,
    plan: JSON.stringify(plan),
    data: JSON.stringify(ownersData(run)),
  };
}
