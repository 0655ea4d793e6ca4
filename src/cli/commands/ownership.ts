import type { Command } from "commander";
import type { ForgeKind } from "../../model/facts.ts";
import { commaList, type ForgeFlags, forgeOption, jsonOption, withExamples, withForgeOptions } from "../options.ts";

export interface OwnersFlags {
  readonly json?: boolean;
  readonly forge?: ForgeKind;
  readonly stdin?: boolean;
  readonly unowned?: boolean;
  readonly owner?: string[];
}

export interface LintFlags extends ForgeFlags {
  readonly json?: boolean;
  readonly offline?: boolean;
  readonly strict?: boolean;
  readonly all?: boolean;
}

export function addOwnershipCommands(program: Command): void {
  const owners = program
    .command("owners")
    .description("show who owns these paths, and by which line")
    .argument("[paths...]", "files or folders; with none, every tracked file from here down")
    .option("--stdin", "read the paths from standard input, one a line")
    .option("--unowned", "only paths that need nobody's approval")
    .option("--owner <name>", "only paths that name this person or team; may be repeated", commaList)
    .addOption(jsonOption())
    .addOption(forgeOption())
    .action(async (paths: string[], flags: OwnersFlags) => (await import("../owners.ts")).ownersCommand(paths, flags));
  withExamples(
    owners,
    "usher owners src/pay/refund.ts",
    "usher owners --unowned",
    "git diff --name-only main | usher owners --stdin --json",
  );

  const lint = program
    .command("lint")
    .description("check the policy and ownership files on disk; exit 1 on errors")
    .option("--strict", "exit 1 on warnings too")
    .option("--all", "list every finding, in place of the first ten of a kind")
    .option("--offline", "do not ask the forge, even with a token")
    .addOption(jsonOption())
    .action(async (flags: LintFlags) => (await import("../lint.ts")).lintCommand(flags));
  withExamples(withForgeOptions(lint), "usher lint", "usher lint --offline --strict");
}
