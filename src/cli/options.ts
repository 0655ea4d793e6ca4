import { type Command, InvalidArgumentError, Option } from "commander";
import type { ForgeKind } from "../model/facts.ts";

export interface ForgeFlags {
  readonly token?: string;
  readonly repo?: string;
  readonly forge?: ForgeKind;
}

export const forgeOption = (): Option =>
  new Option("--forge <kind>", "which forge, where it cannot be told").choices(["github", "gitlab"]);

export const jsonOption = (): Option => new Option("--json", "write JSON alone to standard output");
export const dryRunOption = (): Option => new Option("--dry-run", "write nothing; so does DRY_RUN=true");

export function withForgeOptions(command: Command): Command {
  return command
    .option("--token <token>", "in place of GITHUB_TOKEN, GH_TOKEN, gh's login or GITLAB_TOKEN")
    .option("--repo <owner/name>", "in place of the clone's remote")
    .addOption(forgeOption());
}

/** What `openForge` needs from the command line and the process. */
export function forgeRequest({ token, repo, forge }: ForgeFlags, pull?: string) {
  return { token, repository: repo, forge, pull, cwd: process.cwd(), env: process.env };
}

export function withExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText(
    "after",
    `\nExample${examples.length > 1 ? "s" : ""}:\n${examples.map((example) => `  ${example}`).join("\n")}`,
  );
}

export function positiveNumber(value: string): number {
  if (!/^[1-9]\d{0,8}$/.test(value)) throw new InvalidArgumentError("It must be a whole number, 1 or more.");
  return Number(value);
}

/** Takes `a b`, `a,b` and a repeated flag alike. */
export function commaList(value: string, earlier: readonly string[] = []): string[] {
  return [
    ...earlier,
    ...value
      .split(/[,\n]/)
      .map((item) => item.trim())
      .filter(Boolean),
  ];
}
