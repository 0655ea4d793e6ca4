import { InputError } from "../../model/errors.ts";
import { remembered } from "../../once.ts";
import { listed } from "../../render/words.ts";
import type { ForgeExtras, WorkflowRun } from "../extras.ts";
import { type Api, except } from "./api.ts";
import type { Graph } from "./graphql.ts";
import { pullPages } from "./past.ts";
import type { Need } from "./refusals.ts";

const READ: Need = ["read workflow runs", "actions: read"];
const EVENTS = ["pull_request", "pull_request_target", "pull_request_review", "pull_request_review_comment"];

interface Workflow {
  readonly id: number;
  readonly name: string;
  readonly path: string;
}

interface Run {
  readonly id: number;
  readonly status: string | null;
  readonly created_at: string;
  readonly head_branch: string | null;
  readonly head_repository: { readonly full_name: string } | null;
}

interface OpenPull {
  readonly number: number;
  readonly createdAt: string;
  readonly headRefName: string;
  readonly headRepository: { readonly nameWithOwner: string } | null;
}

async function findWorkflow(api: Api, wanted: string): Promise<number> {
  const all: Workflow[] = [];
  for await (const { workflows } of api.pages<{ workflows: Workflow[] }>("GET /actions/workflows", {}, READ))
    all.push(...workflows);
  const byFile = all.filter(({ path }) => path === wanted || path.endsWith(`/${wanted}`));
  const [found, other] = byFile.length > 0 ? byFile : all.filter(({ name }) => name === wanted);
  if (found && other)
    throw new InputError(`Both ${found.path} and ${other.path} are called "${wanted}"; give the file's name.`);
  const known =
    all.length > 0
      ? `; it has ${listed(
          all.map(({ name }) => name),
          10,
        )}`
      : "";
  if (!found) throw new InputError(`${api.repository} has no workflow "${wanted}"${known}.`);
  return found.id;
}

/** A filtered list ends at 1000, so it is asked for again up to the oldest run that it gave. */
async function runsOf(api: Api, workflow: number, event: string, since: string): Promise<Run[]> {
  const runs = new Map<number, Run>();
  for (let created = `>=${since}`; ; ) {
    let [given, total, oldest] = [0, 0, since];
    const known = runs.size;
    const pages = api.pages<{ total_count: number; workflow_runs: Run[] }>(
      "GET /actions/workflows/{workflow}/runs",
      { workflow, event, created, exclude_pull_requests: true },
      READ,
    );
    for await (const { total_count, workflow_runs } of pages) {
      for (const run of workflow_runs) runs.set(run.id, run);
      [given, total] = [given + workflow_runs.length, Math.max(total, total_count)];
      oldest = workflow_runs.at(-1)?.created_at ?? oldest;
    }
    if (given >= total || runs.size === known) return [...runs.values()];
    created = `${since}..${oldest}`;
  }
}

async function listRuns(api: Api, graph: Graph, name: string): Promise<WorkflowRun[]> {
  const workflow = await findWorkflow(api, name);
  const byHead = new Map<string, OpenPull[]>();
  for await (const page of pullPages<OpenPull>(
    graph,
    "states: OPEN, first: 100",
    "number createdAt headRefName headRepository { nameWithOwner }",
  ))
    for (const pull of page)
      if (pull.headRepository)
        remembered(byHead, `${pull.headRepository.nameWithOwner}:${pull.headRefName}`, () => []).push(pull);
  const [since] = [...byHead.values()]
    .flat()
    .map(({ createdAt }) => createdAt)
    .sort();
  if (!since) return [];
  const runs = await Promise.all(EVENTS.map((event) => runsOf(api, workflow, event, since)));
  return runs.flat().map(({ id, status, created_at: createdAt, head_branch, head_repository }) => {
    // A run from before a pull request was opened belongs to an earlier one from the same branch.
    const pulls = byHead
      .get(`${head_repository?.full_name}:${head_branch}`)
      ?.filter((pull) => Date.parse(pull.createdAt) <= Date.parse(createdAt));
    return {
      id: String(id),
      finished: status === "completed",
      createdAt,
      pulls: pulls?.map(({ number }) => number) ?? [],
    };
  });
}

export function workflowRuns(api: Api, graph: Graph): ForgeExtras["runs"] {
  return {
    list: (workflow) => listRuns(api, graph, workflow),
    async delete(id) {
      await api
        .rest("DELETE /actions/runs/{id}", { id }, ["delete workflow runs", "actions: write"])
        .catch(except(404));
    },
  };
}
