import { expect } from "vitest";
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
async function outcome(scenario: object) {
  const { actions, gate, skipped } = await planFor(scenario);
  const text = JSON.stringify({
    actions,
    skipped,
    gate: { ...gate, needs: gate.needs.map((need) => ({ ...need, rules: [] })) },
  });
  return JSON.parse(text.replace(/[0-9a-f]{40}/g, "COMMIT"));
}

const migrations = new Map<string, ReturnType<typeof migrate>>();

export async function expectSamePlanAfterMigrating(scenario: any) {
  const { file, text, replaces } = await remembered(
    migrations,
    JSON.stringify([scenario.files, scenario.env, scenario.forge, scenario.repository]),
    () => migrate(requestFor(scenario)),
  );
  const files = { ...scenario.files, [file]: text };
  const without = (record: object, keys: readonly string[]) =>
    Object.fromEntries(Object.entries(record).filter(([key]) => !keys.includes(key)));
  const env = without(scenario.env ?? {}, Object.values(VARIABLES));
  const before = await outcome(scenario);
  expect(await outcome({ ...scenario, env, files: without(files, replaces) }), `old files deleted:\n${text}`).toEqual(
    before,
  );
  expect(await outcome({ ...scenario, files }), `old files in place:\n${text}`).toEqual(before);
}

/** Holds a scenario to its `expect`, as it is and after a migration. */
export async function check(scenario: object) {
  const plan = await checkScenario(scenario);
  await expectSamePlanAfterMigrating(scenario);
  return plan;
}
