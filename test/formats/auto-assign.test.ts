import { describe, expect, test } from "vitest";
import { ASSIGN, check, pull } from "./support.ts";

const on = "addReviewers: true\n";
const issue = { author: "cy", title: "Crash" };

test.each<[string, string, object, object, object?]>([
  ["nothing is added until it is switched on", "reviewers: [ana]", pull(), { requested: [], assignees: [] }],
  [
    "no means false",
    "addReviewers: no\naddAssignees: yes\nreviewers: ana",
    pull(),
    { requested: [], assignees: ["ana"] },
  ],
  [
    "0 assignees means all, whatever the reviewers' number",
    "addAssignees: true\nreviewers: [ana, bo]\nnumberOfReviewers: 1\nnumberOfAssignees: 0",
    pull(),
    { assignees: ["ana", "bo"] },
  ],
  [
    "an empty assignees list means nobody",
    "addAssignees: true\nreviewers: [ana]\nassignees: []",
    pull(),
    { assignees: [] },
  ],
  [
    "assignees never come from review groups or teams",
    "addAssignees: true\nreviewers: [/web]\nuseReviewGroups: true\nreviewGroups: {a: [ana]}",
    pull(),
    { assignees: [] },
    { teams: { "acme/web": ["bo"] } },
  ],
  [
    "someone already assigned counts",
    "addAssignees: true\nassignees: [ana, bo]\nnumberOfAssignees: 1",
    pull([], { assignees: ["bo"] }),
    { assignees: ["bo"] },
  ],
  [
    "two groups draw two people",
    `${on}numberOfReviewers: 1\nuseReviewGroups: true\nreviewGroups: {a: [ana, bo], b: [ana]}`,
    pull(),
    { requested: ["ana", "bo"] },
  ],
  [
    "two assignee groups draw two people",
    "addAssignees: true\nnumberOfAssignees: 1\nuseAssigneeGroups: true\nassigneeGroups: {a: [ana, bo], b: [ana]}",
    pull(),
    { assignees: ["ana", "bo"] },
  ],
  [
    "an empty map of groups leaves the flat list",
    `${on}reviewers: [ana]\nuseReviewGroups: true\nreviewGroups: {}`,
    pull(),
    { requested: ["ana"] },
  ],
  [
    "a team inside a group is dropped",
    `${on}useReviewGroups: true\nreviewGroups: {a: [ana, acme/web], b: }`,
    pull(),
    { requested: ["ana"] },
  ],
  ["a team belongs to the repository's owner", `${on}reviewers: [other/web]`, pull(), { requested: ["acme/web"] }],
  [
    "a keyword hits inside a word",
    `${on}reviewers: ana\nskipKeywords: wip`,
    pull([], { title: "Swipe" }),
    { skipped: true },
  ],
  [
    "empty label filters filter nothing",
    `${on}reviewers: ana\nfilterLabels:\n  include:\n  exclude: []`,
    pull(),
    { requested: ["ana"] },
  ],
  [
    "a label added later counts",
    `${on}reviewers: ana\nfilterLabels: {include: ready}`,
    pull([{ label: "ready" }]),
    { requested: ["ana"] },
  ],
  [
    "keys can be merged in",
    "x: &base {addReviewers: true, reviewers: [ana]}\n<<: *base\nreviewers: [bo]",
    pull(),
    { requested: ["bo"] },
  ],
])("%s", async (_, config, thePull, expected, rest = {}) => {
  await check({ files: { [ASSIGN]: config }, pull: thePull, expect: expected, ...rest });
});

test("someone without access is left out and named, with no comment", async () => {
  const plan = await check({
    files: { [ASSIGN]: `${on}addAssignees: true\nreviewers: [ana, bo]` },
    people: { bo: { access: "none" } },
    pull: pull(),
    expect: { requested: ["ana"], assignees: ["ana"] },
  });
  expect(plan.notes.join()).toMatch(/\bbo\b.*access/);
  expect(plan.actions.map(({ type }) => type)).toEqual(["request-review", "assign"]);
});

test("the pull request cannot change its own routing", async () => {
  const timeline = [{ push: { [ASSIGN]: `${on}reviewers: [bo]` } }];
  await check({ files: { [ASSIGN]: `${on}reviewers: [ana]` }, pull: pull(timeline), expect: { requested: ["ana"] } });
});

describe("issues", () => {
  test("heed keywords, but not the filters for pull requests", async () => {
    const files = {
      [ASSIGN]: "addAssignees: true\nassignees: ana\nskipKeywords: [wip]\nfilterLabels: {include: ready}",
    };
    await check({ files, issue, expect: { assignees: ["ana"] } });
    await check({ files, issue: { ...issue, title: "WIP" }, expect: { skipped: true, assignees: [] } });
  });

  test.each([
    ["at their usual paths", ".github/auto_assign_pr.yml", ".github/auto_assign_issue.yml", {}],
    ["named by inputs", "p.yml", "i.yml", { USHER_AUTO_ASSIGN_CONFIG: "p.yml", USHER_ISSUE_ASSIGN_CONFIG: "i.yml" }],
  ])("have a file of their own, %s", async (_, forPulls, forIssues, env) => {
    const files = {
      [forPulls]: "addAssignees: true\nassignees: [ana]",
      [forIssues]: "assigneeGroups: {tc: [bo]}\nreviewers: [di]",
    };
    await check({ env, files, issue, expect: { assignees: ["bo"] } });
    await check({ env, files, pull: pull(), expect: { assignees: ["ana"], requested: [] } });
  });

  test("the issue action alone serves pull requests too, unless told otherwise", async () => {
    const scenario = {
      env: { USHER_ISSUE_ASSIGN_CONFIG: ASSIGN },
      files: { [ASSIGN]: "reviewers: [ana]" },
      pull: pull(),
    };
    await check({ ...scenario, expect: { requested: ["ana"], assignees: ["ana"] } });
    await check({
      ...scenario,
      env: { ...scenario.env, USHER_ISSUE_ASSIGN_ON: "issue" },
      expect: { requested: [], assignees: [] },
    });
  });
});

test.each([
  ["include", []],
  ["exclude", ["ana"]],
])("filterLabels.%s takes exact names", async (key, requested) => {
  const files = { [ASSIGN]: `addReviewers: true\nreviewers: [ana]\nfilterLabels: {${key}: [Ready]}` };
  await check({ files, pull: pull([], { labels: ["ready"] }), expect: { requested } });
});
