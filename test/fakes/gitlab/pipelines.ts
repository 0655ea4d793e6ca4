import { MergeConflict } from "../git-graph.ts";
import type { FakePull, FakeStatus } from "../types.ts";
import type { FakePipeline } from "./extra.ts";
import type { GitLabWorld } from "./world.ts";

/** A status that came through the API knows its pipeline, and GitLab's own word for its state. */
export type GitLabStatus = FakeStatus & { pipeline?: number; word?: string };

export interface FakeJob {
  id: number;
  name: string;
  status: string;
  description: string | null;
  author: string;
}

/** The latest of each name. A commit that a story gave no checks has one job, which passed. */
export function jobsOf(world: GitLabWorld, { id, head, kind }: FakePipeline): FakeJob[] {
  const word = (state: string) => (["failure", "error"].includes(state) ? "failed" : state);
  const checks = world.checksOf(head).length > 0 ? world.checksOf(head) : [{ name: "test", state: "success" }];
  const statuses = ((world.data.statuses.get(head) ?? []) as GitLabStatus[]).filter(
    ({ pipeline = id }) => pipeline === id,
  );
  const jobs = [
    ...(kind === "jobs" ? checks : []).map(({ name, state }) => ({
      name,
      status: word(state),
      description: null,
      author: "root",
    })),
    ...statuses.map((one) => ({
      name: one.context,
      status: one.word ?? word(one.state),
      description: one.description,
      author: one.creator,
    })),
  ].map((job, index) => ({ ...job, id: id * 1000 + index }));
  return [...new Map(jobs.map((job) => [job.name, job])).values()];
}

export function pipelineStatus(world: GitLabWorld, pipeline: FakePipeline): string {
  const states = jobsOf(world, pipeline).map(({ status }) => status);
  if (states.length === 0) return pipeline.kind === "invalid" ? "failed" : "skipped";
  if (states.includes("running") || states.includes("pending")) return "running";
  return ["failed", "canceled"].find((state) => states.includes(state)) ?? "success";
}

function conflicts(world: GitLabWorld, pull: FakePull): boolean {
  try {
    return !world.mergedTree(pull);
  } catch (error) {
    if (error instanceof MergeConflict) return true;
    throw error;
  }
}

/** `detailed_merge_status`. The pipeline is asked last, as in GitLab. */
export function mergeStatus(world: GitLabWorld, pull: FakePull): string {
  const { tier, requiredApprovals, pipelinesMustSucceed, skippedPipelinesPass } = world.settings;
  if (pull.state !== "open") return "not_open";
  if (world.isSyncing(pull)) return "approvals_syncing";
  if (pull.draft) return "draft_status";
  if (tier === "premium") {
    if (world.reviewersOf(pull.number).some(({ state }) => state === "requested_changes")) return "requested_changes";
    if (world.approvalsOf(pull).length < requiredApprovals) return "not_approved";
  }
  if (!world.git.resolve(pull.base)) return "commits_status";
  if (conflicts(world, pull)) return "conflict";
  if (!pipelinesMustSucceed) return "mergeable";
  const pipeline = world.headPipeline(pull);
  const status = pipeline?.head === pull.head ? pipelineStatus(world, pipeline) : undefined;
  if (status === "success" || (status === "skipped" && skippedPipelinesPass)) return "mergeable";
  return status === "running" ? "ci_still_running" : "ci_must_pass";
}
