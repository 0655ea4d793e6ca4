import { describe, expect, test } from "vitest";
import { changesIn } from "../../src/forge/gitlab/system-notes.ts";
import type { FakeGitLab } from "../fakes/gitlab/index.ts";
import { gitlab, owned, QUIET } from "./support.ts";

type Story = (fake: FakeGitLab, pull: number) => unknown;

describe.each([false, true])("with legacy %s", (legacy) => {
  const stories: [string, Story, string[], string[]][] = [
    ["nobody has answered", () => {}, ["ana"], []],
    ["a review was begun", (fake, pull) => fake.review(pull, "ana", "pending"), ["ana"], []],
    ["a review was submitted", (fake, pull) => fake.review(pull, "ana", "commented"), [], ["ana commented"]],
    ["the reviewer approves", (fake, pull) => fake.review(pull, "ana"), [], ["ana approved"]],
    [
      "the reviewer objects",
      (fake, pull) => fake.review(pull, "ana", "changes-requested"),
      [],
      ["ana changes-requested"],
    ],
    ["someone else approves", (fake, pull) => fake.review(pull, "bo"), ["ana"], ["bo approved"]],
    [
      "an approval is revoked",
      (fake, pull) => [fake.review(pull, "ana"), fake.dismiss(pull, "ana", { by: "ana" })],
      [],
      ["ana dismissed"],
    ],
    [
      "approvals are reset without a note",
      (fake, pull) => [fake.review(pull, "ana"), fake.dismiss(pull, "ana")],
      [],
      ["ana dismissed"],
    ],
    [
      "an approver objects after all",
      (fake, pull) => [fake.review(pull, "ana"), fake.review(pull, "ana", "changes-requested")],
      [],
      ["ana dismissed", "ana changes-requested"],
    ],
    [
      "an approver is asked again",
      (fake, pull) => [fake.review(pull, "ana"), fake.request(pull, "ana")],
      ["ana"],
      ["ana dismissed"],
    ],
    [
      "people type what GitLab would write",
      (fake, pull) =>
        ["approved this merge request", "requested changes", "removed review request for @ana"].map((words) =>
          fake.comment(pull, "ana", words),
        ),
      ["ana"],
      [],
    ],
  ];
  test.each(stories)("who waits and who has reviewed when %s", async (_, story, waiting, reviews) => {
    const { fake, read } = await gitlab({ legacy });
    const pull = fake.openPull();
    fake.request(pull, "ana");
    story(fake, pull);
    const facts = await read(pull);
    expect(facts.requested.map(({ name }) => name)).toEqual(waiting);
    expect(facts.reviews.map(({ author, state }) => `${author} ${state}`)).toEqual(reviews);
    expect(facts.requestEvents.filter(({ type }) => type === "removed")).toEqual([]);
  });
});

test.each([
  ["requested review from @a, @b.c, and @d and removed review request for @e and @f", "+a +b.c +d -e -f"],
  ["removed review request for @a", "-a"],
  ["requested review from @a and removed approval", "+a"],
  ["changed title from **x** to **requested review from @a**", ""],
])("the system note %j reads as %j", (body, expected) => {
  const changes = changesIn({ system: true, body } as any, "reviewers");
  expect(changes.map(({ name, added }) => `${added ? "+" : "-"}${name}`).join(" ")).toBe(expected);
});

describe("the commit that an approver saw", () => {
  test.each([
    ["is the head of that moment", false, 60, [1]],
    ["is the head of that moment, by the note's time", true, 60, [1]],
    ["is either, when push and approval share an instant", false, 0, [0, 1]],
    ["is either, when only a note dates it and a push came just before", true, 10, [0, 1]],
  ])("%s", async (_, legacy, step, expected) => {
    const { fake, read } = await gitlab({ legacy });
    const pull = fake.openPull();
    const heads = [fake.pull(pull).head, fake.push(pull, { "a.md": "1\n" })];
    fake.step = step;
    fake.review(pull, "ana");
    fake.step = 60;
    fake.push(pull, { "a.md": "2\n" });
    expect((await read(pull)).reviews[0]!.seen).toEqual(expected.map((index) => heads[index]));
  });

  test("is any of them while nothing dates the approval", async () => {
    const { fake, read } = await gitlab({ legacy: true });
    const pull = fake.openPull();
    const heads = [fake.pull(pull).head, fake.push(pull, { "a.md": "1\n" })];
    fake.review(pull, "ana");
    fake.pull(pull).events.pop();
    expect((await read(pull)).reviews).toMatchObject([{ state: "approved", seen: heads }]);
  });

  test("is unknown after the target branch is rewritten, which brings in what it hid", async () => {
    const { fake, read } = await gitlab();
    const below = fake.openPull({ files: { "hidden.md": "Unseen.\n" } });
    const pull = fake.openPull({ on: below });
    fake.review(pull, "ana");
    fake.forcePush(below, { "hidden.md": null });
    expect((await read(pull)).reviews).toMatchObject([{ state: "approved", seen: [] }]);
  });

  test("is unknown after a change of target branch, which a person's note cannot feign", async () => {
    const { fake, read } = await gitlab();
    const pull = fake.openPull();
    fake.review(pull, "ana");
    fake.comment(pull, "cy", "changed target branch from `a` to `b`");
    expect((await read(pull)).reviews[0]!.seen).toHaveLength(1);
    fake.moveBranch("next");
    fake.changeBase(pull, "next");
    fake.review(pull, "bo");
    expect((await read(pull)).reviews.map(({ seen }) => seen.length)).toEqual([0, 1]);
  });
});

