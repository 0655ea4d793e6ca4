import { staleRuns } from "../decide/stale-runs.ts";
import { ForgeError, InputError } from "../model/errors.ts";
import { openForge } from "../run/open.ts";
import { isDry, type RunRequest } from "../run/reconcile.ts";

export interface DismissedRun {
  readonly id: string;
  readonly pull: number;
  readonly status: "done" | "failed" | "skipped";
  readonly detail?: string;
}

/** Deletes each open pull request's older finished runs of one workflow. */
export async function dismissRuns(request: RunRequest, workflow: string): Promise<DismissedRun[]> {
  const { forge } = (await openForge(request)).hosting;
  const { runs } = await forge.extras();
  if (!runs) throw new InputError("Old runs block nothing on this forge, so there are none to dismiss.");
  const results: DismissedRun[] = [];
  for (const run of staleRuns(await runs.list(workflow))) {
    try {
      if (!isDry(request)) await runs.delete(run.id);
      results.push({ ...run, status: isDry(request) ? "skipped" : "done" });
    } catch (error) {
      if (!(error instanceof ForgeError)) throw error;
      results.push({ ...run, status: "failed", detail: error.message });
      // A missing permission will not change for the next run.
      if (error.status === 401 || error.status === 403) break;
    }
  }
  return results;
}

/** Plain text, yet to be escaped. */
export function dismissedLine({ id, pull, status, detail }: DismissedRun): string {
  const verb = { done: "deleted", skipped: "would delete", failed: "failed to delete" }[status];
  return `#${pull} ${verb} run ${id}${detail ? `: ${detail}` : ""}`;
}
