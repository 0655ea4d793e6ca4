import type { Expectation, Scenario } from "../forge/scenario/schema.ts";
import type { Action, ActionOf } from "../model/actions.ts";
import type { Plan } from "../model/plan.ts";
import { TIERS, tierAtLeast } from "../model/risk.ts";

export interface Difference {
  readonly key: keyof Expectation;
  readonly expected: string;
  readonly actual: string;
}

const normal = (names: readonly string[]): string[] => [...new Set(names.map((name) => name.toLowerCase()))].sort();
const show = (names: readonly string[]): string => `[${normal(names).join(", ")}]`;

/** What was expected and what came, if they differ. */
type Comparison = readonly [expected: string, actual: string] | undefined;

function sameValue(expected: boolean | string, actual: boolean | string): Comparison {
  return expected === actual ? undefined : [String(expected), String(actual)];
}

function sameGroup(expected: NonNullable<Expectation["requested"]>, actual: readonly string[]): Comparison {
  if (Array.isArray(expected)) return sameValue(show(expected), show(actual));
  const fits =
    normal(actual).length === expected.count && normal(actual).every((name) => normal(expected.from).includes(name));
  return fits ? undefined : [`${expected.count} of ${show(expected.from)}`, show(actual)];
}

function withinTiers(expected: NonNullable<Expectation["risk"]>, { risk }: Plan): Comparison {
  const { min = TIERS[0], max = "high" } = typeof expected === "string" ? { min: expected, max: expected } : expected;
  if (risk && tierAtLeast(risk.tier, min) && tierAtLeast(max, risk.tier)) return undefined;
  const reason = risk?.reasons[0];
  return [
    min === max ? min : `${min} to ${max}`,
    risk ? `${risk.tier} (${[reason?.path, reason?.text].filter(Boolean).join(": ")})` : "none",
  ];
}

function labelsBefore({ pull, issue }: Scenario): string[] {
  const play = (labels: string[], { label, unlabel }: { label?: string; unlabel?: string }): string[] =>
    label === undefined ? labels.filter((other) => other !== unlabel) : [...labels, label];
  return (pull?.timeline ?? []).reduce(play, (pull ?? issue)?.labels ?? []);
}

/** Where a plan is not what its scenario expects. */
export function differences(scenario: Scenario, plan: Plan): Difference[] {
  const of = <Type extends Action["type"]>(type: Type): ActionOf<Type>[] =>
    plan.actions.filter((action): action is ActionOf<Type> => action.type === type);
  const after = (before: readonly string[], added: readonly string[], removed: readonly string[]): string[] =>
    normal([...before, ...added]).filter((name) => !normal(removed).includes(name));
  const assignees = after(
    (scenario.pull ?? scenario.issue)?.assignees ?? [],
    of("assign").flatMap(({ users }) => users),
    of("unassign").flatMap(({ users }) => users),
  );
  const labels = after(
    labelsBefore(scenario),
    of("add-labels").flatMap((action) => action.labels),
    of("remove-labels").flatMap((action) => action.labels),
  );
  const comment = of("comment")[0]?.body;

  type Checks = { readonly [Key in keyof Required<Expectation>]: (expected: Required<Expectation>[Key]) => Comparison };
  const checks: Checks = {
    skipped: (expected) => sameValue(expected, plan.skipped !== null),
    requested: (expected) =>
      sameGroup(
        expected,
        of("request-review").flatMap(({ reviewers }) => reviewers),
      ),
    assignees: (expected) => sameGroup(expected, assignees),
    dismissed: (expected) =>
      sameGroup(
        expected,
        of("dismiss-review").map(({ reviewer }) => reviewer),
      ),
    gate: (expected) => sameValue(expected, plan.gate.state),
    risk: (expected) => withinTiers(expected, plan),
    approve: (expected) => sameValue(expected, of("approve").length > 0),
    withdraw: (expected) => sameValue(expected, of("withdraw-approval").length > 0),
    merge: (expected) => sameValue(expected, of("merge").length > 0),
    labels: (expected) => sameGroup(expected, labels),
    comment: (expected) => {
      const holds = expected.length === 0 ? comment === undefined : expected.every((words) => comment?.includes(words));
      return holds
        ? undefined
        : [expected.length === 0 ? "none" : `one with ${JSON.stringify(expected)}`, comment ?? "none"];
    },
  };
  const check = <Key extends keyof Expectation>(
    key: Key,
    expected: Required<Expectation>[Key] | undefined,
  ): Difference[] => {
    const found = expected === undefined ? undefined : checks[key](expected);
    return found ? [{ key, expected: found[0], actual: found[1] }] : [];
  };
  return (Object.keys(checks) as (keyof Expectation)[]).flatMap((key) => check(key, scenario.expect?.[key]));
}
