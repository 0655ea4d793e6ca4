import type { FakePull, FakeReview, MergeMethod } from "../types.ts";
import { type Hub, Refusal } from "./hub.ts";
import { found, ok, paged, pullOf, type Routes, user } from "./route.ts";

export const MAX_FILES = 3000;
export const REVIEW_STATES = {
  approved: "APPROVED",
  "changes-requested": "CHANGES_REQUESTED",
  commented: "COMMENTED",
  dismissed: "DISMISSED",
  pending: "PENDING",
};
const VERDICTS = { APPROVE: "approved", REQUEST_CHANGES: "changes-requested", COMMENT: "commented" } as const;
const NOT_COLLABORATOR =
  "Reviews may only be requested from collaborators. One or more of the users or teams you specified is not a collaborator of the repository.";

const users = (pull: FakePull) => pull.requested.filter((name) => !name.includes("/")).map(user);
const teams = (pull: FakePull) =>
  pull.requested.filter((name) => name.includes("/")).map((name) => ({ slug: name.split("/")[1] }));

function pullBody(hub: Hub, pull: FakePull) {
  return {
    ...{ number: pull.number, title: pull.title, body: pull.body, draft: pull.draft, user: user(pull.author) },
    state: pull.state === "open" ? "open" : "closed",
    html_url: `${hub.url}/${hub.repository}/pull/${pull.number}`,
    head: { ref: pull.branch, sha: pull.head },
    base: { ref: pull.base, sha: hub.baseOf(pull) },
    requested_reviewers: users(pull),
    requested_teams: teams(pull),
  };
}

const reviewBody = ({ id, author, body, state, commit, at }: FakeReview) => ({
  id,
  user: user(author),
  body,
  state: REVIEW_STATES[state],
  commit_id: commit,
  submitted_at: at,
});

const namesIn = (hub: Hub, { reviewers = [], team_reviewers = [] }: Record<string, string[]>) => [
  ...reviewers,
  ...team_reviewers.map((slug) => `${hub.owner}/${slug}`),
];

function checkReviewer(hub: Hub, pull: FakePull, name: string): void {
  if (name.toLowerCase() === pull.author.toLowerCase())
    throw new Refusal(422, "Review cannot be requested from pull request author.");
  if (name.includes("/") && !hub.may("members"))
    throw new Refusal(422, "Validation Failed: Could not resolve to a node with the global id.");
  if (name.includes("/") ? hub.team(name)?.access === "none" : !hub.isCollaborator(name))
    throw new Refusal(422, NOT_COLLABORATOR);
}

function mayActForPeople(hub: Hub, message: string, status: number): void {
  if (hub.settings.tokenKind === "job" && !hub.settings.actionsMayApprove) throw new Refusal(status, message);
}

export function checkMergeable(hub: Hub, pull: FakePull, sha: string | undefined): void {
  hub.need("contents", "write");
  if (sha && sha !== pull.head) throw new Refusal(409, "Head branch was modified. Review and try the merge again.");
  if (pull.state !== "open" || !["CLEAN", "UNSTABLE"].includes(hub.mergeState(pull)))
    throw new Refusal(405, "Pull Request is not mergeable");
}