test("what a person took off is known, and what usher took off is not", async () => {
  const { fake, read } = await gitlab();
  const pull = fake.openPull({ labels: ["a", "b"] });
  for (const [label, login, by] of [
    ["a", "ana", "cy"],
    ["b", "bo", fake.self],
  ] as const) {
    fake.unlabel(pull, label, { by });
    fake.assign(pull, login);
    fake.unassign(pull, login, { by });
    fake.request(pull, login, { by });
    fake.unrequest(pull, login, { by });
  }
  const { removed, requestEvents } = await read(pull);
  expect(removed).toEqual({ labels: ["a"], assignees: ["ana"] });
  expect(requestEvents.map(({ type, name, own }) => [type, name, own])).toEqual([
    ["requested", "ana", false],
    ["removed", "ana", false],
    ["requested", "bo", true],
    ["removed", "bo", true],
  ]);
});

test("a service account's approval does not meet the gate, whatever its name", async () => {
  const { fake, run } = await gitlab({
    files: owned("* @acme/web\n"),
    teams: { "acme/web": ["ana", "rob"] },
    people: { rob: { bot: true } },
  });
  const pull = fake.openPull();
  fake.review(pull, "rob");
  expect((await run(pull)).plan.gate.state).toBe("pending");
});

test("a stale approval is discounted, since it cannot be dismissed", async () => {
  const { fake, settle } = await gitlab({ files: owned("* @ana\n", `${QUIET}gate: { dismiss: true }\n`) });
  const pull = fake.openPull();
  fake.review(pull, "ana");
  fake.push(pull, { "a.md": "1\n" });
  await settle(pull);
  expect(fake.state(pull)).toMatchObject({ status: { state: "pending" }, reviews: [{ state: "approved" }] });
});

describe("the bypass phrase", () => {
  const say = (fake: FakeGitLab, pull: number, words = "Emergency!", author = "dee") =>
    fake.comment(pull, author, words);
  const stories: [string, string, Story][] = [
    [
      "written with the approval",
      "success",
      (fake, pull) => fake.review(pull, "dee", "approved", { body: "Emergency!" }),
    ],
    ["written just after it", "success", (fake, pull) => [fake.review(pull, "dee"), say(fake, pull)]],
    ["without an approval", "pending", (fake, pull) => say(fake, pull)],
    [
      "written by someone else",
      "pending",
      (fake, pull) => [say(fake, pull, "Emergency!", "cy"), fake.review(pull, "dee")],
    ],
    ["only quoted", "pending", (fake, pull) => [say(fake, pull, "> Emergency!\n\nNo."), fake.review(pull, "dee")]],
    [
      "edited in",
      "pending",
      (fake, pull) => [fake.editNote(pull, say(fake, pull, "Hm").id, "Emergency!"), fake.review(pull, "dee")],
    ],
    [
      "written for an earlier commit",
      "pending",
      (fake, pull) => [say(fake, pull), fake.push(pull, { "a.md": "1\n" }), fake.review(pull, "dee")],
    ],
    [
      "written long before",
      "pending",
      (fake, pull) => [say(fake, pull), fake.tick(), fake.tick(), fake.review(pull, "dee")],
    ],
  ];
  test.each(stories)("%s leaves the gate at %s", async (_, state, story) => {
    const policy = `${QUIET}gate: { bypass: { phrase: "emergency!" } }\n`;
    const { fake, run } = await gitlab({ files: owned("* @ana\n", policy), people: { dee: { access: "admin" } } });
    const pull = fake.openPull();
    story(fake, pull);
    expect((await run(pull)).plan.gate.state).toBe(state);
  });
});

test("a stack is judged by its trunk, but a protected branch is never part of one", async () => {
  const { fake, read } = await gitlab();
  const below = fake.openPull();
  const above = fake.openPull({ on: below });
  expect((await read(above)).trunk).toEqual({ branch: "main", commit: fake.tip() });
  fake.settings.protectedBranches.push(fake.pull(below).branch);
  expect((await read(above)).trunk).toBeUndefined();
});
