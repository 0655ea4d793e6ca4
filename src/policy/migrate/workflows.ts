import type { Origin } from "../../model/finding.ts";
import type { FileSource } from "../../model/repo.ts";
import { inputsFromAction } from "../tools/action-inputs.ts";
import type { Field } from "../tools/field.ts";
import { givenInputs, inputsFromEnvironment, type ToolInputs, VARIABLES } from "../tools/inputs.ts";
import { openFile } from "../tools/open-file.ts";

const WORKFLOW = /^\.github\/workflows\/[^/]+\.ya?ml$/;

const ACTIONS = [
  ["auto-request-review", /^[^/]+\/auto-request-review@/i],
  ["auto-assign", /^[^/]+\/auto-assign-action@/i],
  ["auto-assign for issues", /^(wow-actions|bubkoo)\/auto-assign@/i],
  ["pull-request-responsibility", /^[^/]+\/pull-request-responsibility@/i],
  ["Codeowners Plus", /^[^/]+\/codeowners-plus@/i],
  ["usher", /^[^/]+\/(pr-)?usher@/i],
] as const;

const TELEPORT_JOB = /-workflow[= ]+["']?(assign|check)\b|\b(assign|check)-reviewers\b/;
const TELEPORT_JSON = /--?reviewers[= ]+(?:'([^']*)'|"((?:\\.|[^"\\])*)"|(\$\{\{.*?\}\}|\S+))/;

export interface WorkflowStep {
  /** `usher` is a step that has had its `uses:` line changed, and may still hold another tool's inputs. */
  readonly tool: (typeof ACTIONS)[number][0] | "Teleport's bot" | "module owners" | "reviewer-config";
  readonly origin: Origin;
  readonly uses?: string;
  /** What starts its workflow. */
  readonly events: readonly string[];
  readonly inputs: ToolInputs;
  /** Inputs and variables that only a run can know, such as secrets. They are not in `inputs`. */
  readonly unresolved: readonly string[];
}

const textOf = ({ value }: Field): string | undefined =>
  value === undefined || typeof value === "object" ? undefined : String(value);

function toolOf(uses: string, run: string, env: ReadonlyMap<string, string>): WorkflowStep["tool"] | undefined {
  if (uses) return ACTIONS.find(([, pattern]) => pattern.test(uses))?.[0];
  if (/\busher\s/.test(run)) return "usher";
  if (TELEPORT_JOB.test(run) && TELEPORT_JSON.test(run)) return "Teleport's bot";
  // A variable of the whole job says nothing of which step is the script.
  if (!/assign/i.test(run)) return undefined;
  if (env.has("PER_MODULE_REVIEWER_LIMIT")) return "module owners";
  return env.has("REVIEWER_CONFIG") || env.has("MAX_REVIEW_LOAD") ? "reviewer-config" : undefined;
}

function subjectsOf(events: readonly string[]): string | undefined {
  const pulls = events.some((event) => event.startsWith("pull_request"));
  return events.includes("issues") ? (pulls ? "both" : "issue") : pulls ? "pull" : undefined;
}

function readStep(step: Field, scopes: readonly Field[], events: readonly string[]): WorkflowStep[] {
  const env = new Map(
    [...scopes, step].flatMap((scope) =>
      scope
        .at("env")
        .entries()
        .map(([name, field]) => [name, textOf(field) ?? ""]),
    ),
  );
  const uses = textOf(step.at("uses"));
  const run = textOf(step.at("run")) ?? "";
  const tool = toolOf(uses ?? "", run, env);
  if (!tool) return [];

  const unresolved = new Set<string>();
  const known = (name: string, written: string | undefined): string | undefined => {
    const value = written?.replace(
      /\$\{\{\s*env\.(\w+)\s*\}\}|^\$\{?(\w+)\}?$/g,
      (whole, a, b) => env.get(a ?? b) ?? whole,
    );
    if (!value?.includes("${{") && !value?.startsWith("$")) return value;
    unresolved.add(name);
    return undefined;
  };
  // The runner takes the names of inputs in any letter case.
  const given = new Map(
    step
      .at("with")
      .entries()
      .map(([name, field]) => [name.toLowerCase(), textOf(field)]),
  );
  if (tool === "pull-request-responsibility" && !given.get("actions")) given.set("actions", "assign");
  const [, single, double, bare] = TELEPORT_JSON.exec(run) ?? [];
  const inputs = {
    ...inputsFromEnvironment(
      Object.fromEntries(Object.values(VARIABLES).map((name) => [name, known(name, env.get(name))])),
    ),
    ...inputsFromAction((name) => known(name, given.get(name.toLowerCase()))),
    ...givenInputs({
      reviewers: known("--reviewers", single ?? double?.replace(/\\(["\\])/g, "$1") ?? bare),
      issueAssignOn: tool === "auto-assign for issues" ? subjectsOf(events) : undefined,
    }),
  };
  return [{ tool, origin: step.at(uses ? "uses" : "run").origin, uses, events, inputs, unresolved: [...unresolved] }];
}

function stepsIn(workflow: Field): WorkflowStep[] {
  const on = workflow.at("on");
  const events = on.isMap ? on.entries().map(([event]) => event) : on.texts();
  return workflow
    .at("jobs")
    .entries()
    .flatMap(([, job]) =>
      job
        .at("steps")
        .items()
        .flatMap((step) => readStep(step, [workflow, job], events)),
    );
}

/** The workflow steps that run a tool which usher replaces. A workflow that GitHub could not read either has none. */
export async function findWorkflowSteps(files: FileSource): Promise<WorkflowStep[]> {
  const paths = (await files.list()).filter((path) => WORKFLOW.test(path)).sort();
  const steps = await Promise.all(
    paths.map(async (file) => {
      const bytes = await files.read(file);
      const workflow = bytes && openFile({ file, bytes }, () => {});
      return workflow ? stepsIn(workflow) : [];
    }),
  );
  return steps.flat();
}