export const pullRoutes: Routes = {
  "GET /pulls": (call) => {
    const { hub, query } = call;
    hub.need("pull-requests");
    const pulls = hub
      .pulls()
      .filter(({ state }) => query.state === "all" || (state === "open") === (query.state !== "closed"));
    return paged(call, query.direction === "asc" ? pulls : pulls.reverse(), (page) =>
      page.map((pull) => pullBody(hub, pull)),
    );
  },

  "POST /pulls": ({ hub, body: { head, base, title, body = "" } }) => {
    hub.need("pull-requests", "write");
    mayActForPeople(hub, "GitHub Actions is not permitted to create or approve pull requests.", 403);
    if (!hub.git.resolve(head) || !hub.git.resolve(base)) throw new Refusal(422, "Validation Failed");
    if (hub.pulls().some((pull) => pull.state === "open" && !pull.fork && pull.branch === head && pull.base === base))
      throw new Refusal(422, `A pull request already exists for ${hub.owner}:${head}.`);
    return ok(pullBody(hub, hub.pull(hub.openPull({ author: hub.self, branch: head, base, title, body }))), 201);
  },

  "GET /pulls/{pull_number}/files": (call) => {
    const { hub } = call;
    const pull = pullOf(call, "read");
    return paged(call, hub.filesOf(pull).slice(0, MAX_FILES), (page) =>
      page.map(({ path, previousPath, status, additions, deletions, before, after }) => ({
        ...{ sha: (after ?? before)!.oid, filename: path, previous_filename: previousPath, additions, deletions },
        status: status === "deleted" ? "removed" : status,
        changes: additions + deletions,
        contents_url: `${hub.url}/repos/${hub.repository}/contents/${encodeURIComponent(path)}?ref=${after ? pull.head : hub.baseOf(pull)}`,
      })),
    );
  },

  "GET /pulls/{pull_number}/requested_reviewers": (call) =>
    ok({ users: users(pullOf(call, "read")), teams: teams(pullOf(call, "read")) }),

  "POST /pulls/{pull_number}/requested_reviewers": (call) => {
    const { hub, body } = call;
    const pull = pullOf(call, "write");
    if (body.reviewers?.length > 15) throw new Refusal(422, "Only 15 reviewers can be requested at once.");
    const names = namesIn(hub, body).filter((name) => !hub.settings.dropped.includes(name));
    for (const name of names) checkReviewer(hub, pull, name);
    for (const name of names.filter((name) => !name.includes("/") || hub.team(name))) {
      hub.request(pull.number, name, { by: hub.self });
      const member = hub.team(name)?.members.find((login) => login !== pull.author && !hub.person(login).busy);
      if (!member || !hub.settings.delegating.includes(name)) continue;
      hub.unrequest(pull.number, name, { by: hub.self });
      hub.request(pull.number, member, { by: hub.self });
    }
    return ok(pullBody(hub, pull), 201);
  },

  "DELETE /pulls/{pull_number}/requested_reviewers": (call) => {
    const pull = pullOf(call, "write");
    for (const name of namesIn(call.hub, call.body)) call.hub.unrequest(pull.number, name, { by: call.hub.self });
    return ok(pullBody(call.hub, pull));
  },

  "POST /pulls/{pull_number}/reviews": (call) => {
    const {
      hub,
      body: { event, body = "", commit_id: commit },
    } = call;
    const pull = pullOf(call, "write");
    if (event === "APPROVE") mayActForPeople(hub, "GitHub Actions is not permitted to approve pull requests.", 422);
    if (event && event !== "COMMENT" && pull.author === hub.self)
      throw new Refusal(422, "Can not approve your own pull request");
    if (commit && !hub.git.resolve(commit)) throw new Refusal(422, "The commitOID is not part of the pull request");
    return ok(
      reviewBody(hub.review(pull.number, hub.self, VERDICTS[event as "APPROVE"] ?? "pending", { body, commit })),
    );
  },

  "PUT /pulls/{pull_number}/reviews/{review_id}/dismissals": (call) => {
    const { hub, path } = call;
    const pull = pullOf(call, "write");
    const review = found(pull.reviews.find(({ id }) => id === Number(path.review_id)));
    if (hub.rules(pull.base).restrictDismissal)
      throw new Refusal(403, "Branch protections do not permit dismissing this review.");
    if (!["approved", "changes-requested"].includes(review.state))
      throw new Refusal(422, `Can not dismiss a ${review.state} pull request review`);
    hub.dismiss(pull.number, review.id, { by: hub.self });
    return ok(reviewBody(review));
  },

  "PUT /pulls/{pull_number}/merge": (call) => {
    const { hub, body = {} } = call;
    const pull = pullOf(call, "read");
    checkMergeable(hub, pull, body.sha);
    if (hub.rules(pull.base).queue) throw new Refusal(405, "Changes must be made through the merge queue");
    if (hub.stackOf(pull)) throw new Refusal(405, "Stacked pull requests must be merged asynchronously");
    return ok({ merged: true, sha: hub.merge(pull.number, body.merge_method, { by: hub.self }) });
  },

  "PUT /pulls/{pull_number}/merge-async": (call) => {
    const { hub, body = {} } = call;
    const pull = pullOf(call, "read");
    checkMergeable(hub, pull, body.sha);
    const stack = hub.stackOf(pull) ?? [pull];
    const trunk = stack[0]!.base;
    for (const each of stack.slice(0, stack.indexOf(pull) + 1).filter(({ state }) => state === "open")) {
      each.base = trunk;
      if (hub.rules(trunk).queue) hub.queue.push(each.number);
      else hub.merge(each.number, body.merge_method as MergeMethod, { by: hub.self });
    }
    const details = {
      message: "Accepted",
      uuid: `merge-${pull.number}`,
      merge_method: body.merge_method ?? "default",
      merge_action: "default",
      expected_head_sha: pull.head,
    };
    return ok({ status: "pending", details }, 202);
  },

  "GET /pulls/{pull_number}/merge-async/{uuid}": (call) => {
    const { merged } = pullOf(call, "read");
    return ok({ status: merged ? "merged" : "enqueued", details: { message: "Done", sha: merged?.commit } });
  },
};
