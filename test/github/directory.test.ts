import { expect, test } from "vitest";
import { client, github } from "./support.ts";

const many = Array.from({ length: 130 }, (_, index) => `ana${index}`);

test.each(["all", "direct", "nobody"] as const)(
  "access and busy statuses are read when the token may list %s, and remembered",
  async (listed) => {
    const crowd = Object.fromEntries(many.map((login) => [login, {}]));
    const people = {
      ...crowd,
      ana: { access: "admin" },
      bo: { busy: true },
      di: { access: "read" },
      eve: { access: "none" },
      nobody: { exists: false },
    } as const;
    const hub = await github({ people, listed, teams: { "acme/web": ["bo"] } });
    const forge = client(hub);
    const ask = async () =>
      Object.fromEntries(await forge.people(["ana0", "ana", "bo", "di", "eve", "nobody"], { busy: true }));
    expect(await ask()).toEqual({
      ana0: { access: "write", exists: true, busy: false },
      ana: { access: "admin", exists: true, busy: false },
      bo: { access: "write", exists: true, busy: true },
      di: { access: "read", exists: true, busy: false },
      eve: { access: "none", exists: true, busy: false },
      nobody: { access: "none", exists: false, busy: false },
    });
    hub.server.clear();
    await ask();
    expect(hub.server.requests).toEqual([]);
  },
);

test("empty lookups and names without a slash cost nothing", async () => {
  const hub = await github();
  const forge = client(hub);
  const answers = await Promise.all([
    forge.people([], { busy: true }),
    forge.teams(["ana"], { members: true }),
    forge.logins([]),
  ]);
  expect(answers.map(({ size }) => size)).toEqual([0, 0, 0]);
  expect(hub.server.requests).toEqual([]);
});

test("teams have all their members, and to a workflow's token they are unreadable, not empty", async () => {
  const teams = {
    "acme/web": [...many, "acme/css"],
    "acme/css": ["bo"],
    "acme/sales": { members: ["di"], access: "none" },
  } as const;
  const hub = await github({ teams: teams as never });
  const ask = async () =>
    Object.fromEntries(await client(hub).teams(["acme/web", "acme/sales", "acme/gone"], { members: true }));
  expect(await ask()).toEqual({
    "acme/web": { access: "write", exists: true, members: [...many, "bo"] },
    "acme/sales": { access: "none", exists: true, members: ["di"] },
    "acme/gone": { access: "none", exists: false },
  });
  hub.settings.tokenKind = "job";
  expect(Object.values(await ask())).toEqual(Array(3).fill({ access: "unknown" }));
});

test("a workflow's token still learns which teams are asked", async () => {
  const hub = await github({ tokenKind: "job", teams: { "acme/web": ["ana"] } });
  const number = hub.openPull();
  hub.request(number, "acme/web");
  hub.pull(number).asCodeOwner = ["acme/web"];
  const requested = [{ name: "acme/web", asCodeOwner: true }];
  expect((await client(hub).pull(number)).requested).toEqual(requested);
  for await (const { pulls } of client(hub).openPulls()) expect(pulls).toMatchObject([{ requested }]);
});

test("addresses lead to logins by a commit, a profile, history or their own form", async () => {
  const hub = await github({
    people: { bo: { emails: ["bo@corp.test"] } },
    history: [{ author: "di", files: { a: "" } }],
  });
  const commit = hub.advance({ b: "" }, { by: "ana" });
  const emails = ["BO@corp.test", "di@example.com", "7+ed@users.noreply.github.com", "stranger@corp.test"];
  const found = await client(hub).logins([
    { email: "ana@example.com", commit },
    { email: "other@example.com", commit },
    ...emails.map((email) => ({ email })),
  ]);
  expect(Object.fromEntries(found)).toEqual({
    "ana@example.com": "ana",
    "bo@corp.test": "bo",
    "di@example.com": "di",
    "7+ed@users.noreply.github.com": "ed",
  });
});

test("load, recent requests and past reviews are read across pages", async () => {
  const hub = await github();
  const numbers = hub.openPulls(110);
  for (const number of [1, 2, 3, 110]) hub.request(number, "Ana");
  for (const number of [3, 2]) {
    for (const login of ["bo", "bo", "cy", "lint[bot]"]) hub.review(number, login, "commented");
    hub.merge(number, "squash");
  }
  hub.comment(3, "di", "Touched after its merge");
  const forge = client(hub);
  expect((await forge.workload()).get("ana")).toEqual([1, numbers.at(-1)]);
  expect((await forge.recentRequests()).map(({ login, number }) => `${login}${number}`).sort()).toEqual([
    "ana1",
    "ana110",
    "ana2",
    "ana3",
  ]);
  const { at, commit } = hub.pull(2).merged!;
  const latest = { number: 2, author: "cy", reviewers: ["bo"], mergedAt: at, commit };
  expect(await forge.pastReviews({ limit: 10 })).toEqual([latest, expect.objectContaining({ number: 3 })]);
  expect(await forge.pastReviews({ limit: 1 })).toEqual([latest]);
  expect(await forge.pastReviews({ limit: 10, since: at })).toEqual([latest]);
});
