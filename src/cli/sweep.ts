import { messageOf } from "../model/errors.ts";
import { logLine } from "../render/escape.ts";
import { SweepTally } from "../render/sweep-summary.ts";
import { isDry, type RunRequest } from "../run/reconcile.ts";
import { sweep } from "../run/sweep.ts";
import { print, printJson, progress, warn } from "./io.ts";

export async function sweepCommand(request: RunRequest, json: boolean): Promise<void> {
  const tally = new SweepTally();
  const bar = progress("Sweeping");
  const warned = new Set<string>();
  const pulls: object[] = [];
  try {
    await sweep(request, {
      each(swept, done, total) {
        const line = tally.add(swept);
        const warnings = "result" in swept ? swept.result.plan.warnings.filter((warning) => !warned.has(warning)) : [];
        if (line || warnings.length > 0) bar.end();
        for (const warning of warnings) warned.add(warning);
        warn(warnings);
        if (json) {
          const outcome =
            "error" in swept
              ? { ok: false, error: messageOf(swept.error) }
              : { ok: swept.result.ok, gate: swept.result.plan.gate.state, steps: swept.result.steps };
          pulls.push({ number: swept.number, ...outcome });
        } else if (line) print(logLine(line));
        bar.update(done, total ?? done);
      },
    });
  } finally {
    bar.end();
  }
  if (json) printJson({ ok: tally.failed === 0, pulls });
  else print(tally.summary(isDry(request)));
  process.exitCode = tally.exitCode;
}
