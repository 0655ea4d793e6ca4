import { describe, expect, test } from "vitest";
import type { FakeGitHub } from "../fakes/github/index.ts";
import { client, github, run } from "./support.ts";

const FILES = {
  ".github/usher.yml":
    "reviewers: { count: 0, history: false }\ncomment: { summary: false }\nrules:\n  - when: { paths: [pay.txt] }\n    require: { from: ana }\n",
  "pay.txt": "one\n",
};
const HIDDEN = { "pay.txt": "two\nand a back door\n" };

async function approved(options = {}, pull = {}) {
  const hub = await github({ files: FILES, ...options });
  const number = hub.openPull({ files: { "pay.txt": "two\n" }, ...pull });
  const saw = hub.review(number, "ana").commit;
  hub.advance({ "other.txt": "moved on\n" });
  return { hub, number, saw };
}

const seen = async (hub: FakeGitHub, number: number) => (await client(hub).pull(number)).reviews.at(-1)!.seen;

describe.each([true, false])("with the log of pushes readable: %s", (activity) => {
  test.each<[string, (hub: FakeGitHub, number: number) => unknown, string]>([
    ["a clean rebase", (hub, number) => hub.rebase(number), "success"],
    ["a clean merge of the base", (hub, number) => hub.mergeBaseIn(number), "success"],
    ["an edit hidden in a rebase", (hub, number) => hub.rebase(number, HIDDEN), "pending"],
    ["an edit hidden in a merge commit", (hub, number) => hub.mergeBaseIn(number, HIDDEN), "pending"],
    [
      "a hidden edit under a second merge",
      (hub, n) => [hub.mergeBaseIn(n, HIDDEN), hub.advance({ more: "" }), hub.mergeBaseIn(n)],
      "pending",
    ],
    ["a hidden edit under a force push", (hub, n) => [hub.mergeBaseIn(n, HIDDEN), hub.forcePush(n, {})], "pending"],
  ])("an approval that GitHub moved over %s", async (_, change, state) => {
    const { hub, number, saw } = await approved({ activity });
    change(hub, number);
    expect(hub.pull(number).reviews[0]!.commit).toBe(hub.pull(number).head);
    const commits = await seen(hub, number);
    expect(commits).toContain(saw);
    // With the log the answer is exact, and the gate then judges as it does for a plain push.
    if (activity) return expect(commits).toEqual([saw]);
    await run(hub, number, { only: ["gate"] });
    expect(hub.state(number).status?.state).toBe(state);
  });

  test("a push in the review's own second leaves both commits as candidates", async () => {
    const hub = await github({ files: FILES, activity });
    const number = hub.openPull();
    const before = hub.review(number, "ana").commit;
    hub.step = 0;
    const after = hub.forcePush(number, HIDDEN);
    expect([...(await seen(hub, number))].sort()).toEqual([before, after].sort());
  });

  test("a fork's pushes are traced too", async () => {
    const { hub, number, saw } = await approved({ activity }, { fork: true });
    hub.rebase(number);
    hub.forcePush(number, HIDDEN);
    expect(await seen(hub, number)).toEqual([saw]);
  });
});

test("an approval of a merge commit is exact with the log, and takes in its parent without", async () => {
  const { hub, number, saw } = await approved();
  const merge = hub.mergeBaseIn(number, HIDDEN);
  hub.review(number, "ana");
  expect(await seen(hub, number)).toEqual([merge]);
  hub.settings.activity = false;
  expect(await seen(hub, number)).toEqual([merge, saw]);
});

test("a log that lags behind the last push is not believed", async () => {
  const { hub, number, saw } = await approved();
  const merge = hub.mergeBaseIn(number, HIDDEN);
  const opened = { before: "0".repeat(40), after: saw, timestamp: hub.pull(number).createdAt };
  hub.server.hook = ({ path }) => (path.endsWith("/activity") ? { status: 200, body: [opened] } : undefined);
  expect(await seen(hub, number)).toEqual([merge, saw]);
});

test("a force push back to an older commit is caught, also if the log has not caught up", async () => {
  const { hub, number, saw: first } = await approved();
  const second = hub.forcePush(number, HIDDEN);
  hub.review(number, "ana");
  hub.setHead(hub.pull(number), first);
  expect(await seen(hub, number)).toEqual([second]);
  const opened = { before: "0".repeat(40), after: first, timestamp: hub.pull(number).createdAt };
  hub.server.hook = ({ path }) => (path.endsWith("/activity") ? { status: 200, body: [opened] } : undefined);
  expect(await seen(hub, number)).toEqual([second]);
});

test("with no doubt it costs no request, even if the reviewer's page was old", async () => {
  const { hub, number, saw } = await approved();
  hub.push(number, HIDDEN);
  hub.review(number, "ana", "approved", { commit: saw });
  hub.forcePush(number, {});
  expect(await seen(hub, number)).toEqual([saw]);
  expect(hub.server.requests).toHaveLength(1);
});

test("nothing counts as seen once the base was changed or rewritten, until the next review", async () => {
  const { hub, number, saw } = await approved();
  const lower = hub.openPull();
  hub.changeBase(number, hub.pull(lower).branch);
  expect(await seen(hub, number)).toEqual([]);
  hub.review(number, "ana");
  expect(await seen(hub, number)).toEqual([saw]);
  hub.forcePush(lower, HIDDEN);
  expect(await seen(hub, number)).toEqual([]);
});
