import { describe, expect, test } from "vitest";
import { planFor } from "../support/scenario.ts";
import { edit, scenarioTests, under } from "./scenarios.ts";

const approved = (...logins: string[]) => [edit(), ...logins.map((review) => ({ review }))];
const teams = { "acme/pay": ["ana", "bo", "cy"] };
const gate = (state: string, policy: string, rest: object = {}) =>
  under(policy, { teams, ...rest, expect: { gate: state } });

describe("requirements", () => {
  const two = "rules: [{ require: { from: acme/pay, approvals: 2 } }]";
  const all = "groups: { leads: [ana, bo] }\nrules: [{ require: { from: leads, approvals: all } }]";
  const self = (how: string, from: string) => `gate: { selfApproval: ${how} }\nrules: [{ require: [${from}] }]`;
  scenarioTests({
    "two of a team are met by two members": gate("success", two, { timeline: approved("ana", "bo") }),
    "one member approving twice is one": gate("pending", two, { timeline: approved("ana", "ANA") }),
    "the author is not one of the two": gate("pending", two, { timeline: approved("ana", "cy") }),
    "all of a group needs each of them": gate("pending", all, { timeline: approved("ana") }),
    "all of a group is met by all of them": gate("success", all, { timeline: approved("ana", "bo") }),
    "an owner with read access does not count": gate("pending", "rules: [{ require: ana }]", {
      people: { ana: { access: "read" } },
      timeline: approved("ana"),
    }),
    "a bot's approval does not count": gate("pending", "gate: { minApprovals: 1 }", {
      timeline: approved("other[bot]", "usher[bot]"),
    }),
    "a comment leaves an approval standing": gate("success", "rules: [{ require: ana }]", {
      timeline: [...approved("ana"), { review: "ana", state: "commented" }],
    }),
    "a dismissed approval does not bring back an older one": gate("pending", "rules: [{ require: ana }]", {
      timeline: [...approved("ana", "ana"), { dismiss: "ana" }],
    }),
    "an unreadable team is not an empty one": gate(
      "pending",
      "rules: [{ require: { from: acme/x, waivedFor: nobody } }]",
      { teams: { "acme/x": "unreadable" }, timeline: approved("ana") },
    ),
    "a rule about an unreadable team's authors still guards": gate(
      "pending",
      "rules: [{ when: { not: { authors: acme/x } }, require: ana }]",
      { teams: { "acme/x": "unreadable" } },
    ),
    "a rule about other authors does not apply": gate(
      "success",
      "rules: [{ when: { not: { authors: acme/pay } }, require: ana }]",
    ),
    "an address stands for its account": gate("success", "rules: [{ require: ana@example.com }]", {
      people: { ana: { emails: ["Ana@example.com"] } },
      timeline: approved("ana"),
    }),
    "the author as sole owner does not pass by default": gate("pending", "rules: [{ require: cy }]"),
    "self-approval by name passes a named author": gate("success", self("name", "ana, cy")),
    "self-approval by name does not go through teams": gate("pending", self("name", "acme/pay")),
    "self-approval by team does": gate("success", self("team", "acme/pay")),
    "self-approval is one approval of two": gate("pending", `gate: { selfApproval: team }\n${two}`),
    "one approval from orOneOf is enough": gate(
      "success",
      "rules: [{ require: { from: acme/pay, approvals: 2, orOneOf: eve } }]",
      { timeline: approved("eve") },
    ),
    "maxApprovals waives the rest": gate("success", "gate: { maxApprovals: 2 }\nrules: [{ require: eve }]", {
      timeline: approved("ana", "bo"),
    }),
    "maxApprovals does not waive the unskippable": gate(
      "pending",
      "gate: { maxApprovals: 2, unskippable: eve }\nrules: [{ require: eve }]",
      { timeline: approved("ana", "bo") },
    ),
    "a block holds whoever approves": gate(
      "pending",
      "gate: { bypass: true }\nrules: [{ when: { labels: freeze }, block: frozen }]",
      {
        people: { ana: { access: "admin" } },
        pull: { labels: ["Freeze"] },
        timeline: [edit(), { review: "ana", body: "codeowners bypass" }],
      },
    ),
    "a rule of a section whose condition fails does not hide the one before": gate(
      "pending",
      "rules:\n- { section: s, when: { paths: src/ }, require: ana }\n- { section: s, when: { paths: src/, labels: x } }",
    ),
    "a negated path is left out": gate("success", "rules: [{ when: { paths: [src/, '!a.ts'] }, require: ana }]"),
    "a rename needs the owner of the old path": gate("pending", "rules: [{ when: { paths: src/ }, require: ana }]", {
      timeline: [{ rename: { "src/a.ts": "lib/a.ts" } }],
    }),
  });
});

