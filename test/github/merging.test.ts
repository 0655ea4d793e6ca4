import { expect, test } from "vitest";
import type { FakeGitHub, GitHubOptions } from "../fakes/github/index.ts";
import { client, github } from "./support.ts";

const status = (hub: FakeGitHub, context: string, state: "pending" | "success") =>
  hub.setStatus(hub.pull(1).head, { context, state });
const requiring = (...checks: string[]): GitHubOptions => ({ protection: { main: { checks } } });

test.each<[string, GitHubOptions, (hub: FakeGitHub, own: number) => unknown, RegExp | "ready"]>([
  ["nothing is in the way", {}, () => {}, "ready"],
  [
    "usher's own status and job are left out",
    requiring("usher", "route"),
    (hub) => status(hub, "usher", "pending"),
    "ready",
  ],
  [
    "another job of usher's workflow is waited for",
    {},
    (hub, run) => hub.setCheck(1, "test", "running", { run }),
    /test has not finished/,
  ],
  [
    "a namesake of usher's job is waited for",
    {},
    (hub) => hub.setCheck(1, "route", "running", { run: hub.addRun(1) }),
    /route has not/,
  ],
  ["a failed check stops it", {}, (hub) => hub.setCheck(1, "test", "failure"), /test failed/],
  [
    "a later run overtakes a failed one",
    {},
    (hub) => (["failure", "success"] as const).map((state) => hub.setCheck(1, "test", state, { run: hub.addRun(1) })),
    "ready",
  ],
  [
    "so does a run of the same second, for which one was cancelled",
    {},
    (hub) => {
      for (const state of ["cancelled", "success"] as const) hub.setCheck(1, "relay", state, { run: hub.addRun(1) });
      hub.runs.at(-1)!.at = hub.runs.at(-2)!.at;
    },
    "ready",
  ],
  [
    "a cancelled check stops it",
    {},
    (hub) => hub.setCheck(1, "test", "cancelled", { run: hub.addRun(1) }),
    /test failed/,
  ],
  [
    "a failure past the first hundred checks is found",
    {},
    (hub) => Array.from({ length: 120 }, (_, n) => hub.setCheck(1, `t${n}`, n < 119 ? "success" : "failure")),
    /t119 failed/,
  ],
  ["a required check that has not started stops it", requiring("usher", "build"), () => {}, /build has not started/],
  [
    "so does one that a ruleset requires",
    { protection: { main: { checks: ["usher", "build"], ruleset: true } } },
    () => {},
    /build has not started/,
  ],
  ["the branch's own review rule stops it", { protection: { main: { approvals: 1 } } }, () => {}, /approving review/],
  [
    "being behind stops it where that matters",
    { protection: { main: { upToDate: true } } },
    (hub) => hub.advance({ a: "" }),
    /behind/,
  ],
  ["a conflict stops it", {}, (hub) => hub.advance({ "notes/1.txt": "other\n" }), /conflicts/],
  ["checks that cannot be read stop it", { permissions: { checks: "none" } }, () => {}, /checks: read/],
  ["an unknown state is asked about again", { computing: 1 }, () => {}, "ready"],
  ["a push since stops it", {}, (hub) => hub.push(1, { a: "" }), /changed after/],
])("readiness: %s", async (_, options, arrange, expected) => {
  const hub = await github(options);
  const run = hub.addRun(hub.openPull(), { workflow: "usher" });
  hub.setCheck(1, "route", "running", { run });
  const forge = client(hub, { GITHUB_RUN_ID: String(run), GITHUB_JOB: "route", GITHUB_WORKFLOW: "usher" });
  const pull = await forge.pull(1);
  arrange(hub, run);
  expect(await forge.readiness(pull)).toEqual(
    expected === "ready" ? { ready: true } : { ready: false, reason: expect.stringMatching(expected) },
  );
});

async function merger(hub: FakeGitHub, number: number) {
  const forge = client(hub);
  const pull = await forge.pull(number);
  return {
    forge,
    pull,
    merge: () => forge.perform(pull, { type: "merge", commit: pull.head.commit, method: "squash" }),
  };
}

test("a commit pushed in the last moment is not merged, nor is one whose base was changed", async () => {
  const hub = await github();
  const pushed = await merger(hub, hub.openPull());
  hub.server.hook = ({ write }) => void (write && hub.push(1, { unseen: "" }));
  await expect(pushed.merge()).rejects.toMatchObject({ status: 409 });
  hub.server.clear();
  const moved = await merger(hub, 1);
  hub.moveBranch("v1");
  hub.changeBase(1, "v1");
  await expect(moved.merge()).rejects.toMatchObject({ status: 409 });
  expect(hub.state(1).merged).toBe(false);
});

test("where there is a merge queue it is used, once", async () => {
  const hub = await github({ protection: { main: { queue: true } } });
  const { forge, pull, merge } = await merger(hub, hub.openPull());
  expect(await forge.readiness(pull)).toEqual({ ready: true });
  expect(await merge()).toEqual({ remark: "added to the merge queue" });
  expect(hub.queue).toEqual([1]);
  expect(await forge.readiness(pull)).toEqual({ ready: false, reason: "it is already in the merge queue" });
});

test("in one of GitHub's stacks only the lowest is merged", async () => {
  const hub = await github({ stacks: [[1, 2]] });
  // Its name hides the stack from everything but GitHub's own record of it.
  const upper = await merger(hub, hub.openPull({ on: hub.openPull({ branch: "next" }) }));
  await expect(upper.merge()).rejects.toThrow("stacked");
  expect(hub.server.writes).toEqual([]);
  await (await merger(hub, 1)).merge();
  expect([1, 2].map((number) => hub.state(number).merged)).toEqual([true, false]);
});
