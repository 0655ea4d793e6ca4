import { defaultBranch } from "../forge/local/branches.ts";
import type { WorkTree } from "../forge/local/work-tree.ts";
import { Git } from "../git/git.ts";
import { readDataFile } from "../policy/document.ts";
import { gitlabCi } from "./gitlab-ci.ts";
import { type Setup, type SetupOptions, trialStep } from "./setup.ts";

const JOB = ".gitlab/usher-ci.yml";
const PIPELINE = ".gitlab-ci.yml";

/** A project that lists its own stages may have none called test. */
function stageIn(pipeline: Uint8Array): string | undefined {
  const { stages } = Object(readDataFile(pipeline, { file: PIPELINE, report: () => {} })?.value);
  return Array.isArray(stages) && !stages.includes("test")
    ? stages.flat().find((stage) => typeof stage === "string" && !stage.startsWith("."))
    : undefined;
}

export async function gitlabSetup(
  tree: WorkTree,
  owner: string,
  { source, trial }: SetupOptions,
): Promise<Omit<Setup, "found">> {
  const [pipeline, git] = await Promise.all([tree.files.read(PIPELINE), Git.find(tree.root)]);
  const branch =
    (await (git && defaultBranch(git).catch(() => undefined)))?.replace(/^(origin|upstream)\//, "") ?? "main";
  const installed = source ?? `git+https://HOST/${owner}/usher.git#v0`;
  const { text, settings } = gitlabCi({
    source: installed,
    defaultBranch: branch,
    stage: pipeline && stageIn(pipeline),
    trial,
  });
  const include = `include:\n  - local: ${JOB}\n`;
  const included = pipeline && Buffer.from(pipeline).includes(JOB);
  const steps = [
    !source &&
      `usher is not published, so the job installs it from ${installed}. In usher's own source run: npm run release -- --push URL, then run this again with --source git+URL#v0 --force.`,
    pipeline !== undefined && !included && `Add "- local: ${JOB}" under include: in ${PIPELINE}.`,
    ...settings,
    trialStep(trial, JOB),
  ];
  // The project's own pipeline is never written over, not even with --force.
  return {
    files: [{ path: JOB, text }, ...(pipeline ? [] : [{ path: PIPELINE, text: include }])],
    steps: steps.filter((step) => step !== false),
  };
}
