import { type Command, Option } from "commander";
import { type ForgeFlags, positiveNumber, withExamples, withForgeOptions } from "../options.ts";

export interface BacktestFlags extends ForgeFlags {
  readonly base?: string;
  readonly limit: number;
  readonly sample?: number;
  readonly offline?: boolean;
  readonly json?: boolean;
  readonly html?: string;
}

export function addHistoryCommands(program: Command): void {
  const backtest = program
    .command("backtest")
    .description("replay past changes: how often the picks were right, and what would have been approved")
    .option("--base <rev>", "replay up to this in place of the default branch")
    .option("--limit <count>", "how many of the last changes to replay", positiveNumber, 1000)
    .option("--sample <count>", "how many of them to assess for risk (default: 40 to 200, by size)", positiveNumber)
    .addOption(new Option("--offline", "go by review trailers alone, even with a token").conflicts(["token", "repo"]))
    .option("--json", "write JSON alone to standard output")
    .option("--html <file>", "also write one self-contained page")
    .action(async (flags: BacktestFlags) => (await import("../backtest.ts")).backtestCommand(flags));
  withExamples(withForgeOptions(backtest), "usher backtest", "usher backtest --limit 300 --sample 300 --json");
}
