import type { Forge } from "../forge/forge.ts";
import type { Source } from "../forge/source.ts";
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
  /** Go to the forge even with no `pull`: for the CI event's, or the latest. */
  readonly online?: boolean;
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

/** Routes by the named files in place of the diff. What is approved, passed or merged must rest on the real diff. */
async function narrowed(source: Source, files: readonly string[]): Promise<Source> {
  const { namedChange } = await import("../forge/local/index.ts");
  const change = async (): ReturnType<Source["change"]> => namedChange(files);
  return { ...source, change, namedFiles: true };
}

async function surveyForge(request: SurveyRequest): Promise<{ situation: Situation; forge: Forge }> {
  const { chooseTarget, openForge, openSource } = await import("./open.ts");
  const { files, only = ["reviewers"] } = request;
  const session = startSession(files ? { ...request, only: only.filter((part) => part === "reviewers") } : request);
  const { hosting, target } = await openForge(request);
  const source = await openSource(hosting, await chooseTarget(hosting, target, session), session);
  return { situation: await gatherFrom(files ? await narrowed(source, files) : source, session), forge: hosting.forge };
}

/** Gathers from wherever the request points: a forge, a scenario, or the clone at hand. */
export async function survey(request: SurveyRequest): Promise<{ situation: Situation; forge?: Forge }> {
  const { pull, scenario, base, head, files, online } = request;
  const sources = [pull !== undefined, scenario !== undefined, base !== undefined || head !== undefined];
  if (sources.filter(Boolean).length > 1 || (files && (scenario ?? head) !== undefined)) {
    throw new InputError("Give one of a pull request, --scenario, or --base with --head or --files.");
  }
  if (scenario !== undefined) return { situation: await surveyScenario(scenario, request) };
  if (pull !== undefined || online) return surveyForge(request);
  const { localSource } = await import("../forge/local/index.ts");
  return { situation: await gatherFrom(await localSource(request), startSession(request)) };
}
