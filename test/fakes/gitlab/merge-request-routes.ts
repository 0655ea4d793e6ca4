import { closedIssues } from "../../../src/forge/closing.ts";
import { mergeBase } from "../git-graph.ts";
import type { FakePull } from "../types.ts";
import { stamp, stateWord } from "./entities.ts";
import { recordMentions, takeText } from "./notes.ts";
import { mergeStatus } from "./pipelines.ts";
import { Answer, type Call, notFound, paged, type Routes, refuse, required } from "./routing.ts";
import { threadOf } from "./thread-routes.ts";

const ALL = "/projects/{id}/merge_requests";
const ONE = `${ALL}/{iid}`;

const pullOf = (call: Call) => threadOf(call, "pull") as FakePull;

function checkSha({ params: { sha } }: Call, { head }: FakePull): void {
  if (sha && sha !== head) refuse(409, `SHA does not match HEAD of source branch: ${head}`);
}

function list(call: Call) {
  const { state = "all", source_branch: branch, updated_after: since, order_by: order, sort } = call.params;
  const time = (pull: FakePull) => Date.parse(order === "updated_at" ? pull.updatedAt : pull.createdAt);
  const pulls = call.world
    .pulls()
    .filter((pull) => ["all", stateWord(pull)].includes(state) && (branch ?? pull.branch) === pull.branch)
    .filter((pull) => !since || Date.parse(pull.updatedAt) >= Date.parse(since))
    .sort((a, b) => time(a) - time(b));
  return paged(call, sort === "asc" ? pulls : pulls.reverse(), (pull) => call.show.mergeRequest(pull));
}

function open(call: Call) {
  const { world, show, params } = call;
  required(call, "source_branch", "target_branch", "title");
  const { source_branch: branch, target_branch: base, title, description = "" } = params;
  if (!world.git.resolve(branch) || !world.git.resolve(base)) refuse(400, "A branch does not exist");
  if (title.length > 255) refuse(400, "Title is too long");
  const twin = world
    .pulls()
    .find((pull) => pull.state === "open" && !pull.fork && pull.branch === branch && pull.base === base);
  if (twin)
    throw new Answer(409, {
      message: [`Another open merge request already exists for this source branch: !${twin.number}`],
    });
  const pull = world.pull(world.openPull({ author: world.self, branch, base, title }));
  recordMentions(world, title);
  pull.body = takeText(world, pull.number, description);
  return show.fullMergeRequest(pull);
}

function mergeable(call: Call): FakePull {
  const pull = pullOf(call);
  if (!call.world.settings.mayMerge) refuse(401, "401 Unauthorized");
  if (mergeStatus(call.world, pull) !== "mergeable") refuse(405, "405 Method Not Allowed");
  checkSha(call, pull);
  return pull;
}

export const MERGE_REQUEST_ROUTES: Routes = {
  [`GET ${ALL}`]: list,
  [`POST ${ALL}`]: open,
  [`GET ${ONE}/diffs`]: (call) =>
    paged(call, call.world.filesOf(pullOf(call)).slice(0, call.world.settings.maxFiles), (file) =>
      call.show.diff(file),
    ),
  [`GET ${ONE}/commits`]: (call) =>
    paged(call, call.world.commitsOf(pullOf(call)).reverse(), (oid) => call.show.commit(oid)),
  [`GET ${ONE}/reviewers`]: (call) =>
    call.world.reviewersOf(pullOf(call).number).map(({ login, state, at }) => ({
      user: call.show.user(login),
      state,
      created_at: stamp(at),
    })),
  [`GET ${ONE}/versions`]: (call) => {
    const pull = pullOf(call);
    const versions = call.world.versionsOf(pull.number).toReversed();
    return paged(call, versions, (version) => {
      const { id, head, start, at } = version;
      const base = mergeBase(call.world.git, start, head);
      const pending = call.world.isSyncing(pull) && version === versions[0];
      const commits = { head_commit_sha: head, base_commit_sha: base, start_commit_sha: start };
      return { id, ...commits, created_at: stamp(at), state: "collected", patch_id_sha: pending ? null : base + head };
    });
  },
  [`GET ${ONE}/closes_issues`]: (call) => {
    const { world, show } = call;
    const pull = pullOf(call);
    const texts = [pull.body, ...world.commitsOf(pull).map((oid) => world.git.commit(oid).message)];
    const issues = closedIssues(texts).flatMap((number) => world.data.threads.get(number) ?? []);
    const outside = [...pull.body.matchAll(/Closes ([A-Z]+-\d+)/g)].map(([, id]) => ({
      id,
      title: `External Issue ${id}`,
    }));
    return paged(call, [
      ...issues.filter(({ kind }) => kind === "issue").map((issue) => show.issue(issue)),
      ...outside,
    ]);
  },
  [`GET ${ONE}/approvals`]: (call) => call.show.approvals(pullOf(call)),
  [`POST ${ONE}/approve`]: (call) => {
    const { world, show } = call;
    const pull = pullOf(call);
    checkSha(call, pull);
    if (!world.settings.mayApprove || world.approves(pull, world.self) || pull.state === "merged")
      refuse(401, "401 Unauthorized");
    world.review(pull.number, world.self);
    return show.approvals(pull);
  },
  [`POST ${ONE}/unapprove`]: (call) => {
    const { world, show } = call;
    const pull = pullOf(call);
    if (!world.approves(pull, world.self)) notFound();
    world.dismiss(pull.number, world.self, { by: world.self });
    return show.approvals(pull);
  },
  [`PUT ${ONE}/merge`]: (call) => {
    const { world, show, params } = call;
    const pull = mergeable(call);
    const { squash, mergeMethod } = world.settings;
    if (squash === "always" && !params.squash) refuse(422, "Branch cannot be merged");
    const method = params.squash && squash !== "never" ? "squash" : mergeMethod === "ff" ? "rebase" : "merge";
    world.merge(pull.number, method, { by: world.self });
    return show.fullMergeRequest(pull);
  },
  "POST /projects/{id}/merge_trains/merge_requests/{iid}": (call) => {
    const { world } = call;
    const pull = mergeable(call);
    if (!world.settings.mergeTrains || world.train.includes(pull.number)) refuse(400, "Failed to merge");
    world.train.push(pull.number);
    return world.train.map((iid) => ({ id: iid, merge_request: { iid }, status: "idle" }));
  },
};
