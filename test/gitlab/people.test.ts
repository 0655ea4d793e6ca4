import { describe, expect, test } from "vitest";
import type { GitLabOptions } from "../fakes/gitlab/index.ts";
import { seated } from "../fakes/gitlab/seats.ts";
import { gitlab, owned, QUIET } from "./support.ts";

const asking = {
  ".gitlab/usher.yml": `${QUIET}rules: [{ request: { from: [ana, bo] }, assign: { from: [ana, bo] } }]\n`,
};

describe("reviewers and assignees", () => {
  test.each([
    ["on Premium are added to those present", {}, ["di"], ["di", "ana", "bo"]],
    ["on Free are one", { tier: "free" }, [], [expect.stringMatching(/^(ana|bo)$/)]],
    ["on Free never replace the one present", { tier: "free" }, ["di"], ["di"]],
    ["stay where the tier was misjudged", { oneSeat: "first" }, ["di"], ["di"]],
    ["are put back where GitLab kept the newcomer", { oneSeat: "last" }, ["di"], ["di"]],
  ] as [string, GitLabOptions, string[], string[]][])("%s", async (_, options, present, expected) => {
    const { fake, run, settle } = await gitlab({ files: asking, ...options });
    const pull = fake.openPull();
    for (const login of present) [fake.request(pull, login), fake.assign(pull, login)];
    await (options.oneSeat ? run : settle)(pull);
    for (const seat of ["reviewers", "assignees"] as const)
      expect(seated(fake, pull, seat).sort()).toEqual(expected.toSorted());
  });

  test("include one whom a person adds at the last moment, and one who has reviewed", async () => {
    const { fake, perform } = await gitlab();
    const pull = fake.openPull();
    fake.request(pull, "eve");
    fake.review(pull, "eve");
    fake.server.hook = ({ write }) => void (write && fake.request(pull, "di"));
    await perform(pull, { type: "request-review", reviewers: ["ana"] });
    expect(seated(fake, pull, "reviewers")).toEqual(["eve", "di", "ana"]);
  });

  test("whom GitLab drops without a word are reported", async () => {
    const { fake, perform } = await gitlab({ people: { bo: { access: "none" } } });
    const pull = fake.openPull();
    expect(await perform(pull, { type: "request-review", reviewers: ["ana", "bo"] })).toEqual({ refused: ["bo"] });
  });

  test("on Free the one assignee follows the turn", async () => {
    const { fake, settle } = await gitlab({ tier: "free", files: owned("* @ana\n", `${QUIET}turn: true\n`) });
    const pull = fake.openPull();
    await settle(pull);
    expect(fake.state(pull).assignees).toEqual(["ana"]);
    fake.review(pull, "ana", "changes-requested");
    await settle(pull);
    expect(fake.state(pull).assignees).toEqual(["cy"]);
  });
});

describe("a rule is waived only if certainly nobody can meet it", () => {
  const world: GitLabOptions = {
    repository: "acme/retail/shop",
    teams: { web: ["ana"], "acme/retail/ops": ["ana"], secret: ["ana"], "acme/hidden": ["ana"], "acme/idle": ["gus"] },
    privateGroups: ["secret", "acme/hidden"],
    hiddenMembers: ["hal"],
    blocked: ["bea"],
    roles: { ana: 40, olga: 50 },
    people: { gus: { access: "read" }, nobody: { exists: false }, out: { access: "none" } },
  };
  test.each([
    ["@web", "pending", "success"],
    ["@acme/retail/ops", "pending", "success"],
    ["@@maintainer", "pending", "success"],
    ["@@owners", "pending", "pending"],
    ["@secret", "pending", "pending"],
    ["@secret/below", "pending", "pending"],
    ["@acme/hidden", "pending", "pending"],
    ["@hal", "pending", "pending"],
    ["@@developer", "success", "success"],
    ["@acme/idle", "success", "success"],
    ["@acme/missing", "success", "success"],
    ["@nobody", "success", "success"],
    ["@out", "success", "success"],
    ["@bea", "success", "success"],
  ])("%s is %s, and %s once ana approves", async (owner, before, after) => {
    const { fake, run } = await gitlab({ ...world, files: owned(`* ${owner}\n`) });
    const pull = fake.openPull();
    expect((await run(pull)).plan.gate.state).toBe(before);
    fake.review(pull, "ana");
    expect((await run(pull)).plan.gate.state).toBe(after);
  });

  test.each(["/members", "/members/all", "/exists"])("and not when %s is refused", async (route) => {
    const owner = { "/members": "@@developer", "/members/all": "@out", "/exists": "@nobody" }[route];
    const { fake, run } = await gitlab({ ...world, files: owned(`* ${owner}\n`) });
    fake.server.hook = ({ path }) =>
      path.endsWith(route) ? { status: 403, body: { message: "403 Forbidden" } } : undefined;
    expect((await run(fake.openPull())).plan.gate.state).toBe("pending");
  });
});

