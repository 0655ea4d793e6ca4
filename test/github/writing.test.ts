import { expect, test } from "vitest";
import type { ForgeAction } from "../../src/forge/forge.ts";
import { writeMarker } from "../../src/model/markers.ts";
import type { GitHubOptions } from "../fakes/github/index.ts";
import { client, github } from "./support.ts";

async function opened(options: GitHubOptions = {}) {
  const hub = await github(options);
  const forge = client(hub);
  const pull = await forge.pull(hub.openPull({ labels: ["size/S #1"] }));
  return {
    hub,
    pull,
    commit: pull.head.commit,
    state: () => hub.state(1),
    act: (action: ForgeAction) => forge.perform(pull, action),
  };
}

test("bad names are reported and the good ones are asked, fifteen at a time", async () => {
  const teams = { "acme/web": ["x"], "acme/auto": ["di"] };
  const { act, state } = await opened({
    people: { eve: { access: "none" } },
    dropped: ["ghost"],
    teams,
    delegating: ["acme/auto"],
  });
  const crowd = Array.from({ length: 20 }, (_, index) => `p${index}`);
  const bad = ["eve", "cy", "ghost", "acme/gone", "other/web"];
  expect(await act({ type: "request-review", reviewers: [...bad, "acme/auto", ...crowd] })).toEqual({ refused: bad });
  expect(state().requested).toEqual([...crowd, "di"].sort());
  await act({ type: "request-review", reviewers: ["acme/web"] });
  await act({ type: "unrequest-review", reviewers: crowd });
  expect(state().requested).toEqual(["acme/web", "di"]);
});

test("a workflow's token has teams refused, and is told which setting lets it approve", async () => {
  const { act, hub, commit, state } = await opened({ tokenKind: "job", teams: { "acme/web": ["bo"] } });
  expect(await act({ type: "request-review", reviewers: ["acme/web", "ana"] })).toEqual({ refused: ["acme/web"] });
  const approve = () => act({ type: "approve", commit, body: "Fine" });
  await expect(approve()).rejects.toMatchObject({
    status: 422,
    message: expect.stringContaining("Allow GitHub Actions to create and approve"),
  });
  hub.settings.actionsMayApprove = true;
  hub.push(1, { later: "" });
  await approve();
  expect(hub.pull(1).reviews).toMatchObject([{ state: "approved", commit }]);
  expect(state().requested).toEqual(["ana"]);
});

test("assignees that GitHub drops are reported, and labels of any spelling come and go", async () => {
  const { act, state } = await opened({ people: { eve: { access: "none" } } });
  expect(await act({ type: "assign", users: ["ana", "eve", "bo"] })).toEqual({ refused: ["eve"] });
  await act({ type: "unassign", users: ["bo"] });
  await act({ type: "add-labels", labels: ["risk: low"] });
  await act({ type: "remove-labels", labels: ["size/S #1", "never there"] });
  expect(state()).toMatchObject({ assignees: ["ana"], labels: ["risk: low"] });
});

test("comments added at once settle on the oldest, and one that was deleted is written again", async () => {
  const { act, hub, state } = await opened();
  const body = (words: string) => `${words} ${writeMarker("comment")}`;
  hub.comment(1, "ana", body("quoted"));
  hub.comment(1, hub.self, `conflict ${writeMarker("backport")}`);
  await Promise.all(["one", "two"].map((words) => act({ type: "comment", body: body(words) })));
  expect(state().comments).toHaveLength(3);
  const id = String(hub.pull(1).comments[2]!.id);
  await act({ type: "delete-comment", id });
  await act({ type: "delete-comment", id });
  await act({ type: "comment", id, body: body("again") });
  expect(state().comments.slice(2)).toEqual([{ author: hub.self, body: body("again") }]);
});

test("an objection is lifted by dismissal, or else by an approval", async () => {
  const { act, hub, commit, state } = await opened();
  const objection = async () => {
    await act({ type: "withdraw-approval", how: "request-changes", reviews: [], commit, body: "No" });
    return { type: "lift-objection", reviews: [String(hub.pull(1).reviews.at(-1)!.id)], commit, body: "Yes" } as const;
  };
  const first = await objection();
  await act(first);
  await act(first);
  hub.settings.protection.main = { restrictDismissal: true };
  const second = await objection();
  await expect(act({ ...second, type: "withdraw-approval", how: "dismiss" })).rejects.toMatchObject({
    status: 403,
    message: expect.stringContaining("Restrict who can dismiss"),
  });
  await act(second);
  expect(state().reviews.map(({ state, body }) => `${state} ${body}`)).toEqual([
    "dismissed No",
    "changes-requested No",
    "approved Yes",
  ]);
});

test("each write names the permission that it lacks", async () => {
  const { act, commit } = await opened({
    permissions: { "pull-requests": "read", statuses: "read", contents: "read" },
  });
  const cases: [ForgeAction, string][] = [
    [{ type: "request-review", reviewers: ["ana"] }, "pull-requests"],
    [{ type: "comment", body: "Hello" }, "pull-requests"],
    [{ type: "approve", commit, body: "Fine" }, "pull-requests"],
    [{ type: "set-status", commit, state: "success", description: "" }, "statuses"],
    [{ type: "merge", commit, method: "merge" }, "contents"],
  ];
  for (const [action, scope] of cases)
    await expect(act(action)).rejects.toMatchObject({
      status: 403,
      message: expect.stringContaining(`\`${scope}: write\``),
    });
});
