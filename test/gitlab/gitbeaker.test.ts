import { Gitlab } from "@gitbeaker/rest";
import { expect, test } from "vitest";
import type { GitLabOptions } from "../fakes/gitlab/index.ts";
import { gitlab } from "./support.ts";

async function beaker(options: GitLabOptions = {}) {
  const { fake } = await gitlab({ repository: "acme/retail/shop", ...options });
  return { fake, project: fake.repository, api: new Gitlab({ host: fake.server.url, token: fake.token }) };
}
const statusOf = (request: Promise<unknown>) => request.then(String, (error) => error.cause.response.status);

test("somebody else's client can take a merge request from opened to merged", async () => {
  const { fake, project, api } = await beaker({ maxPageSize: 2, teams: { "acme/web": ["ana", "bo", "di"] } });
  const sha = fake.advance({ "a.md": "1\n", "b.md": "2\n", "c.md": "3\n" }, { branch: "feature/x" });
  expect((await api.Branches.show(project, "feature/x")).commit.id).toBe(sha);
  const { iid } = await api.MergeRequests.create(project, "feature/x", "main", "Three files");
  expect((await api.MergeRequests.allDiffs(project, iid)).map((diff) => diff.new_path)).toEqual([
    "a.md",
    "b.md",
    "c.md",
  ]);
  expect((await api.MergeRequests.allDiffVersions(project, iid))[0]!.head_commit_sha).toBe(sha);

  const members = await api.GroupMembers.all("acme/web");
  await api.MergeRequests.edit(project, iid, { reviewerIds: members.map(({ id }) => id), addLabels: "a,b" });
  expect(fake.state(iid)).toMatchObject({ requested: ["ana", "bo", "di"], labels: ["a", "b"] });

  const note = await api.MergeRequestNotes.create(project, iid, "Hello");
  await api.MergeRequestNotes.edit(project, iid, note.id, { body: "Edited\n/label ~c" });
  const notes = await api.MergeRequestNotes.all(project, iid);
  expect(notes.map(({ body, system }) => system || body)).toEqual(["Edited", true, true, true]);
  await api.MergeRequestNotes.remove(project, iid, note.id);

  expect(await statusOf(api.MergeRequestApprovals.approve(project, iid, { sha: fake.tip() }))).toBe(409);
  const approvals = await api.MergeRequestApprovals.approve(project, iid, { sha });
  expect(approvals.approved_by).toMatchObject([{ user: { id: (await api.Users.showCurrentUser()).id } }]);
  expect(await statusOf(api.MergeRequestApprovals.approve(project, iid))).toBe(401);

  expect(await api.MergeRequests.merge(project, iid, { sha, squash: true })).toMatchObject({
    state: "merged",
    squash_commit_sha: fake.tip(),
  });
  expect(fake.state(iid)).toMatchObject({ comments: [], labels: ["a", "b", "c"] });
});

test("and falls into the traps that usher must avoid", async () => {
  const { fake, project, api } = await beaker({ tier: "free", pipelines: "none", pipelinesMustSucceed: true });
  const pull = fake.openPull();
  fake.request(pull, "di");
  await api.MergeRequests.edit(project, pull, { reviewerIds: [fake.idOf("ana"), fake.idOf("bo")] });
  expect(fake.state(pull).requested).toEqual(["ana"]);

  const { head } = fake.pull(pull);
  expect((await api.MergeRequests.show(project, pull)).detailed_merge_status).toBe("ci_must_pass");
  await api.Commits.editStatus(project, head, "pending", { name: "gate" });
  expect(await statusOf(api.Commits.editStatus(project, head, "pending", { name: "gate" }))).toBe(400);
  await api.Commits.editStatus(project, head, "success", { name: "gate" });
  expect((await api.MergeRequests.show(project, pull)).detailed_merge_status).toBe("mergeable");
});
