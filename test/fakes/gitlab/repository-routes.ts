import { FOLDER } from "../git-store.ts";
import { PROJECT_ID } from "./extra.ts";
import { type GitLabStatus, jobsOf } from "./pipelines.ts";
import { Answer, type Call, notFound, paged, type Routes, refuse, required } from "./routing.ts";

const commitOf = ({ world }: Call, name = "HEAD") => world.git.resolve(name) ?? notFound("Commit");
const pipelinesAt = (call: Call, sha: string) =>
  call.world.pipelinesAt(sha).filter(({ projectId }) => projectId === PROJECT_ID);

function postStatus(call: Call) {
  const { world, show, at, params } = call;
  required(call, "state");
  const { state, name = params.context ?? "default", description = "", ref, pipeline_id: id } = params;
  if (!["pending", "running", "success", "failed", "canceled"].includes(state))
    throw new Answer(400, { error: "state does not have a valid value" });
  if (description.length > 255) refuse(400, "description is too long");
  const sha = commitOf(call, at.sha);
  const matching = pipelinesAt(call, sha).findLast(
    (one) => (ref ?? one.ref) === one.ref && Number(id ?? one.id) === one.id,
  );
  if (id && !matching) notFound("Pipeline for pipeline_id, sha and ref");
  const branch =
    ref ?? [...world.git.refs].find(([key, tip]) => tip === sha && key.startsWith("refs/heads/"))?.[0].slice(11);
  // The trap: a pipeline that holds nothing but this status, and may become the merge request's.
  const pipeline =
    matching ??
    world.addPipeline({
      kind: "external",
      projectId: PROJECT_ID,
      sha,
      head: sha,
      ref: branch ?? notFound("References for commit"),
    });
  const open = jobsOf(world, pipeline).find(
    (job) => job.name === name && job.author === world.self && ["pending", "running"].includes(job.status),
  );
  if (open && (state === "pending" || state === open.status))
    refuse(400, `Cannot transition status via :enqueue from :${open.status}`);
  const plain = { running: "pending", failed: "failure", canceled: "error" }[state as string] ?? state;
  const status: GitLabStatus = world.setStatus(pipeline.head, {
    context: name,
    state: plain,
    description,
    creator: world.self,
  });
  Object.assign(status, { pipeline: pipeline.id, word: state });
  return show.job(pipeline, jobsOf(world, pipeline).find((job) => job.name === name)!);
}

export const REPOSITORY_ROUTES: Routes = {
  "GET /projects/{id}": ({ show }) => show.project(),
  "GET /projects/{id}/repository/branches/{branch}": ({ world, show, at: { branch = "" } }) => ({
    name: branch,
    protected: branch === world.defaultBranch || world.settings.protectedBranches.includes(branch),
    commit: show.commit(world.git.refs.get(`refs/heads/${branch}`) ?? notFound("Branch")),
  }),
  "GET /projects/{id}/repository/blobs/{sha}/raw": ({ world, at }) =>
    new Answer(200, world.git.read(at.sha!), { "content-type": "text/plain" }),
  "GET /projects/{id}/repository/tree": (call) => {
    const { git } = call.world;
    const entries = [...git.walk(git.commit(commitOf(call, call.params.ref)).tree)];
    const listed = entries.filter(({ path }) => call.params.recursive === "true" || !path.includes("/"));
    return paged(call, listed, ({ path, mode, oid }) => ({
      id: oid,
      name: path.split("/").at(-1),
      type: { [FOLDER]: "tree", "160000": "commit" }[mode] ?? "blob",
      path,
      mode: mode.padStart(6, "0"),
    }));
  },
  "GET /projects/{id}/repository/commits/{sha}": (call) => call.show.commit(commitOf(call, call.at.sha)),
  "GET /projects/{id}/repository/commits/{sha}/statuses": (call) => {
    const { world, show, at, params } = call;
    const id = world.settings.legacy ? undefined : params.pipeline_id;
    const jobs = pipelinesAt(call, commitOf(call, at.sha))
      .filter((pipeline) => Number(id ?? pipeline.id) === pipeline.id && (params.ref ?? pipeline.ref) === pipeline.ref)
      .flatMap((pipeline) => jobsOf(world, pipeline).map((job) => show.job(pipeline, job)));
    return paged(
      call,
      jobs.filter(({ name }) => (params.name ?? name) === name),
    );
  },
  "POST /projects/{id}/statuses/{sha}": postStatus,
};
