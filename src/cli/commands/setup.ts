import { type Command, Option } from "commander";
import type { SetupOptions } from "../../init/setup.ts";
import type { ForgeKind } from "../../model/facts.ts";
import { forgeOption, withExamples } from "../options.ts";

export interface InitFlags extends SetupOptions {
  readonly forge?: ForgeKind;
  readonly migrate?: boolean;
  readonly claude?: boolean;
  readonly force?: boolean;
  readonly dryRun?: boolean;
}

export function addSetupCommands(program: Command): void {
  const init = program
    .command("init")
    .description("write a policy and the workflows for this repository")
    .option("--source <address>", "where usher's release is: OWNER/REPO@REF, or on GitLab what npm installs")
    .option("--trial", "make every run a dry run, to watch it first")
    .option("--backport", "also write the workflow for backport/BRANCH labels")
    .addOption(
      new Option("--migrate", "only write one usher.yml that replaces other tools' files").conflicts([
        "claude",
        "trial",
        "backport",
      ]),
    )
    .addOption(
      new Option("--claude", "only put the Claude Code skills into this project").conflicts(["trial", "backport"]),
    )
    .option("--force", "write over files that exist")
    .option("--dry-run", "show the files, and write nothing")
    .addOption(forgeOption())
    .action(async (flags: InitFlags) => (await import("../init.ts")).initCommand(flags));
  withExamples(init, "usher init --trial", "usher init --migrate --dry-run");
}
