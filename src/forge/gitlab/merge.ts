import type { ActionOf } from "../../model/actions.ts";
import { ForgeError } from "../../model/errors.ts";
import type { Pull } from "../../model/pull.ts";
import type { Outcome } from "../forge.ts";
import { hasStatus } from "./api.ts";
import type { Client } from "./client.ts";
import { isBeingChecked, reasonOf } from "./readiness.ts";
import type { MergeRequest, Project } from "./schemas.ts";

type Merge = ActionOf<"merge">;

const moved = (): ForgeError =>
  new ForgeError("The merge request changed after it was judged, so it was not merged; run again.", 409);

/** The project decides how history looks. A request can only choose whether to squash, and not always that. */
function termsOf(project: Project, method: Merge["method"]): { squash: boolean; remark?: string } {
  const squash = project.squash_option === "always" || (method === "squash" && project.squash_option !== "never");
  const actual = squash ? "squash" : project.merge_method === "ff" ? "rebase" : "merge";
  const how = { squash: "squashed", rebase: "fast-forwarded", merge: "merged with a merge commit" }[actual];
  return { squash, remark: actual === method ? undefined : `${how}, as the project's settings demand` };
}

export async function merge(client: Client, pull: Pull, { commit, method }: Merge): Promise<Outcome> {
  const { api } = client;
  const isDone = (request: MergeRequest): boolean => request.state === "merged" && request.sha === commit;
  // A pipeline takes a moment to notice that the gate has turned green.
  const [project, request] = await Promise.all([
    client.project(),
    client.poll(
      () => client.mergeRequest(pull.number),
      (fresh) => fresh.sha !== commit || !(isBeingChecked(fresh) || fresh.detailed_merge_status === "ci_still_running"),
    ),
  ]);
  if (isDone(request)) return { remark: "it was merged already" };
  if (request.sha !== commit || request.target_branch !== pull.base.branch) throw moved();

  const { squash, remark } = termsOf(project, method);
  const train = project.merge_trains_enabled && project.merge_pipelines_enabled;
  try {
    if (train)
      await api.write("POST", `${api.project}/merge_trains/merge_requests/${pull.number}`, { sha: commit, squash });
    else await api.write("PUT", `${client.pullPath(pull.number)}/merge`, { sha: commit, squash });
    return { remark: [train && "added to the merge train", remark].filter(Boolean).join("; ") || undefined };
  } catch (error) {
    if (!hasStatus(error, 400, 401, 405, 406, 409, 422)) throw error;
    // This read fails too if the token is bad, which tells that 401 from a refusal.
    const now = await client.mergeRequest(pull.number);
    if (isDone(now)) return { remark: "it was merged already" };
    if (now.sha !== commit) throw moved();
    if (train && now.merge_when_pipeline_succeeds) return { remark: "it is on the merge train already" };
    if (hasStatus(error, 401))
      throw new ForgeError(
        `GitLab does not let this token merge into ${pull.base.branch}; add its account to "Allowed to merge" for that branch.`,
        403,
      );
    if (now.detailed_merge_status === "mergeable") throw error;
    throw new ForgeError(`GitLab would not merge it: ${reasonOf(now)}; the next run tries again.`, 405);
  }
}
