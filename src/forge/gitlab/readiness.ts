import type { Readiness } from "../../model/facts.ts";
import type { Pull } from "../../model/pull.ts";
import type { Client } from "./client.ts";
import { counts, headPipeline, isGate, isInFork, jobsOf } from "./pipeline.ts";
import type { MergeRequest } from "./schemas.ts";

const REASONS = new Map([
  ["ci_must_pass", "a pipeline must succeed first"],
  ["ci_still_running", "its pipeline is still running"],
  ["conflict", "it has conflicts"],
  ["discussions_not_resolved", "it has open threads"],
  ["draft_status", "it is a draft"],
  ["merge_request_blocked", "it waits for another merge request"],
  ["need_rebase", "it must be rebased"],
  ["not_approved", "GitLab's own approval rules are not met"],
  ["not_open", "it is not open"],
  ["requested_changes", "a reviewer has requested changes"],
]);

export const isBeingChecked = ({ detailed_merge_status: status }: MergeRequest): boolean =>
  ["preparing", "unchecked", "checking", "approvals_syncing"].includes(status);

export function reasonOf({ detailed_merge_status: status }: MergeRequest): string {
  return REASONS.get(status) ?? `GitLab's merge status is ${status.replaceAll("_", " ")}`;
}

/** A pipeline that fails or still runs holds the merge back even where the project does not insist on it. */
async function whyNotReady(client: Client, request: MergeRequest): Promise<string | undefined> {
  const status = request.detailed_merge_status;
  if (request.merge_when_pipeline_succeeds) return "it is already set to merge, or on the merge train";
  if (!["mergeable", "ci_still_running", "ci_must_pass"].includes(status)) return reasonOf(request);
  const byForge = status === "mergeable" ? undefined : reasonOf(request);
  if (!request.head_pipeline) return byForge;
  const pipeline = await headPipeline(client, request);
  if (!pipeline) return "its latest commit has no pipeline yet";

  const jobs = isInFork(pipeline, request) ? [] : await jobsOf(client, pipeline);
  const others = jobs.filter((job) => !isGate(job) && counts(job));
  if (others.length === 0) {
    const passed = ["success", "skipped"].includes(pipeline.status) || jobs.some(isGate);
    return passed ? byForge : `its pipeline's status is ${pipeline.status}`;
  }
  const ownJob = Number(client.connection.env.CI_JOB_ID);
  const forgiven = (state: string): boolean => ["failed", "canceled"].includes(state);
  const blocker = others.find(
    (job) => job.id !== ownJob && job.status !== "success" && !(job.allow_failure && forgiven(job.status)),
  );
  if (blocker) return `the job ${blocker.name} ${forgiven(blocker.status) ? "did not pass" : "has not finished"}`;
  // With every other job through, the gate is all that the pipeline waits for.
  return jobs.some(isGate) && !others.some((job) => job.id === ownJob) ? undefined : byForge;
}

export async function readReadiness(client: Client, pull: Pull): Promise<Readiness> {
  const known = client.known.get(pull.number);
  const request =
    known && !isBeingChecked(known)
      ? known
      : await client.poll(
          () => client.mergeRequest(pull.number),
          (fresh) => !isBeingChecked(fresh),
        );
  const reason =
    request.sha === pull.head.commit ? await whyNotReady(client, request) : "it changed after it was judged";
  return reason === undefined ? { ready: true } : { ready: false, reason };
}
