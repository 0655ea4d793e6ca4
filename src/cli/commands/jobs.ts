import { type Command, Option } from "commander";
import { dryRunOption, type ForgeFlags, jsonOption, withExamples, withForgeOptions } from "../options.ts";

export interface JobFlags extends ForgeFlags {
  readonly json?: boolean;
  readonly dryRun?: boolean;
}

export function addJobCommands(program: Command): void {
  const job = (name: string, description: string): Command =>
    withForgeOptions(program.command(name).description(description)).addOption(dryRunOption()).addOption(jsonOption());

  const backport = job("backport", "carry a merged pull request to the branches that its labels name")
    .argument("[pull]", "its URL or number; else the CI event's")
    .option("--docs-only", "carry just the documentation, to labelled branches too")
    .action(async (pull: string | undefined, flags: JobFlags & { docsOnly?: boolean }) =>
      (await import("../jobs.ts")).backportCommand(pull, flags),
    );
  withExamples(backport, "usher backport 7 --dry-run");

  const dismiss = job("dismiss-runs", "delete each open pull request's older finished runs of a workflow")
    .requiredOption("--workflow <name>", "the workflow's name or file name")
    .addOption(new Option("--reviewers <json>", "accepted for Teleport's workflows, and not used").hideHelp())
    .action(async (flags: JobFlags & { workflow: string }) => (await import("../jobs.ts")).dismissRunsCommand(flags));
  withExamples(dismiss, "usher dismiss-runs --workflow check.yml --dry-run");
}
