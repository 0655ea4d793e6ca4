import { expect, test } from "vitest";
import { writeMarker } from "../../src/model/markers.ts";
import { client, github } from "./support.ts";

test.each(["merge", "squash", "rebase"] as const)(
  "a landing by %s names its commit and the pull request's own",
  async (method) => {
    const hub = await github();
    const number = hub.openPull();
    const commits = [hub.pull(number).head, hub.push(number, { more: "" })];
    const commit = hub.merge(number, method);
    const forge = client(hub);
    expect(await (await forge.extras()).landing(await forge.pull(number))).toEqual({ commit, commits });
  },
);

test("a pull request is opened from a branch and found again, and a fork's namesake is not", async () => {
  const hub = await github();
  const extras = await client(hub).extras();
  hub.advance({ a: "" }, { branch: "backport/1" });
  expect(await extras.pullFrom("backport/1")).toBeUndefined();
  const opened = await extras.openPull({ head: "backport/1", base: "main", title: "Port", body: "" });
  hub.close(opened.number);
  hub.openPull({ branch: "backport/1", fork: true });
  expect(await extras.pullFrom("backport/1")).toEqual({ number: 1, state: "closed", url: hub.pullUrl(1) });
});

test("the gate is found required by branch protection or by a ruleset", async () => {
  const protection = {
    main: { checks: ["usher"] },
    ruled: { checks: ["usher"], ruleset: true },
    lax: { checks: ["build"] },
  };
  const hub = await github({ protection });
  for (const branch of ["ruled", "lax"]) hub.moveBranch(branch);
  const extras = await client(hub).extras();
  expect(await Promise.all(["main", "ruled", "lax", "gone"].map(extras.requiresGate))).toEqual([
    true,
    true,
    false,
    "unknown",
  ]);
});

test("records hold all open pull requests and the recently updated others", async () => {
  const hub = await github();
  hub.openPull({ draft: true });
  hub.close(hub.openPull());
  const since = hub.tick();
  hub.setDraft(hub.openPull({ draft: true }), false);
  hub.request(3, "ana");
  hub.review(3, "ana");
  hub.comment(3, "other-app[bot]", `Low. ${writeMarker("comment")}`);
  const mergeCommit = hub.merge(3);
  expect(await (await client(hub).extras()).records({ since, limit: 10 })).toMatchObject([
    {
      number: 3,
      state: "merged",
      mergeCommit,
      readyAt: expect.any(String),
      usherComment: expect.stringMatching(/^Low/),
      reviews: [{ author: "ana" }],
      requestEvents: [{ name: "ana" }],
    },
    { number: 1, state: "open", draft: true, readyAt: undefined },
  ]);
});

test("runs belong to a pull request by repository, branch and time, also past GitHub's thousand", async () => {
  const hub = await github();
  hub.openPull();
  const earlier = hub.openPull({ author: "ana", fork: true, branch: "patch-1" });
  const old = hub.addRun(earlier);
  hub.close(earlier);
  const [ana, bo] = ["ana", "bo"].map((author) => hub.openPull({ author, fork: true, branch: "patch-1" }));
  const ids = [old, hub.addRun(ana!, { event: "pull_request_review", finished: false }), hub.addRun(bo!)];
  hub.addRun(bo!, { workflow: "Other" });
  for (let count = 0; count < 1000; count++) hub.addRun(1);
  const { runs } = await client(hub).extras();
  const listed = await runs!.list("check.yml");
  expect(listed).toHaveLength(1003);
  expect(ids.map((id) => listed.find((run) => run.id === String(id)))).toMatchObject([
    { pulls: [] },
    { pulls: [ana], finished: false },
    { pulls: [bo], finished: true },
  ]);
  await runs!.delete(String(old));
  await runs!.delete(String(old));
  expect(hub.runs.map(({ id }) => id)).not.toContain(old);
  await expect(runs!.list("Chekc")).rejects.toThrow(/no workflow "Chekc"; it has Check/);
});
