import { reportOn } from "../report/index.ts";
import { savePage } from "../report/page/save.ts";
import { reportScreen } from "../report/screen.ts";
import { readSources } from "../report/sources.ts";
import type { ReportFlags } from "./commands/report.ts";
import { print, printJson, style, tell } from "./io.ts";
import { forgeRequest } from "./options.ts";

export async function reportCommand(flags: ReportFlags): Promise<void> {
  const { days, since, limit, base, offline, json, html } = flags;
  const now = new Date().toISOString();
  const report = reportOn(await readSources({ ...forgeRequest(flags), now, days, since, limit, base, offline }));
  if (html !== undefined) await savePage(html, (await import("../report/page/report.ts")).reportPage(report));
  if (json) printJson(report);
  else print(reportScreen(report, style));
  if (html !== undefined) tell(`Wrote ${html}`);
}