describe("expiry", () => {
  const owned = "rules: [{ when: { paths: src/ }, require: ana }]";
  const thenCame = (...events: object[]) => ({ timeline: [...approved("ana"), ...events] });
  const bypass = (...events: object[]) => ({
    people: { eve: { access: "admin" } },
    timeline: [edit(), { review: "eve", body: "Codeowners bypass" }, ...events],
  });
  scenarioTests({
    "an approval survives a push to other files": gate("success", owned, thenCame(edit("b.ts"))),
    "an approval survives a change that was undone": gate("success", owned, thenCame(edit("src/a.ts", "x\n"), edit())),
    "an approval survives a rebase": gate("success", owned, thenCame({ rebase: { "src/other.ts": "x\n" } })),
    "an approval falls with a new file of the approver's": gate("pending", owned, thenCame(edit("src/new.ts"))),
    "an approval falls when half of what was approved is dropped": gate("pending", owned, {
      timeline: [edit("src/check.ts"), ...approved("ana"), { push: { "src/check.ts": null } }],
    }),
    "an approval falls when the change now overwrites the base's": gate(
      "pending",
      owned,
      thenCame({ rebase: { "src/a.ts": "export const a = 1;\ncheck();\n" } }),
    ),
    "any-change ends an approval at any push": gate(
      "pending",
      `gate: { expires: any-change }\n${owned}`,
      thenCame(edit("b.ts")),
    ),
    "a requirement's own expiry beats the gate's": gate(
      "pending",
      "gate: { expires: never }\nrules: [{ require: { from: ana, expires: any-change } }]",
      thenCame(edit("b.ts")),
    ),
    "an expired approval is not dismissed unless the policy says so": under(owned, {
      ...thenCame(edit("src/new.ts")),
      expect: { dismissed: [], requested: [] },
    }),
    "an expired approval is dismissed if it does": under(`gate: { dismiss: true }\n${owned}`, {
      ...thenCame(edit("src/new.ts")),
      expect: { dismissed: ["ana"] },
    }),
    "GitLab only discounts it": under(`gate: { dismiss: true }\n${owned}`, {
      ...thenCame(edit("src/new.ts")),
      forge: "gitlab",
      expect: { dismissed: [], gate: "pending" },
    }),
    "a bypass is kept in the comment with who and when": under(`gate: { bypass: true }\n${owned}`, {
      ...bypass(),
      expect: { gate: "success", requested: [], comment: ["bypassed by `eve` at `2026-06-01T11:59"] },
    }),
    "a bypass ends with the next change": gate("pending", `gate: { bypass: true }\n${owned}`, bypass(edit("b.ts"))),
    "the comment says why an approval stopped counting": under(owned, {
      ...thenCame(edit("src/new.ts")),
      expect: { comment: ["<code>ana</code> does not count: their files changed after it: <code>src/new.ts</code>"] },
    }),
  });
});

describe("what is said", () => {
  const statusOf = async (scenario: object) =>
    (await planFor(scenario)).actions.find(({ type }) => type === "set-status");

  test("the status names what is missing", async () => {
    const status = await statusOf(
      under("rules: [{ require: [ana, bo] }, { require: { from: acme/pay, approvals: 2 } }]", { teams }),
    );
    expect(status).toMatchObject({ state: "pending", description: "Needs @ana or @bo; 2 of @acme/pay" });
  });

  test("a long status is cut between requirements", async () => {
    const rules = Array.from({ length: 30 }, (_, index) => `{ require: someone-number-${index} }`);
    const { description } = (await statusOf(under(`rules: [${rules}]`))) as any;
    expect(description).toMatch(/^Needs @someone-number-0; .*\d; and \d+ more$/);
    expect(description.length).toBeLessThanOrEqual(140);
  });

  test.each([{ draft: true }, { author: "dependabot[bot]" }])(
    "a skipped pull request gets its status and nothing else: %o",
    async (pull) => {
      const plan = await planFor(under("rules: [{ require: ana, notify: bo }]", { pull }));
      expect(plan.actions).toMatchObject([{ type: "set-status", state: "pending" }]);
    },
  );

  test.each(["closed", "merged"])("a %s pull request gets nothing", async (state) => {
    expect(
      (await planFor(under("turn: true\nmerge: true\nrules: [{ require: ana }]", { pull: { state } }))).actions,
    ).toEqual([]);
  });

  scenarioTests({
    "an optional owner is mentioned and never asked": under("rules: [{ notify: [eve, cy] }]", {
      expect: { gate: "success", requested: [], comment: ["cc @eve <!--"] },
    }),
    "a pull request that breaks the policy is judged by the old one, and told": under("rules: [{ require: ana }]", {
      timeline: [edit(".github/usher.yml", "approve: { upTo: lo }\n")],
      expect: {
        gate: "pending",
        comment: ["<code>.github/usher.yml:1</code>", "did you mean", "judged by the old one"],
      },
    }),
  });
});

