import type { ActionOf } from "../../model/actions.ts";
import { STATUS_CONTEXT } from "../../model/markers.ts";
import type { GateStatus, Pull } from "../../model/pull.ts";
import type { Outcome } from "../forge.ts";
import { hasStatus, nothingOn } from "./api.ts";
import type { Client } from "./client.ts";
import { counts, headPipeline, isGate, isInFork, jobsOf } from "./pipeline.ts";
import type { Job, MergeRequest, Pipeline } from "./schemas.ts";

// A status is a job in a pipeline. Left to itself GitLab would make a pipeline for it, and a green gate alone would
// then meet "Pipelines must succeed". So it only ever joins a pipeline that has work of its own.

type Wanted = ActionOf<"set-status">;

const isOpen = (job: Job): boolean => ["pending", "running"].includes(job.status);

async function gateIn(client: Client, jobs: readonly Job[]): Promise<GateStatus | undefined> {
  const job = jobs.findLast(isGate);
  if (!job) return undefined;
  // Any developer can post a status of this name. Read as a failure, it gets written over.
  const ours = job.author?.id === (await client.self()).id;
  const state = ours && job.status === "success" ? "success" : ours && isOpen(job) ? "pending" : "failure";
  return { state, description: job.description ?? "" };
}

export async function readStatus(client: Client, request: MergeRequest): Promise<GateStatus | undefined> {
  const pipeline = await headPipeline(client, request);
  if (!pipeline || isInFork(pipeline, request)) return undefined;
  return gateIn(client, await jobsOf(client, pipeline, STATUS_CONTEXT));
}

/** A green gate can always be taken back. Otherwise the gate must not be what makes the pipeline pass. */
async function mayJoin(client: Client, pipeline: Pipeline, jobs: readonly Job[], { state }: Wanted): Promise<boolean> {
  const present = jobs.some(isGate);
  if (present && state === "pending") return true;
  if (jobs.some((job) => !isGate(job) && counts(job))) return true;
  const passesAnyway = (await client.project()).allow_merge_on_skipped_pipeline === true;
  return passesAnyway && (present || pipeline.status === "skipped");
}

async function post(client: Client, pipeline: Pipeline, state: string, description: string): Promise<void> {
  const { api } = client;
  const body = { state, name: STATUS_CONTEXT, description, ref: pipeline.ref, pipeline_id: pipeline.id };
  const send = (): Promise<void> => api.write("POST", `${api.project}/statuses/${pipeline.sha}`, body);
  // 409 says that another write to this commit held the lock, and that this one was not made.
  if (!(await send().then(() => true, nothingOn(409)))) await send();
}

export async function setStatus(client: Client, pull: Pull, wanted: Wanted): Promise<Outcome> {
  const notSet = (reason: string): Outcome => ({ remark: `not set: ${reason}` });
  const request = await client.mergeRequest(pull.number);
  if (request.sha !== wanted.commit || request.target_branch !== pull.base.branch)
    return notSet("the merge request changed after it was judged");
  const pipeline = await headPipeline(client, request);
  if (!pipeline) return notSet("this commit has no pipeline, and the gate must not stand in for one");
  if (isInFork(pipeline, request)) return notSet("its pipeline runs in the fork; run one in this project");
  const jobs = await jobsOf(client, pipeline);
  if (!(await mayJoin(client, pipeline, jobs, wanted)))
    return notSet("its pipeline runs no job, and the gate must not stand in for one");

  const { state, description } = wanted;
  const holds = (gate?: GateStatus): boolean => gate?.state === state && gate.description === description;
  const gate = await gateIn(client, jobs);
  if (holds(gate)) return {};
  // A pending status cannot be reworded. Canceled, it still blocks, and makes way for a new one.
  if (gate?.state === "pending" && state === "pending") await post(client, pipeline, "canceled", gate.description);
  await post(client, pipeline, state, description).catch(async (error: unknown) => {
    // Another run may have been quicker.
    if (
      !hasStatus(error, 400) ||
      (await gateIn(client, await jobsOf(client, pipeline, STATUS_CONTEXT)))?.state !== state
    )
      throw error;
  });
  return {};
}
