import { type Entry, FOLDER } from "../git-store.ts";
import { type FakeRun, Refusal } from "./hub.ts";
import { found, ok, paged, type Routes, user } from "./route.ts";

const MAX_RUNS = 1000;
const MAX_STATUSES = 1000;

export const typeOf = ({ mode }: Entry) => (mode === FOLDER ? "tree" : mode === "160000" ? "commit" : "blob");
const fileOf = (workflow: string) => `${workflow.toLowerCase().replaceAll(" ", "-")}.yml`;

function isInRange(at: string, range = ""): boolean {
  const [from = "", to = "9"] = range.replace(">=", "").split("..");
  return at >= from && at <= to;
}

export const repositoryRoutes: Routes = {
  "GET /git/trees/{tree_sha}": ({ hub, path, query }) => {
    hub.need("contents");
    const commit = hub.git.resolve(path.tree_sha!);
    const tree = commit ? hub.git.commit(commit).tree : found(/^[0-9a-f]{40}$/.exec(path.tree_sha!)?.[0]);
    const entries = query.recursive
      ? [...hub.git.walk(tree)]
      : [...hub.git.entries(tree)].map(([path, entry]) => ({ ...entry, path }));
    const shown = query.recursive ? entries.slice(0, hub.settings.treeLimit) : entries;
    const rows = shown.map((entry) => ({
      path: entry.path,
      mode: entry.mode.padStart(6, "0"),
      type: typeOf(entry),
      sha: entry.oid,
    }));
    return ok({ sha: commit ?? tree, truncated: shown.length < entries.length, tree: rows });
  },

  "GET /git/blobs/{file_sha}": ({ hub, path: { file_sha: sha } }) => {
    hub.need("contents");
    const bytes = hub.git.read(sha!);
    return ok({
      sha,
      size: bytes.length,
      encoding: "base64",
      content: bytes.toString("base64").replace(/.{60}/g, "$&\n"),
    });
  },

  "GET /contents/{path}": ({ hub, path: { path }, query }) => {
    hub.need("contents");
    const { oid } = found(hub.git.entry(found(hub.git.resolve(query.ref ?? "HEAD")), path!));
    return ok({ type: "file", path, sha: oid, encoding: "base64", content: hub.git.read(oid).toString("base64") });
  },

  "GET /collaborators/{username}/permission": ({ hub, path: { username } }) => {
    const { exists, access } = hub.person(username!);
    if (!exists) throw new Refusal(404, `${username} is not a user`);
    return ok({ permission: access, role_name: access, user: user(username!) });
  },

  "POST /statuses/{sha}": ({ hub, path, body: { state, description = "", context = "default" } }) => {
    hub.need("statuses", "write");
    const commit = hub.git.resolve(path.sha!);
    if (!commit) throw new Refusal(422, `No commit found for SHA: ${path.sha}`);
    if (description.length > 140) throw new Refusal(422, "Description is too long (maximum is 140 characters)");
    if ((hub.data.statuses.get(commit)?.filter((status) => status.context === context).length ?? 0) >= MAX_STATUSES)
      throw new Refusal(422, "This SHA and context has reached the maximum number of statuses.");
    hub.setStatus(commit, { state, description, context, creator: hub.self });
    return ok({ state, description, context, creator: user(hub.self) }, 201);
  },

  "GET /activity": (call) => {
    const { hub, path, query } = call;
    hub.need("contents");
    found(hub.settings.activity || undefined);
    const pulls = hub
      .pulls()
      .filter(
        (pull) =>
          hub.headRepository(pull) === `${path.owner}/${path.repo}` && `refs/heads/${pull.branch}` === query.ref,
      );
    const pushes = pulls
      .flatMap(({ events }) => events.filter(({ type }) => type.endsWith("pushed")))
      .sort((a, b) => b.id - a.id);
    return paged(call, pushes, (page) =>
      page.map(({ id, type, before, after, at, actor }) => ({
        ...{ id, before: before ?? "0".repeat(40), after, ref: query.ref, timestamp: at, actor: user(actor) },
        activity_type: !before ? "branch_creation" : type === "pushed" ? "push" : "force_push",
      })),
    );
  },

  "GET /actions/workflows": (call) => {
    call.hub.need("actions");
    const all = call.hub.workflows.map((name, index) => ({
      id: index + 1,
      name,
      path: `.github/workflows/${fileOf(name)}`,
    }));
    return paged(call, all, (workflows) => ({ total_count: all.length, workflows }));
  },

  "GET /actions/workflows/{workflow_id}/runs": (call) => {
    const { hub, path, query } = call;
    hub.need("actions");
    const name = found(
      hub.workflows.find((name, index) => [String(index + 1), fileOf(name)].includes(path.workflow_id!)),
    );
    const runs = hub.runs.filter(
      ({ workflow, event, at }) =>
        workflow === name && event === (query.event ?? event) && isInRange(at, query.created),
    );
    const shape = ({ id, event, finished, pull, at }: FakeRun) => ({
      ...{ id, name, event, created_at: at, status: finished ? "completed" : "in_progress" },
      head_branch: hub.pull(pull).branch,
      head_repository: { full_name: hub.headRepository(hub.pull(pull)) },
    });
    return paged(call, runs.toReversed().slice(0, MAX_RUNS), (page) => ({
      total_count: runs.length,
      workflow_runs: page.map(shape),
    }));
  },

  "DELETE /actions/runs/{run_id}": ({ hub, path }) => {
    hub.need("actions", "write");
    const run = found(hub.runs.find(({ id }) => id === Number(path.run_id)));
    if (!run.finished) throw new Refusal(403, "Could not delete the workflow run");
    hub.runs.splice(hub.runs.indexOf(run), 1);
    return { status: 204 };
  },
};
