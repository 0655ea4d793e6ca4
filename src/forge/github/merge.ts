import type { ActionOf } from "../../model/actions.ts";
import { ForgeError } from "../../model/errors.ts";
import type { Subject } from "../../model/pull.ts";
import type { Outcome } from "../forge.ts";
import type { Api } from "./api.ts";
import { type Graph, literal, newer, nodesOf, type Page } from "./graphql.ts";
import { READ_PULLS } from "./lists.ts";
import type { Need } from "./refusals.ts";

const NEED: Need = ["merge", "contents: write"];
const POLL_MS = [200, 1000, 2000, 4000];

interface MergeNode {
  readonly id: string;
  readonly headRefOid: string;
  readonly baseRefName: string;
  readonly isMergeQueueEnabled?: boolean;
  readonly stack?: {
    readonly baseRefName: string;
    readonly entries: Page<{
      readonly position: number;
      readonly pullRequest: { readonly number: number; readonly state: string } | null;
    }>;
  } | null;
}

interface Progress {
  readonly status: "pending" | "merged" | "enqueued" | "failed";
  readonly details: { readonly uuid?: string; readonly message?: string };
}

function isLowestOpen({ stack, baseRefName }: MergeNode, number: number): boolean {
  const open = nodesOf(stack?.entries).filter(({ pullRequest }) => !pullRequest || pullRequest.state === "OPEN");
  return (
    stack?.baseRefName === baseRefName &&
    open.sort((a, b) => a.position - b.position)[0]?.pullRequest?.number === number
  );
}

/** The only way to merge a member of one of GitHub's own stacks. It takes everything below along. */
async function mergeInStack(
  api: Api,
  number: number,
  { commit, method }: ActionOf<"merge">,
  queued: boolean,
): Promise<Outcome> {
  let progress = await api.rest<Progress>(
    "PUT /pulls/{number}/merge-async",
    { number, sha: commit, ...(!queued && { merge_method: method }) },
    NEED,
  );
  const { uuid } = progress.details;
  for (const pause of POLL_MS) {
    if (progress.status !== "pending") break;
    await new Promise((done) => setTimeout(done, pause));
    progress = await api.rest<Progress>("GET /pulls/{number}/merge-async/{uuid}", { number, uuid }, NEED);
  }
  if (progress.status === "failed")
    throw new ForgeError(`GitHub failed to merge: ${api.http.quote(progress.details.message ?? "")}`);
  return {
    remark: { pending: "GitHub is still merging it", enqueued: "added to the merge queue", merged: undefined }[
      progress.status
    ],
  };
}

export async function merge(api: Api, graph: Graph, subject: Subject, action: ActionOf<"merge">): Promise<Outcome> {
  const { number } = subject;
  const {
    repository: { pullRequest: now },
  } = await graph.ask<{ pullRequest: MergeNode }>(
    `pullRequest(number: ${number}) { id headRefOid baseRefName ${newer("isMergeQueueEnabled")}
      ${newer("stack { baseRefName entries(first: 100) { nodes { position pullRequest { number state } } } }")} }`,
    { need: READ_PULLS },
  );
  // The commit is pinned below, but no request can pin the base.
  if (subject.kind !== "pull" || now.headRefOid !== action.commit || now.baseRefName !== subject.base.branch)
    throw new ForgeError("The pull request changed after it was judged, so it was not merged.", 409);
  if (subject.trunk || (now.stack && !isLowestOpen(now, number)))
    throw new ForgeError("The pull request is stacked on another, which has to be merged first.", 409);
  if (now.stack) return mergeInStack(api, number, action, now.isMergeQueueEnabled === true);
  if (now.isMergeQueueEnabled) {
    const input = `pullRequestId: ${literal(now.id)}, expectedHeadOid: ${literal(action.commit)}`;
    await graph.mutate(`enqueuePullRequest(input: { ${input} }) { clientMutationId }`, NEED);
    return { remark: "added to the merge queue" };
  }
  await api.rest("PUT /pulls/{number}/merge", { number, sha: action.commit, merge_method: action.method }, NEED);
  return {};
}
