import { Command, CommanderError } from "commander";
import { UsherError } from "../model/errors.ts";
import { addHistoryCommands } from "./commands/history.ts";
import { addJobCommands } from "./commands/jobs.ts";
import { addOwnershipCommands } from "./commands/ownership.ts";
import { addReportCommand } from "./commands/report.ts";
import { addRoutingCommands } from "./commands/routing.ts";
import { addSetupCommands } from "./commands/setup.ts";
import { withExamples } from "./options.ts";

/** Only flags and help are declared at start. Each command imports its work when it runs. */
export function buildProgram(version: string): Command {
  const program = new Command("usher")
    .description("Routes pull requests: how risky, who should look, whose turn, whether it may merge.")
    .version(version)
    .exitOverride()
    .showSuggestionAfterError();
  for (const add of [
    addRoutingCommands,
    addOwnershipCommands,
    addHistoryCommands,
    addReportCommand,
    addSetupCommands,
    addJobCommands,
  ])
    add(program);
  return withExamples(program, "usher plan", "usher run https://github.com/acme/shop/pull/7 --dry-run");
}

async function exitCodeFor(error: unknown): Promise<number> {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const { tell } = await import("./io.ts");
  if (error instanceof UsherError) {
    tell(error.message);
    return error.exitCode;
  }
  tell(
    `usher ran into a fault of its own. Please report it, with this trace:\n${error instanceof Error ? error.stack : error}`,
  );
  return 3;
}

export async function runProgram(args: readonly string[], version: string): Promise<void> {
  // A reader such as `head` may leave early, which is no failure.
  process.stdout.on("error", (error: NodeJS.ErrnoException) =>
    process.exit(error.code === "EPIPE" ? process.exitCode : 3),
  );
  try {
    await buildProgram(version).parseAsync(args, { from: "user" });
  } catch (error) {
    process.exitCode = await exitCodeFor(error);
  }
}
