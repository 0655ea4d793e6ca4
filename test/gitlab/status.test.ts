import { describe, expect, test } from "vitest";
import type { FakeGitLab, GitLabOptions } from "../fakes/gitlab/index.ts";
import { jobsOf, mergeStatus } from "../fakes/gitlab/pipelines.ts";
import { gitlab, owned, QUIET } from "./support.ts";

async function gated(options: GitLabOptions = {}, fork = false, policy = QUIET) {
  const scene = await gitlab({
    files: owned("[One]\n* @ana\n[Two]\n* @bo\n", policy),
    pipelinesMustSucceed: true,
    ...options,
  });
  const { fake } = scene;
  const pull = fake.openPull({ fork });
  return {
    ...scene,
    pull,
    approve: () => ["ana", "bo"].map((login) => fake.review(pull, login)),
    verdict: () => mergeStatus(fake, fake.pull(pull)),
  };
}

test.each(["branch", "merge-request", "merged-results"] as const)(
  "in a %s pipeline the gate blocks, is reworded, opens and closes again",
  async (pipelines) => {
    const { fake, pull, settle, verdict } = await gated({ pipelines });
    const pipeline = fake.headPipeline(fake.pull(pull));
    const after = async () => {
      await settle(pull);
      return [verdict(), fake.state(pull).status?.description];
    };
    expect(await after()).toEqual(["ci_still_running", "Needs @ana; @bo"]);
    fake.review(pull, "ana");
    expect(await after()).toEqual(["ci_still_running", "Needs @bo"]);
    fake.review(pull, "bo");
    expect(await after()).toEqual(["mergeable", "All required approvals are in"]);
    fake.dismiss(pull, "ana", { by: "ana" });
    expect(await after()).toEqual(["ci_still_running", "Needs @ana"]);
    expect(fake.headPipeline(fake.pull(pull))).toBe(pipeline);
  },
);

describe("a green gate never stands in for the project's pipeline", () => {
  const stories: [string, GitLabOptions, (fake: FakeGitLab, pull: number) => unknown, string][] = [
    ["where there is none", { pipelines: "none" }, () => {}, "no pipeline"],
    ["where it was skipped", { pipelines: "none" }, (fake, pull) => fake.startPipeline(pull, "skipped"), "runs no job"],
    [
      "where the CI file is invalid",
      { pipelines: "none", skippedPipelinesPass: true },
      (fake, pull) => fake.startPipeline(pull, "invalid"),
      "runs no job",
    ],
    ...(["branch", "merged-results"] as const).map((pipelines): (typeof stories)[number] => [
      `where the ${pipelines} pipeline is the last commit's`,
      { pipelines },
      (fake, pull) => [Object.assign(fake.settings, { pipelines: "none" }), fake.push(pull, { "a.md": "1\n" })],
      "no pipeline",
    ]),
  ];
  test.each(stories)("%s", async (_, options, story, remark) => {
    const { fake, pull, approve, settle, verdict } = await gated(options);
    story(fake, pull);
    approve();
    const { steps } = await settle(pull);
    expect(steps).toMatchObject([{ action: { state: "success" }, detail: expect.stringContaining(remark) }]);
    expect([verdict(), fake.state(pull).statuses]).toEqual(["ci_must_pass", {}]);
  });

  test("nor hides a job that failed", async () => {
    const { fake, pull, approve, settle, verdict } = await gated();
    fake.setCheck(pull, "test", "failure");
    approve();
    await settle(pull);
    expect([verdict(), fake.state(pull).status?.state]).toEqual(["ci_must_pass", "success"]);
  });
});

test("where a skipped pipeline passes, the gate holds it", async () => {
  const { fake, pull, approve, settle, verdict } = await gated({ pipelines: "none", skippedPipelinesPass: true });
  fake.startPipeline(pull, "skipped");
  await settle(pull);
  expect(verdict()).toBe("ci_still_running");
  approve();
  await settle(pull);
  expect(verdict()).toBe("mergeable");
});

test("a fork's pipeline is left alone, and one run in the project gets the gate", async () => {
  const { fake, pull, settle, verdict } = await gated({ forkPipelines: "fork" }, true);
  expect((await settle(pull)).steps).toContainEqual(
    expect.objectContaining({ detail: expect.stringContaining("in the fork") }),
  );
  fake.settings.forkPipelines = "parent";
  fake.startPipeline(pull);
  await settle(pull);
  expect(verdict()).toBe("ci_still_running");
});

test.each([false, true])("a new pipeline for the same commit gets the gate too (legacy %s)", async (legacy) => {
  const { fake, pull, settle } = await gated({ legacy });
  await settle(pull);
  const fresh = fake.startPipeline(pull);
  await settle(pull);
  expect(jobsOf(fake, fresh).map(({ name, status }) => `${name} ${status}`)).toEqual(["test success", "usher pending"]);
});

