import { hasRequirements } from "../decide/gate-actions.ts";
import { InputError } from "../model/errors.ts";
import { stepText, summaryRows } from "../render/run-summary.ts";
import { statusText } from "../render/status.ts";
import { failsCheck, isDry, type Run, reconcile } from "../run/reconcile.ts";
import type { ActionCall } from "./inputs.ts";
import { outputsOf } from "./outputs.ts";

const NO_RULES = "There is no requirement to check. If the reviewers come from a secret, this run did not get it.";

/** All in plain text, yet to be escaped. */
export interface Report {
  readonly rows: readonly (readonly [label: string, lines: readonly string[]])[];
  readonly warnings?: readonly string[];
  /** Any of these fails the job. */
  readonly errors: readonly string[];
  readonly outputs?: Readonly<Record<string, string>>;
}

function failuresOf({ result, situation }: Run): { errors: string[]; warnings: string[] } {
  // A workflow written for another tool has no right to post statuses, and did not ask for one.
  const statusIsExtra = situation.policy.gate.status === "with-requirements";
  const failed = result.steps.filter(({ status }) => status === "failed");
  const mild = failed.filter(
    ({ action }) =>
      action.type === "notify" || (action.type === "set-status" && statusIsExtra && !hasStatus(situation)),
  );
  return {
    errors: failed.filter((step) => !mild.includes(step)).map(stepText),
    warnings: [...result.plan.warnings, ...mild.map(stepText)],
  };
}

const hasStatus = ({ facts: { subject } }: Run["situation"]): boolean =>
  subject.kind === "pull" && subject.status !== undefined;

async function route({ request, isCheck, command }: ActionCall): Promise<Report> {
  const runs = await reconcile(request, { isCheck });
  const [first] = runs;
  if (!first) return { rows: [["Action", ["the event is about no open pull request"]]], errors: [] };
  const failures = runs.map(failuresOf);
  const unmet = isCheck ? runs.filter(failsCheck).map(({ result }) => statusText(result.plan.gate)) : [];
  return {
    rows: runs.flatMap(({ result, situation }) => summaryRows(result, situation.facts.slack)),
    warnings: failures.flatMap(({ warnings }) => warnings),
    errors: [
      ...failures.flatMap(({ errors }) => errors),
      ...unmet,
      ...(command === "check-reviewers" && !hasRequirements(first.situation.policy) ? [NO_RULES] : []),
    ],
    outputs: outputsOf(first),
  };
}

async function sweepAll({ request }: ActionCall, onProgress: (done: number, total: number) => void): Promise<Report> {
  const [{ sweep }, { SweepTally }] = await Promise.all([
    import("../run/sweep.ts"),
    import("../render/sweep-summary.ts"),
  ]);
  const tally = new SweepTally();
  const lines: string[] = [];
  await sweep(request, {
    each(swept, done, total) {
      const line = tally.add(swept);
      if (line) lines.push(line);
      onProgress(done, total ?? done);
    },
  });
  const summary = tally.summary(isDry(request));
  return {
    rows: [
      ["Sweep", [summary]],
      ["Changes", lines],
    ],
    errors: tally.failed > 0 ? [summary] : [],
  };
}

async function carryBack({ request, docsOnly }: ActionCall): Promise<Report> {
  const [{ backport }, { backportLine }] = await Promise.all([
    import("../jobs/backport.ts"),
    import("../render/backport.ts"),
  ]);
  const { skipped, backports } = await backport({ ...request, docsOnly });
  const inState = (...states: string[]): string[] =>
    backports.filter(({ state }) => states.includes(state)).map(backportLine);
  return {
    rows: [["Backport", skipped ? [`skipped: ${skipped}`] : backports.map(backportLine)]],
    warnings: inState("conflict", "no-branch"),
    errors: inState("failed"),
  };
}

async function deleteRuns({ request, workflow }: ActionCall): Promise<Report> {
  if (!workflow) throw new InputError("dismiss-runs needs the input workflow: that workflow's name or file name.");
  const { dismissRuns, dismissedLine } = await import("../jobs/dismiss-runs.ts");
  const runs = await dismissRuns(request, workflow);
  const errors = runs.filter(({ status }) => status === "failed").map(dismissedLine);
  return { rows: [["Runs", runs.length > 0 ? runs.map(dismissedLine) : ["none to delete"]]], errors };
}

export async function perform(call: ActionCall, onProgress: (done: number, total: number) => void): Promise<Report> {
  if (call.idle) return { rows: [["Note", [call.idle]]], errors: [] };
  if (call.command === "backport") return carryBack(call);
  if (call.command === "dismiss-runs") return deleteRuns(call);
  if (call.sweeps && call.isCheck)
    throw new InputError("A check needs a pull request: set the input pr, or run on a pull request's event.");
  const report = await (call.sweeps ? sweepAll(call, onProgress) : route(call));
  return call.readOnly ? { ...report, rows: [["Note", [call.readOnly]], ...report.rows] } : report;
}
