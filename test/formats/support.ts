import { expect } from "vitest";
import type { Plan } from "../../src/model/plan.ts";
import { remembered } from "../../src/once.ts";
import { migrate } from "../../src/policy/migrate/index.ts";
import { inspectPolicy } from "../../src/policy/read-policy.ts";
import { inputsFromEnvironment, VARIABLES } from "../../src/policy/tools/inputs.ts";
import { checkScenario, planFor } from "../support/scenario.ts";

export type Files = Record<string, string | Uint8Array>;

export const ARR = ".github/auto_request_review.yml";
export const ASSIGN = ".github/auto_assign.yml";
export const MODULE_PATHS = ".github/module-paths.json";
export const MODULE_OWNERS = ".github/module-owners.json";
export const ROSTER = "reviewer-config.json";
export const OWN = ".github/usher.yml";

export function requestFor({ files = {}, env = {}, forge = "github", repository = "acme/shop" }: any) {
  const stored = new Map(Object.entries(files as Files));
  return {
    files: {
      read: async (path: string) => (stored.has(path) ? Buffer.from(stored.get(path) as string) : undefined),
      find: async (name: string) => [...stored.keys()].filter((path) => path.split("/").at(-1) === name),
      list: async () => [...stored.keys()],
    },
    forge,
    repository,
    inputs: inputsFromEnvironment(env),
  };
}

/** Each finding as `severity file:line: problem`. */
export async function findingsOf(files: Files, env: object = {}) {
  const { findings } = await inspectPolicy(requestFor({ files, env }));
  return findings.map(
    ({ severity, file, line, problem }) => `${severity} ${file}${line ? `:${line}` : ""}: ${problem}`,
  );
}

export const problemsOf = async (files: Files, env: object = {}) =>
  (await findingsOf(files, env)).filter((finding) => !finding.startsWith("note"));

export const push = (...paths: string[]) => ({ push: Object.fromEntries(paths.map((path) => [path, `${path}\n`])) });
export const approve = (review: string) => ({ review, state: "approved" });

/** A pull request by cy with these events, after a push of src/a.ts unless they begin with a push. */
export function pull(timeline: object[] = [], rest: object = {}) {
  return {
    author: "cy",
    timeline: "push" in (timeline[0] ?? {}) ? timeline : [push("src/a.ts"), ...timeline],
    ...rest,
  };
}

/** Commits differ with the files, and a rule's place moves with it. Nothing else may. */
function outcome({ actions, gate, skipped }: Plan) {
  const needs = gate.needs.map((need) => ({ ...need, rules: [] }));
  return JSON.parse(JSON.stringify({ actions, skipped, gate: { ...gate, needs } }).replace(/[0-9a-f]{40}/g, "COMMIT"));
}

const migrations = new Map<string, ReturnType<typeof migrate>>();

const without = (record: object, keys: readonly string[]) =>
  Object.fromEntries(Object.entries(record).filter(([key]) => !keys.includes(key)));

/** The scenario once its migrated usher.yml is written, with the old settings left in place and with them gone. */
async function afterMigrating(scenario: any) {
  const key = JSON.stringify([scenario.files, scenario.env, scenario.forge, scenario.repository]);
  const { file, text, replaces } = await remembered(migrations, key, () => migrate(requestFor(scenario)));
  const files = { ...scenario.files, [file]: text };
  const env = scenario.env && without(scenario.env, Object.values(VARIABLES));
  return { text, kept: { ...scenario, files }, cleared: { ...scenario, env, files: without(files, replaces) } };
}

export async function expectSamePlanAfterMigrating(scenario: object) {
  const { text, kept, cleared } = await afterMigrating(scenario);
  // A scenario that the migration leaves byte for byte as it was has the same plan, and grammars are slow to run.
  const changed = new Set([kept, cleared].map((after) => JSON.stringify(after)));
  changed.delete(JSON.stringify(scenario));
  const before = changed.size > 0 && outcome(await planFor(scenario));
  for (const after of changed) expect(outcome(await planFor(JSON.parse(after))), text).toEqual(before);
}

/** Holds a scenario to its `expect`, and to the same plan from the migrated file alone. */
export async function check(scenario: object) {
  const plan = await checkScenario(scenario);
  const { text, cleared } = await afterMigrating(scenario);
  expect(outcome(await planFor(cleared)), text).toEqual(outcome(plan));
  return plan;
}