test("a status that someone else posted under usher's name is written over", async () => {
  const { fake, pull, settle, verdict } = await gated();
  fake.setStatus(fake.pull(pull).head, { context: "usher", state: "success", creator: "cy" });
  await settle(pull);
  expect(verdict()).toBe("ci_still_running");
});

test("two runs that post pending at once both succeed", async () => {
  const { fake, pull, perform, together } = await gated();
  together(fake.pull(pull).head);
  const action = { type: "set-status", commit: fake.pull(pull).head, state: "pending", description: "Needs @ana" };
  expect(await Promise.all([perform(pull, action), perform(pull, action)])).toEqual([{}, {}]);
  expect(fake.server.writes.map(({ status }) => status).sort()).toEqual([201, 400]);
});

test("merge requests are twins only if they share a pipeline", async () => {
  for (const [pipelines, shared] of [
    ["branch", true],
    ["merge-request", false],
  ] as const) {
    const { fake, pull, read } = await gated({ pipelines });
    fake.moveBranch("other");
    const twin = fake.openPull({ base: "other", branch: fake.pull(pull).branch });
    fake.openPull({ fork: true, branch: fake.pull(pull).branch });
    expect((await read(pull)).twins).toEqual(shared ? [twin] : []);
  }
});

describe("merging", () => {
  const merging = (method = "merge") => `${QUIET}merge: { method: ${method} }\n`;

  test.each([
    ["merge", {}, "merge", undefined],
    ["squash", {}, "squash", undefined],
    ["rebase", { mergeMethod: "ff" }, "rebase", undefined],
    ["merge", { squash: "always" }, "squash", "squashed, as the project's settings demand"],
    ["squash", { squash: "never" }, "merge", "merged with a merge commit, as the project's settings demand"],
    ["merge", { mergeMethod: "ff" }, "rebase", "fast-forwarded, as the project's settings demand"],
  ] as const)("by %s under %j is a %s", async (method, options, landed, remark) => {
    const { fake, pull, approve, run } = await gated(options, false, merging(method));
    await run(pull);
    approve();
    const { steps } = await run(pull);
    expect([fake.pull(pull).merged?.method, steps.at(-1)!.detail]).toEqual([landed, remark]);
  });

  test("goes through the merge train where there is one, once", async () => {
    const { fake, pull, approve, settle } = await gated(
      { mergeTrains: true, pipelines: "merged-results" },
      false,
      merging(),
    );
    approve();
    expect((await settle(pull)).steps.at(-1)!.detail).toBe("added to the merge train");
    expect([fake.train, fake.state(pull).merged]).toEqual([[pull], false]);
  });

  const obstacles: [string | undefined, (fake: FakeGitLab, pull: number) => unknown][] = [
    ["the job test did not pass", (fake, pull) => fake.setCheck(pull, "test", "failure")],
    ["the job test has not finished", (fake, pull) => fake.setCheck(pull, "test", "running")],
    [undefined, (fake, pull) => fake.setCheck(pull, "lint (optional)", "failure")],
    ["its pipeline's status is failed", (fake, pull) => fake.startPipeline(pull, "invalid")],
    ["GitLab's own approval rules are not met", (fake) => Object.assign(fake.settings, { requiredApprovals: 1 })],
    ["it has conflicts", (fake, pull) => fake.advance({ [`notes/${pull}.txt`]: "Other.\n" })],
    [
      "its latest commit has no pipeline yet",
      (fake, pull) => [Object.assign(fake.settings, { pipelines: "none" }), fake.push(pull, { "a.md": "1\n" })],
    ],
  ];
  test.each(obstacles)("waits for: %s, even if the project does not insist on pipelines", async (reason, story) => {
    const { fake, pull, client } = await gated({ pipelinesMustSucceed: false });
    story(fake, pull);
    const forge = await client();
    expect(await forge.readiness(await forge.pull(pull))).toEqual(reason ? { ready: false, reason } : { ready: true });
  });

  test("names the commit, so a push at the last moment is not merged", async () => {
    const { fake, pull, perform } = await gated();
    const commit = fake.pull(pull).head;
    fake.server.hook = ({ write }) => void (write && fake.push(pull, { "a.md": "1\n" }));
    await expect(perform(pull, { type: "merge", commit, method: "merge" })).rejects.toThrow(
      "changed after it was judged",
    );
    expect(fake.state(pull).merged).toBe(false);
  });

  test("without the right to, says which setting to change", async () => {
    const { fake, pull, perform } = await gated({ mayMerge: false });
    const merge = perform(pull, { type: "merge", commit: fake.pull(pull).head, method: "merge" });
    await expect(merge).rejects.toMatchObject({ status: 403, message: expect.stringContaining("Allowed to merge") });
  });
});
