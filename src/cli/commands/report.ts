import { type Command, InvalidArgumentError, Option } from "commander";
import { type ForgeFlags, jsonOption, positiveNumber, withExamples, withForgeOptions } from "../options.ts";

export interface ReportFlags extends ForgeFlags {
  readonly days: number;
  readonly since?: string;
  readonly limit: number;
  readonly base?: string;
  readonly offline?: boolean;
  readonly json?: boolean;
  readonly html?: string;
}

function pastDay(value: string): string {
  const start = new Date(`${value}T00:00:00Z`);
  // Date takes 30 February for a day in March.
  if (start.toJSON()?.slice(0, 10) !== value || start.getTime() < 0)
    throw new InvalidArgumentError("It must be a day such as 2026-01-31.");
  if (start.getTime() > Date.now()) throw new InvalidArgumentError("That day has not begun in UTC.");
  return start.toISOString();
}

export function addReportCommand(program: Command): void {
  const report = program
    .command("report")
    .description("show how reviews are going: times, load, picks, approvals and who is holding up what")
    .option("--days <count>", "how far to look back", positiveNumber, 90)
    .addOption(new Option("--since <day>", "look back to this day, as YYYY-MM-DD").argParser(pastDay).conflicts("days"))
    .option("--limit <count>", "the most pull requests to read", positiveNumber, 1000)
    .option("--base <rev>", "read this history in place of the default branch's")
    .addOption(new Option("--offline", "go by git alone, even with a token").conflicts(["token", "repo"]))
    .addOption(jsonOption())
    .option("--html <file>", "also write one self-contained page")
    .action(async (flags: ReportFlags) => (await import("../report.ts")).reportCommand(flags));
  withExamples(withForgeOptions(report), "usher report", "usher report --days 30 --html report.html");
}
