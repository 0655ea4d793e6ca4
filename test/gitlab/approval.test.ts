import { describe, expect, test } from "vitest";
import { approvalText } from "../../src/render/review-text.ts";
import type { GitLabOptions } from "../fakes/gitlab/index.ts";
import { gitlab, owned, QUIET } from "./support.ts";

async function harmless(options: GitLabOptions = {}, variables = {}) {
  const scene = await gitlab(
    { files: owned("/src/ @ana\n", `${QUIET}approve: { upTo: low }\n`), ...options },
    variables,
  );
  const { fake } = scene;
  const pull = fake.openPull({ files: { "README.md": "Words.\n" } });
  const { head } = fake.pull(pull);
  return {
    ...scene,
    pull,
    action: { type: "approve", commit: head, body: approvalText("risk", head) },
    approvers: () => fake.approvalsOf(fake.pull(pull)).map(({ author }) => author),
    notes: () => fake.thread(pull).comments.map(({ body }) => body.split(" at ")[0]),
  };
}

describe.each([
  ["a bot's token", "project_42_bot_1f", true],
  ["a person's token", "dee", false],
])("with %s", (_, self, bot) => {
  const options = { self, people: { [self]: { bot } } };

  test("usher approves once with a note, and takes it back with another", async () => {
    const { fake, pull, settle, read, approvers, notes } = await harmless(options);
    await settle(pull);
    expect([approvers(), notes()]).toEqual([[self], ["Approved"]]);
    fake.push(pull, { "src/a.md": "Owned.\n" });
    await settle(pull);
    expect([approvers(), notes()]).toEqual([[], ["Approved", "Approval withdrawn"]]);
    expect((await read(pull)).reviews).toMatchObject([
      { state: "dismissed", wasApproval: true, own: true, bot, body: expect.stringContaining("usher:approval") },
    ]);
  });

  test(`an approval of that account without a note ${bot ? "is withdrawn" : "is the person's own, and stays"}`, async () => {
    const { fake, pull, settle, approvers } = await harmless(options);
    fake.push(pull, { "src/a.md": "Owned.\n" });
    fake.review(pull, self);
    await settle(pull);
    expect(approvers()).toEqual(bot ? [] : [self]);
  });
});

test("a person's own approval after usher's was reset does not inherit its note", async () => {
  const { fake, pull, action, perform, read } = await harmless({ self: "dee", resetOnPush: true });
  await perform(pull, action);
  fake.push(pull, { "src/a.md": "Owned.\n" });
  fake.review(pull, "dee");
  expect((await read(pull)).reviews.at(-1)).toMatchObject({ state: "approved", body: "" });
});

test("someone else's note with the marker is not usher's", async () => {
  const { fake, pull, action, read } = await harmless({ self: "dee" });
  fake.comment(pull, "cy", action.body);
  fake.review(pull, "dee");
  expect(await read(pull)).toMatchObject({ reviews: [{ body: "" }], ownComments: [] });
});

test("a run that broke between the note and the approval is finished by the next", async () => {
  const { fake, pull, run, settle, approvers, notes } = await harmless();
  fake.server.hook = ({ path }) => (path.endsWith("/approve") ? "500" : undefined);
  expect([(await run(pull)).ok, approvers(), notes()]).toEqual([false, [], ["Approved"]]);
  fake.server.clear();
  await settle(pull);
  expect([approvers(), notes()]).toEqual([[fake.self], ["Approved"]]);
});

test("the approval is withdrawn even where no note can be written", async () => {
  const { fake, pull, action, perform, approvers } = await harmless();
  await perform(pull, action);
  fake.server.hook = ({ write, path }) => (write && path.endsWith("/notes") ? { status: 403, body: {} } : undefined);
  const outcome = await perform(pull, { type: "withdraw-approval", how: "dismiss", body: "Why." });
  expect([approvers(), outcome.remark]).toEqual([[], expect.stringContaining("could not be posted")]);
});

test("two approvals at once leave one note, and the 401 for the second is no failure", async () => {
  const { fake, pull, action, perform, approvers, notes, together } = await harmless();
  together("/notes");
  await Promise.all([perform(pull, action), perform(pull, action)]);
  expect(fake.server.requests.filter(({ status }) => status === 401)).toHaveLength(1);
  expect([approvers(), notes()]).toEqual([[fake.self], ["Approved"]]);
});

test("a real refusal is a 403 that says why, and leaves no note", async () => {
  const { pull, action, perform, notes } = await harmless({ mayApprove: false });
  await expect(perform(pull, action)).rejects.toMatchObject({
    status: 403,
    message: expect.stringContaining("Developer role"),
  });
  expect(notes()).toEqual([]);
});

test("a commit that was not judged is not approved", async () => {
  const { fake, pull, action, perform, approvers, notes } = await harmless();
  fake.push(pull, { "src/a.md": "Owned.\n" });
  await expect(perform(pull, action)).rejects.toMatchObject({ status: 409 });
  expect([approvers(), notes()]).toEqual([[], []]);
});

describe("GitLab's late reset after a push", () => {
  test("is waited out", async () => {
    const { fake, pull, action, perform, approvers, read } = await harmless({ resetOnPush: true, syncingLooks: 2 });
    await perform(pull, { ...action, commit: fake.push(pull, { "README.md": "More.\n" }) });
    for (const _ of [1, 2]) await read(pull);
    expect(approvers()).toEqual([fake.self]);
  });

  test("leaves the approval to the next run if it takes too long", async () => {
    const { fake, pull, action, perform, notes } = await harmless({ syncingLooks: 99 }, { USHER_TIMEOUT: "0.9" });
    const commit = fake.push(pull, { "README.md": "More.\n" });
    await expect(perform(pull, { ...action, commit })).rejects.toThrow("still working on the last push");
    expect(notes()).toEqual([]);
  });

  test("is not taken for a person's dismissal, unlike a reset by hand", async () => {
    const { fake, pull, run, settle, approvers } = await harmless();
    await run(pull);
    fake.resetApprovals(pull);
    await settle(pull);
    expect(approvers()).toEqual([fake.self]);
    fake.dismiss(pull, fake.self);
    await run(pull);
    expect(approvers()).toEqual([]);
  });
});
