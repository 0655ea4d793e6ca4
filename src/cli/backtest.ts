import { openArchive } from "../backtest/archive.ts";
import { backtest } from "../backtest/index.ts";
import { PAST_REVIEWS } from "../expertise/forge-reviews.ts";
import { backtestScreen } from "../render/backtest-screen.ts";
import { savePage } from "../report/page/save.ts";
import type { BacktestFlags } from "./commands/history.ts";
import { print, printJson, progress, style, tell, warn } from "./io.ts";
import { forgeRequest } from "./options.ts";

export async function backtestCommand(flags: BacktestFlags): Promise<void> {
  const { base, offline, limit, sample } = flags;
  const archive = await openArchive({ ...forgeRequest(flags), base, offline, pulls: limit + PAST_REVIEWS });
  const bar = progress("Replaying");
  const result = await backtest(archive, { limit, sample, env: process.env, onProgress: bar.update }).finally(bar.end);
  warn(result.warnings);
  if (flags.json) printJson(result);
  else print(backtestScreen(result, style));
  if (flags.html === undefined) return;
  const { backtestPage } = await import("../report/page/backtest.ts");
  await savePage(flags.html, backtestPage(result));
  tell(`Wrote ${flags.html}`);
}
