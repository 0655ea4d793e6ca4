import { afterEach, expect, test } from "vitest";
import { openArchive } from "../../src/backtest/archive.ts";
import { NO_DIRECTORY } from "../../src/forge/offline.ts";
import { namedChange } from "../../src/model/change.ts";
import { ForgeError } from "../../src/model/errors.ts";
import type { PastReview } from "../../src/model/history.ts";
import { startGitHub } from "../fakes/github/index.ts";
import { startGitLab } from "../fakes/gitlab/index.ts";
import type { FakeForge, MergeMethod } from "../fakes/types.ts";
import { usher } from "../support/cli.ts";
import { scratchFolder } from "../support/environment.ts";
import { idsOf, pastOf, times } from "./past.ts";

const PAY = "src/pay/refund.ts";
const running: FakeForge[] = [];
afterEach(() => Promise.all(running.splice(0).map((forge) => forge.stop())));

test.each([
  ["GitHub", startGitHub],
  ["GitLab", startGitLab],
])("on %s, past reviews and logins reach a plan and a backtest", async (_, start) => {
  const people = { cy: { emails: ["c@corp.example"] }, ed: { emails: ["e@corp.example"] } };
  const history = ["ed", "cy"].map((author) => ({ author, files: { [PAY]: `${author}\n` } }));
  const forge: FakeForge = await start({ people, history });
  running.push(forge);
  for (const [at, method] of (["merge", "squash", "rebase"] satisfies MergeMethod[]).entries()) {
    const number = forge.openPull({ author: "di", files: { [PAY]: `first ${at}\n` } });
    forge.push(number, { [PAY]: `second ${at}\n` });
    forge.review(number, "ana");
    forge.merge(number, method, { by: "di" });
  }
  const open = forge.openPull({ author: "cy", files: { [PAY]: "mine\n" } });
  const env = { ...forge.env, USHER_CACHE_DIR: scratchFolder() };

  const { candidates } = (await usher(["plan", forge.pullUrl(open), "--json"], { env })).json();
  expect(idsOf(candidates).sort()).toEqual(["ana", "di", "ed", "root"]);
  expect(candidates).toContainEqual(
    expect.objectContaining({ id: "ana", reasons: ["reviewed 3 of the last 5 changes to this file"] }),
  );

  const { reviewers } = (await usher(["backtest", "--repo", forge.repository, "--json"], { env })).json();
  expect(reviewers).toMatchObject({ changes: 3, fromForge: 3 });
  expect(reviewers.rankers[0].top3).toBe(2 / 3);
});

const remembering = (reviews: Omit<PastReview, "mergedAt">[]) => ({
  ...NO_DIRECTORY,
  pastReviews: async () => reviews.map((review) => ({ ...review, mergedAt: "2025-01-01T00:00:00Z" })),
});

test("a review of what landed after the base, or elsewhere, is not seen", async () => {
  const past = pastOf(times(2, { by: "cy", files: [PAY] }));
  const commits = [...past.ids, "f".repeat(40)];
  const directory = remembering(
    commits.map((commit, number) => ({ number, commit, author: "cy", reviewers: [`r${number}`] })),
  );
  expect(idsOf(await past.rank([PAY], { directory, base: past.ids[0], author: ["cy"] }))).toEqual(["r0"]);
});

test("opening a pull request for someone else's commit does not take over their name", async () => {
  const past = pastOf([...times(3, { by: "Ana Luz <a@x.io>", files: [PAY] }), { by: "Bo Ray <b@x.io>", files: [PAY] }]);
  const openers = ["ana", "ana", "porter", "helper"];
  const directory = remembering(
    past.ids.map((commit, number) => ({ number, commit, author: openers[number]!, reviewers: [] })),
  );
  const experts = await past.rank([PAY], { directory });
  expect(experts.map(({ id, emails }) => [id, emails])).toEqual([
    ["ana", ["a@x.io"]],
    ["Bo Ray", ["b@x.io"]],
  ]);
});

test("addresses that turn out to be one account are one expert, found in one batch, and none if it is the author's", async () => {
  const past = pastOf(["One <a@x.io>", "Two <a@y.io>", "bo"].map((by) => ({ by, files: [PAY] })));
  const batches: unknown[] = [];
  const logins = async (lookups: readonly { email: string }[]) => {
    batches.push(lookups);
    return new Map(lookups.map(({ email }) => [email, "ana"]));
  };
  const directory = { ...NO_DIRECTORY, logins };
  const [first] = await past.rank([PAY], { directory });
  expect([first?.id, first?.emails.toSorted()]).toEqual(["ana", ["a@x.io", "a@y.io"]]);
  expect(first?.reasons[0]).toBe("wrote 2 of the last 3 changes to this file");
  expect(batches).toEqual([expect.arrayContaining([{ email: "a@x.io", commit: past.ids[0] }])]);
  expect(idsOf(await past.rank([PAY], { directory, author: ["ana"] }))).toEqual(["bo"]);
});

test("a forge that fails costs a warning and no more", async () => {
  const fail = () => Promise.reject(new ForgeError("The forge is down."));
  const past = pastOf([{ by: "Ana Luz <a@x.io>", files: [PAY] }]);
  const knowledge = await past.learn({ directory: { logins: fail, pastReviews: fail } });
  const change = namedChange([PAY]);
  expect(idsOf(await knowledge.rank({ change, author: ["cy"], now: past.now }))).toEqual(["Ana Luz"]);
  expect(knowledge.warnings).toEqual([
    "Past reviews could not be read, so reviewers are ranked by commits alone: The forge is down.",
    "Addresses could not be tied to accounts: The forge is down.",
  ]);
});

test.each([
  ["is left out though the forge knows no account for the address", undefined, ["bo"]],
  ["stays if the forge says that it is a colleague", "ana", ["ana", "bo"]],
])("whoever wrote the last commit %s", async (_, login, expected) => {
  const past = pastOf(["bo", "Ana Luz <a@x.io>", "Ana Luz <a@x.io>"].map((by) => ({ by, files: [PAY] })));
  const [, base = "", head = ""] = past.ids;
  const directory = { ...NO_DIRECTORY, logins: async () => new Map(login ? [["a@x.io", login]] : []) };
  const change = { ...namedChange([PAY]), commits: { mergeBase: base, head } };
  const knowledge = await past.learn({ directory, base });
  expect(idsOf(await knowledge.rank({ change, author: ["cy"], now: past.now })).sort()).toEqual(expected);
});

test("a backtest goes on without a token that was only lying around, and stops on a bad one that was given", async () => {
  const forge = await startGitHub();
  running.push(forge);
  const { dir: cwd } = pastOf([{ by: "cy", files: [PAY] }]);
  const request = { cwd, env: { ...forge.env, GITHUB_TOKEN: "expired" }, pulls: 10 };
  expect((await openArchive(request)).warnings).toEqual([expect.stringContaining("only trailers count")]);
  await expect(openArchive({ ...request, token: "expired" })).rejects.toMatchObject({ exitCode: 3 });
  expect(await openArchive({ ...request, offline: true })).toMatchObject({ warnings: [], forgeAsked: false });
});