describe("what is not known or not theirs to say opens nothing", () => {
  const unreadable = { teams: { "acme/x": "unreadable" } };
  const owned = "rules: [{ when: { paths: src/ }, require: [acme/x, bo] }]";
  const skipping = "skip: [{ when: { authors: acme/x } }]\nmerge: true\napprove: { upTo: low }";
  const typo = { files: { "README.md": "Teh shop.\n" }, timeline: [edit("README.md", "The shop.\n")] };
  const both = (toml: string, push: object, state: string) => ({
    files: { ".codeowners": "a @ana\n", "codeowners.toml": `require_both_branch_reviewers = true\n${toml}` },
    pull: { author: "cy", timeline: [{ push: { ".codeowners": "a @ana\nb @bo\n", b: "b\n", ...push } }] },
    expect: { gate: state },
  });
  scenarioTests({
    "an approval that may have fallen waives nothing": gate("pending", `gate: { maxApprovals: 1 }\n${owned}`, {
      ...unreadable,
      timeline: [...approved("ana"), edit("src/new.ts")],
    }),
    "nor does it make up the minimum": gate("pending", `gate: { minApprovals: 2 }\n${owned}`, {
      ...unreadable,
      timeline: [...approved("ana"), edit("src/new.ts"), { review: "bo" }],
    }),
    "it does after a push to other files": gate("success", `gate: { maxApprovals: 1 }\n${owned}`, {
      ...unreadable,
      timeline: [...approved("ana"), edit("b.ts")],
    }),
    "a skip that does not hold lets usher approve and merge": under(skipping, {
      ...typo,
      teams: { "acme/x": ["ana"] },
      expect: { approve: true, merge: true },
    }),
    "a skip that may hold stops the approval": under(skipping, { ...typo, ...unreadable, expect: { approve: false } }),
    "a skip that may hold stops the merge": under(skipping, {
      ...unreadable,
      timeline: approved("ana"),
      expect: { merge: false },
    }),
    "a pull request cannot ignore the rules that it adds": both("", { "codeowners.toml": "ignore = ['b']" }, "pending"),
    "what the base ignores needs nobody on either branch": both("ignore = ['b']", { "codeowners.toml": "" }, "success"),
    "a strict requirement is not waived": gate(
      "pending",
      "gate: { maxApprovals: 1, selfApproval: name }\nrules: [{ require: { from: [cy, eve], strict: true } }]",
      { timeline: approved("ana") },
    ),
  });
});

scenarioTests({
  "an approval is not dismissed once all the approver's files have left the change": under(
    "gate: { dismiss: true }\nrules: [{ when: { paths: db/ }, require: bo }]",
    { timeline: [edit("db/a.sql"), ...approved("bo"), { push: { "db/a.sql": null } }], expect: { dismissed: [] } },
  ),
});

scenarioTests({
  "an address with one letter before the @ is an address": gate("success", "rules: [{ require: a@example.com }]", {
    people: { ana: { emails: ["a@example.com"] } },
    timeline: approved("ana"),
  }),
  "a role is the same in the plural": gate("success", "rules: [{ require: '@@maintainers' }]", {
    forge: "gitlab",
    teams: { "@@maintainer": ["ana"] },
    timeline: approved("ana"),
  }),
});

test("a label that usher would set brings its requirement in a run that sets no labels", async () => {
  const policy = "labels: { fromIssues: true }\nrules: [{ when: { labels: security }, require: ana }]";
  const scenario = under(policy, { pull: { body: "Fixes #3" }, issues: { 3: { labels: ["security"] } } });
  const plan = await planFor(scenario, { only: ["gate"] });
  expect(plan.actions).toMatchObject([{ type: "set-status", state: "pending" }]);
});
