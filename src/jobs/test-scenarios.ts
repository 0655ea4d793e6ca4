import { join, relative } from "node:path";
import pLimit from "p-limit";
import { decide } from "../decide/decide.ts";
import type { Environment } from "../environment.ts";
import { type WorkTree, workTree } from "../forge/local/work-tree.ts";
import { scenarioSource } from "../forge/scenario/index.ts";
import { type ReadScenario, readScenarios } from "../forge/scenario/read.ts";
import { gatherFrom } from "../gather/gather.ts";
import { startSession } from "../gather/session.ts";
import { ConfigError, InputError } from "../model/errors.ts";
import { formatOrigin } from "../model/finding.ts";
import type { FileSource } from "../model/repo.ts";
import { type Difference, differences } from "../run/expectation.ts";

const USUAL_PLACES = /^\.git(hub|lab)\/(usher\.test|usher-tests\/.+)\.(ya?ml|json)$/;
const MAX_TEXT_BYTES = 1_000_000;

export interface TestResult {
  readonly name: string;
  /** Its file and line. */
  readonly at: string;
  readonly differences: readonly Difference[];
  readonly warnings: readonly string[];
}

/** The work tree's text files, so that a pushed text is a real edit and importers are found. */
async function textsOf(files: FileSource): Promise<Record<string, string>> {
  const entries = await pLimit(32).map(await files.list(), async (path) => {
    const bytes = await files.read(path).catch(() => undefined);
    const isText = bytes && bytes.length <= MAX_TEXT_BYTES && !bytes.includes(0);
    return [path, isText ? Buffer.from(bytes).toString() : "\0"] as const;
  });
  return Object.fromEntries(entries);
}

async function runOne(
  { scenario, origin }: ReadScenario,
  tree: WorkTree,
  texts: Record<string, string>,
  env: Environment,
): Promise<TestResult> {
  const repository = scenario.repository ?? (tree.repository === "local/clone" ? undefined : tree.repository);
  const source = scenarioSource({
    ...scenario,
    forge: scenario.forge ?? tree.forge,
    repository,
    files: { ...texts, ...scenario.files },
  });
  // The policy is read from the bytes on disk, whatever their encoding.
  const read: FileSource["read"] = (path) =>
    (Object.hasOwn(scenario.files, path) ? source.policyFiles : tree.files).read(path);
  const session = startSession({ env: { ...env, ANTHROPIC_API_KEY: undefined, ...scenario.env }, explain: true });
  const { policy, facts } = await gatherFrom({ ...source, policyFiles: { ...source.policyFiles, read } }, session);
  const plan = decide(policy, facts);
  return {
    name: scenario.name ?? "(no name)",
    at: formatOrigin(origin),
    differences: differences(scenario, plan),
    warnings: plan.warnings,
  };
}

/** Runs a team's scenarios against the policy in their work tree. */
export async function testScenarios(named: readonly string[], cwd: string, env: Environment): Promise<TestResult[]> {
  const tree = await workTree(cwd, { env });
  const usual = (await tree.files.list()).filter((path) => USUAL_PLACES.test(path));
  const files = named.length > 0 ? named : usual.map((path) => relative(cwd, join(tree.root, path)));
  const scenarios = (await Promise.all(files.map((file) => readScenarios(file, cwd, true)))).flat();
  if (scenarios.length === 0)
    throw new InputError("There are no scenarios: write some in .github/usher.test.yml, or name their files.");

  const idle = scenarios.filter(({ scenario }) => Object.keys(scenario.expect ?? {}).length === 0);
  if (idle.length > 0) {
    throw new ConfigError(
      idle.map(({ origin }) => ({
        ...origin,
        severity: "fatal",
        problem: "the scenario expects nothing",
        hint: "add, say, expect: { gate: pending }",
      })),
    );
  }
  const texts = await textsOf(tree.files);
  const results: TestResult[] = [];
  for (const scenario of scenarios) results.push(await runOne(scenario, tree, texts, env));
  return results;
}
