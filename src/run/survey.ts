import type { Forge } from "../forge/forge.ts";
import { gatherFrom, type Situation } from "../gather/gather.ts";
import { type Settings, startSession } from "../gather/session.ts";
import { InputError } from "../model/errors.ts";
import { formatOrigin } from "../model/finding.ts";
import type { ForgeRequest } from "./open.ts";

export interface SurveyRequest extends ForgeRequest, Settings {
  readonly scenario?: string | object;
  readonly base?: string;
  readonly head?: string;
  readonly files?: readonly string[];
}

async function surveyScenario(given: string | object, request: SurveyRequest): Promise<Situation> {
  const [{ parseScenarios, readScenarios }, { scenarioSource }] = await Promise.all([
    import("../forge/scenario/read.ts"),
    import("../forge/scenario/index.ts"),
  ]);
  const all =
    typeof given === "string"
      ? await readScenarios(given, request.cwd, false)
      : parseScenarios({ value: given, at: () => ({ file: "scenario" }) }, false);
  const [first] = all;
  if (!first || all.length > 1)
    throw new InputError(`A plan takes one scenario, and this is a list of ${all.length}; \`usher test\` runs lists.`);
  const warnings = first.warnings.map((finding) => `${formatOrigin(finding)}: ${finding.problem}`);
  return gatherFrom(
    { ...scenarioSource(first.scenario), warnings },
    startSession({ ...request, env: { ...request.env, ...first.scenario.env } }),
  );
}

async function surveyForge(request: SurveyRequest): Promise<{ situation: Situation; forge: Forge }> {
  const { gatherTarget, latestTarget, openForge } = await import("./open.ts");
  const { hosting, target: named } = await openForge(request);
  const target = named ?? (await latestTarget(hosting));
  return { situation: await gatherTarget(hosting, target, startSession(request), request.files), forge: hosting.forge };
}

/** Gathers from wherever the request points: a forge, a scenario, or the clone at hand. */
export async function survey(request: SurveyRequest): Promise<{ situation: Situation; forge?: Forge }> {
  const { pull, scenario, base, head, files } = request;
  const sources = [pull !== undefined, scenario !== undefined, base !== undefined || head !== undefined];
  if (sources.filter(Boolean).length > 1 || (files && (scenario ?? head) !== undefined)) {
    throw new InputError("Give one of a pull request, --scenario, or --base with --head or --files.");
  }
  if (scenario !== undefined) return { situation: await surveyScenario(scenario, request) };
  if (pull !== undefined) return surveyForge(request);
  const { localSource } = await import("../forge/local/index.ts");
  return { situation: await gatherFrom(await localSource(request), startSession(request)) };
}
