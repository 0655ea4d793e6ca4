import * as z from "../../libraries/zod.ts";
import { STATUS_CONTEXT } from "../../model/markers.ts";
import { nothingOn } from "./api.ts";
import type { Client } from "./client.ts";
import { Job, type MergeRequest, type Pipeline } from "./schemas.ts";

export const isMergeRequestRef = (ref: string): boolean => ref.startsWith("refs/merge-requests/");

/** The pipeline of the head commit. For a while after a push GitLab still names the one before. */
export async function headPipeline({ api }: Client, request: MergeRequest): Promise<Pipeline | undefined> {
  const { head_pipeline: pipeline, sha } = request;
  if (!pipeline || pipeline.sha === sha) return pipeline ?? undefined;
  if (!isMergeRequestRef(pipeline.ref)) return undefined;
  // A merged-results pipeline runs on a temporary merge, whose second parent is the head.
  const commit = await api
    .get(`${api.project}/repository/commits/${pipeline.sha}`, z.object({ parent_ids: z.array(z.string()) }))
    .catch(nothingOn(404));
  return commit?.parent_ids[1] === sha ? pipeline : undefined;
}

export const isInFork = (pipeline: Pipeline, request: MergeRequest): boolean =>
  pipeline.project_id !== request.target_project_id;

/** The latest try of each job and status. Older servers ignore `pipeline_id` as a filter. */
export async function jobsOf({ api }: Client, pipeline: Pipeline, name?: string): Promise<Job[]> {
  const query = { pipeline_id: pipeline.id, ref: pipeline.ref, name };
  const jobs = await api.list(`${api.project}/repository/commits/${pipeline.sha}/statuses`, Job, query);
  return jobs.filter((job) => (job.pipeline_id ?? pipeline.id) === pipeline.id).sort((a, b) => a.id - b.id);
}

export const isGate = (job: Job): boolean => job.name === STATUS_CONTEXT;

/** It ran, runs or has yet to, so that the pipeline's result depends on it. */
export const counts = ({ status, allow_failure: optional }: Job): boolean =>
  status !== "skipped" && !(status === "manual" && optional);
