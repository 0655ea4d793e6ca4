import { print, progress, style } from "../cli/io.ts";
import { UsherError } from "../model/errors.ts";
import { logLine, workflowCommand } from "../render/escape.ts";
import { jobSummary } from "../render/job-summary.ts";
import { sections } from "../render/style.ts";
import { readCall } from "./inputs.ts";
import { perform, type Report } from "./perform.ts";

async function work(): Promise<Report> {
  try {
    return await perform(
      await readCall(process.env, process.env.GITHUB_WORKSPACE || process.cwd()),
      progress("Sweeping").update,
    );
  } catch (error) {
    const message =
      error instanceof UsherError
        ? error.message
        : `usher ran into a fault of its own:\n${error instanceof Error ? error.stack : error}`;
    return { rows: [["Failed", message.split("\n")]], errors: [message] };
  }
}

async function main(): Promise<void> {
  // The toolkit is large. It loads while the first answers are on their way.
  const toolkit = new Promise((later) => setTimeout(later, 40)).then(() => import("../libraries/actions.ts"));
  const { rows, warnings = [], errors, outputs = {} } = await work();

  print(
    sections(
      rows.map(([label, lines]) => [label, lines.map(logLine)]),
      style,
    ),
  );
  for (const warning of warnings) print(workflowCommand("warning", {}, warning));
  for (const error of errors) print(workflowCommand("error", {}, error));
  if (errors.length > 0) process.exitCode = 1;

  const { setOutput, summary } = await toolkit;
  if (process.env.GITHUB_OUTPUT) for (const [name, value] of Object.entries(outputs)) setOutput(name, value);
  if (process.env.GITHUB_STEP_SUMMARY) await summary.addRaw(jobSummary(rows), true).write();
}

void main();
