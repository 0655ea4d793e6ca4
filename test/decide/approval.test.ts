import { describe, expect, test } from "vitest";
import { planFor } from "../support/scenario.ts";
import { edit, scenarioTests, under } from "./scenarios.ts";

const on = "approve: { upTo: low }\n";
const docs = edit("README.md", "Some words.\n");
const risky = edit("src/auth/login.ts");
const ours = { review: "usher[bot]" };
const harmless = (policy: string, expect: object, rest: object = {}) =>
  under(policy, { experts: ["ana", "bo"], timeline: [docs], ...rest, expect });
const refused = { approve: false, requested: ["ana"] };
const typesOf = async (scenario: object) => (await planFor(scenario)).actions.map(({ type }) => type);

describe("approving", () =>
  scenarioTests({
    "a harmless change is approved and nobody is asked": harmless(`${on}rules: [{ request: di }]`, {
      approve: true,
      requested: [],
      comment: ["Approved automatically."],
    }),
    "not unless the policy says so": harmless("", refused),
    "not from a fork": harmless(
      on,
      { ...refused, comment: ["Not approved: it comes from a fork"] },
      { pull: { fork: true } },
    ),
    "unless forks are allowed": harmless(
      "approve: { upTo: low, forks: true }",
      { approve: true },
      { pull: { fork: true } },
    ),
    "not for an author without write access": harmless("approve: { upTo: low, forks: true }", refused, {
      pull: { fork: true },
      people: { cy: { access: "read" } },
    }),
    "unless outsiders are allowed": harmless(
      "approve: { upTo: low, outsiders: true }",
      { approve: true },
      { people: { cy: { access: "read" } } },
    ),
    "not for a bot, even one that is not skipped": harmless(`${on}skip: []`, refused, {
      pull: { author: "renovate[bot]" },
    }),
    "not while anyone has requested changes": harmless(
      on,
      { approve: false },
      { timeline: [docs, { review: "zed", state: "changes-requested" }] },
    ),
    "not where a rule requires someone": harmless(`${on}rules: [{ require: ana }]`, refused),
    "not where a least number of approvals is set": harmless(`${on}gate: { minApprovals: 1 }`, refused),
    "not again once a person has dismissed it": harmless(on, refused, {
      timeline: [docs, ours, { dismiss: "usher[bot]" }],
    }),
    "but again after the next push": harmless(
      on,
      { approve: true },
      { timeline: [docs, ours, { dismiss: "usher[bot]" }, edit("README.md", "More words.\n")] },
    ),
    "it stands through a harmless push": harmless(
      on,
      { approve: false, withdraw: false, requested: [] },
      { timeline: [docs, ours, edit("README.md", "More words.\n")] },
    ),
  }));

describe("withdrawing", () => {
  scenarioTests({
    "a risky push withdraws it and asks people": harmless(
      on,
      { withdraw: true, requested: ["ana", "bo"], comment: ["Automatic approval withdrawn: the risk is"] },
      { timeline: [docs, ours, risky] },
    ),
    "also when the pull request has become a draft": harmless(
      on,
      { withdraw: true, requested: [] },
      { pull: { draft: true }, timeline: [docs, ours, risky] },
    ),
    "also when the policy no longer approves": harmless(
      "comment: false\nreviewers: { count: 0 }",
      { withdraw: true },
      { timeline: [docs, ours] },
    ),
  });

  const objecting = "approve: { upTo: low, withdraw: request-changes }\n";
  const objected = [docs, ours, risky, { review: "usher[bot]", state: "changes-requested" }];

  test.each([
    ["github", "request-changes"],
    ["gitlab", "dismiss"],
  ])("a policy that prefers to request changes gets, on %s, %s", async (forge, how) => {
    const { actions } = await planFor(under(objecting, { forge, timeline: [docs, ours, risky] }));
    expect(actions[0]).toMatchObject({
      type: "withdraw-approval",
      how,
      body: expect.stringContaining("src/auth/login.ts"),
    });
  });

  test("the request for changes is lifted once a person has approved what is there", async () => {
    expect(await typesOf(under(objecting, { timeline: objected }))).not.toContain("lift-objection");
    expect(await typesOf(under(objecting, { timeline: [...objected, { review: "ana" }] }))).toContain("lift-objection");
    expect(await typesOf(under(objecting, { timeline: [...objected, { review: "ana" }, edit()] }))).not.toContain(
      "lift-objection",
    );
  });
});

describe("merging", () => {
  const merges = (merge: boolean, policy: string, timeline: object[], pull: object = {}) =>
    under(`merge: true\nreviewers: { count: 0 }\n${policy}`, { timeline, pull, expect: { merge } });
  const approved = [edit(), { review: "ana" }];
  scenarioTests({
    "an approved change is merged": merges(true, "", approved),
    "so is one that usher approves": merges(true, on, [docs]),
    "never one with no approval": merges(false, "", [edit()]),
    "never on usher's word that the gate is met": merges(false, "gate: { approveWhenMet: true }", [edit()]),
    "not with an unmet requirement": merges(false, "rules: [{ require: bo }]", approved),
    "not a draft": merges(false, "skip: []", approved, { draft: true }),
    "not with a hold label": merges(false, "", approved, { labels: ["Do-Not-Merge"] }),
    "not while checks fail": merges(false, "", approved, { checks: "failing" }),
    "not while someone objects": merges(false, "", [...approved, { review: "bo", state: "changes-requested" }]),
    "not with a file that no approver has seen": merges(false, "", [...approved, edit("b.ts")]),
    "not on an approval that is being withdrawn": merges(false, on, [docs, ours, risky]),
  });

  test("the merge names the judged commit and the method", async () => {
    const plan = await planFor(under("merge: { method: rebase }", { timeline: approved }));
    expect(plan.actions.at(-1)).toEqual({ type: "merge", commit: plan.subject.head, method: "rebase" });
  });
});

describe("labels", () => {
  const issues = {
    3: { labels: ["bug", "Help Wanted"] },
    4: { labels: ["ui"] },
    5: { labels: ["old"], state: "closed" },
  };
  const copies = (labels: string[], pull: object, policy = "labels: { fromIssues: true }") =>
    under(policy, { issues, pull, expect: { labels } });
  scenarioTests({
    "risk and size labels replace their stale ones": under("labels: { risk: true, size: true }", {
      timeline: [docs],
      pull: { labels: ["risk: high", "size: large", "keep"] },
      expect: { labels: ["risk: very-low", "size: small", "keep"] },
    }),
    "labels come from issues that the body or a commit closes": copies(["bug", "ui"], {
      body: "Fixes: #3, closes #5",
      commits: ["RESOLVED #4"],
    }),
    "a word that only ends in a keyword closes nothing": copies([], { body: "prefix #3, see #4" }),
    "the list of labels to leave out can be set": copies(
      ["help wanted"],
      { body: "fix #3" },
      "labels: { fromIssues: { except: bug } }",
    ),
    "a label taken off by hand stays off": copies([], {
      body: "fix #4",
      timeline: [edit(), { label: "ui" }, { unlabel: "ui" }],
    }),
    "rules see a copied label in the same run": under(
      "labels: { fromIssues: true }\nrules: [{ when: { labels: ui }, require: eve }]",
      { issues, pull: { body: "fix #4" }, expect: { gate: "pending", requested: ["eve"] } },
    ),
  });
});