test("a section's count needs that many members of a group, however many pages it has", async () => {
  const members = ["a1", "a2", "a3", "a4", "a5"];
  const { fake, run } = await gitlab({
    files: owned("[Web][2] @acme/web\n*\n"),
    teams: { "acme/web": members },
    maxPageSize: 2,
  });
  const pull = fake.openPull();
  await run(pull);
  expect(fake.state(pull).requested).toHaveLength(2);
  fake.review(pull, "a5");
  expect((await run(pull)).plan.gate.state).toBe("pending");
  fake.review(pull, "a1");
  expect((await run(pull)).plan.gate.state).toBe("success");
});

test("a hundred people cost two requests, once", async () => {
  const { fake, client } = await gitlab({
    people: { p1: { busy: true }, p2: { access: "admin" }, p3: { access: "read" } },
  });
  const forge = await client();
  await forge.capabilities();
  fake.server.clear();
  const logins = Array.from({ length: 100 }, (_, index) => `p${index}`);
  await forge.people(logins, { busy: false });
  const people = await forge.people(logins, { busy: true });
  expect([...people.values()].slice(0, 4).map(({ access, busy }) => `${access} ${busy}`)).toEqual([
    "write false",
    "write true",
    "admin false",
    "read false",
  ]);
  expect(fake.server.requests).toHaveLength(2);
});

test.each([false, true])(
  "an address leads to its owner, and not to someone named like it (legacy %s)",
  async (legacy) => {
    const profiles = { mal: { name: "boss@corp.test" }, ana: { publicEmail: "ana@corp.test" } };
    const { fake, client } = await gitlab({ legacy, profiles, people: { bo: { emails: ["private@corp.test"] } } });
    const commit = fake.advance({ "a.md": "1\n" }, { by: "bo" });
    const noreply = `${fake.idOf("di")}-oldname@users.noreply.127.0.0.1`;
    const found = await (await client()).logins([
      { email: "boss@corp.test", commit },
      { email: "ana@corp.test" },
      { email: "private@corp.test", commit },
      { email: noreply },
      { email: `${fake.idOf("di")}-di@users.noreply.elsewhere.test` },
    ]);
    expect(Object.fromEntries(found)).toEqual({ "ana@corp.test": "ana", "private@corp.test": "bo", [noreply]: "di" });
  },
);

test("load counts only reviews that are still owed, and past reviews only those given", async () => {
  const { fake, client } = await gitlab({ maxPageSize: 2 });
  const pulls = fake.openPulls(5);
  for (const pull of pulls) for (const login of ["ana", "bo"]) fake.request(pull, login);
  for (const pull of [1, 4, 5]) fake.review(pull, "ana");
  fake.review(2, "bo", "changes-requested");
  const commits = [5, 4].map((pull) => fake.merge(pull));
  const forge = await client();
  expect(Object.fromEntries(await forge.workload())).toEqual({ ana: [3, 2], bo: [3, 1] });
  expect(await forge.recentRequests()).toHaveLength(10);
  expect(await forge.pastReviews({ limit: 9 })).toMatchObject([
    { number: 4, author: "cy", reviewers: ["ana"], commit: commits[1] },
    { number: 5, commit: commits[0] },
  ]);
  expect(await forge.pastReviews({ limit: 9, since: fake.pull(4).merged!.at })).toHaveLength(1);
});
