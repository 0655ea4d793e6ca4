import { backport } from "../jobs/backport.ts";
import { dismissedLine, dismissRuns } from "../jobs/dismiss-runs.ts";
import { backportLine } from "../render/backport.ts";
import { logLine } from "../render/escape.ts";
import type { JobFlags } from "./commands/jobs.ts";
import { print, printJson } from "./io.ts";
import { forgeRequest } from "./options.ts";

export async function backportCommand(
  pull: string | undefined,
  flags: JobFlags & { docsOnly?: boolean },
): Promise<void> {
  const result = await backport({ ...forgeRequest(flags, pull), dryRun: flags.dryRun, docsOnly: flags.docsOnly });
  const states = result.backports.map(({ state }) => state);
  if (flags.json) printJson(result);
  else if (result.skipped) print(logLine(`#${result.number} is not backported: ${result.skipped}.`));
  else print(result.backports.map((outcome) => logLine(backportLine(outcome))).join("\n"));
  if (states.includes("failed")) process.exitCode = 3;
  else if (states.includes("conflict") || states.includes("no-branch")) process.exitCode = 1;
}

export async function dismissRunsCommand(flags: JobFlags & { workflow: string }): Promise<void> {
  const runs = await dismissRuns({ ...forgeRequest(flags), dryRun: flags.dryRun }, flags.workflow);
  const lines = runs.map(dismissedLine).map(logLine);
  if (flags.json) printJson({ runs });
  else print(lines.join("\n") || "No open pull request has an older finished run.");
  if (runs.some(({ status }) => status === "failed")) process.exitCode = 3;
}
