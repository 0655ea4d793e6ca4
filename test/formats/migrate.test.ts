import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { findWorkflowSteps, migrate } from "../../src/policy/migrate/index.ts";
import { casesIn, checkScenario } from "../support/scenario.ts";
import { ARR, ASSIGN, expectSamePlanAfterMigrating, OWN, pull, ROSTER, requestFor } from "./support.ts";

const migrated = (files: object, rest: object = {}) => migrate(requestFor({ files, ...rest }));
const workflow = (on: string, ...steps: string[]) =>
  `on: ${on}\nenv:\n  FILE: team.yml\njobs:\n  a:\n    steps:\n${steps.map((step) => `      - ${step}\n`).join("")}`;

describe.each(readdirSync(new URL("../cases/scenarios", import.meta.url)))("the plan stays the same in %s", (file) => {
  for (const scenario of casesIn(`scenarios/${file}`))
    test(scenario.name, () => expectSamePlanAfterMigrating(scenario));
});

test("the file keeps the old groups, says where its rules come from and states no default", async () => {
  const { file, text, replaces } = await migrated({
    [ARR]: "reviewers: {groups: {Web team: [ana, bo]}}\nfiles: {'**': [Web team, di]}",
  });
  expect({ file, replaces }).toEqual({ file: OWN, replaces: [ARR] });
  expect(text).toContain("web-team: [ ana, bo ]");
  expect(text).toContain("from: [ web-team, di ]");
  expect(text).toContain(`# What auto-request-review did, from ${ARR}.`);
  expect(text).not.toMatch(/teams:|expires:|max:|turn:|noAccess:/);
});

test("an edit to the migrated rules wins over the old file", async () => {
  const files = { [ARR]: "files: {'**': ana}" };
  const { text } = await migrated(files);
  await checkScenario({
    files: { ...files, [OWN]: text.replace("[ ana ]", "[ bo ]") },
    pull: pull(),
    expect: { requested: ["bo"] },
  });
});

test("migrating again changes nothing", async () => {
  const files = { [ARR]: "files: {'**': ana}", [ROSTER]: '{"reviewers": [{"login": "bo", "expertise": "ui"}]}' };
  const { text } = await migrated(files);
  expect((await migrated({ ...files, [OWN]: text })).text).toBe(text);
});

describe("an existing usher.yml", () => {
  const tools = {
    [ROSTER]: '{"reviewers": [{"login": "bo", "expertise": ["src"]}, "ana"]}',
    [ASSIGN]: "addAssignees: author",
  };

  test.each([
    ["empty", ""],
    ["only a comment", "# mine\n"],
    ["with empty sections", "reviewers:\npeople:\ngroups:\n"],
    ["on one line", "{reviewers: {count: 2}, comment: true, rulesets: [{name: x, rules: [{request: di}]}]}"],
    ["with a person in other spelling", "people:\n  '@Bo': {maxLoad: 0}\n"],
    ["with an alias", "people:\n  ana: &p {maxLoad: 1}\n  bo: *p\n"],
    ["with a group called roster", "groups: {roster: [di]}\nrules:\n  - request: [roster, @eli, 007]\n"],
  ])("%s gives the same plan", async (_, own) => {
    await expectSamePlanAfterMigrating({ files: { ...tools, [OWN]: own }, pull: pull() });
  });

  test("keeps its place, comments and spelling", async () => {
    const own = "# Our policy\nturn: yes # since May\nrules:\n  - require: 007\n";
    const { file, text } = await migrated({ ...tools, ".gitlab/usher.yaml": own }, { forge: "gitlab" });
    expect(file).toBe(".gitlab/usher.yaml");
    expect(text.startsWith(own)).toBe(true);
  });

  test("is refused if one of its groups would hide a login", async () => {
    await expect(migrated({ ...tools, [OWN]: "groups: {ana: [di]}" })).rejects.toThrow(
      /groups has the name of a login/,
    );
  });
});

test("ownership files stay in force", async () => {
  const { replaces, remarks } = await migrated({ CODEOWNERS: "* @ana\n", [ARR]: "" });
  expect(replaces).toEqual([ARR]);
  expect(remarks).toContain("Still in force, so do not delete: CODEOWNERS.");
});

test("a broken file is not migrated", async () => {
  await expect(migrated({ [ARR]: "files: [" })).rejects.toThrow(ARR);
});

describe("workflows", () => {
  const secret = (name: string) => `\${{ ${name} }}`;
  const responsibility = "uses: actions-automation/pull-request-responsibility@main";
  const files = {
    ".github/workflows/a.yml": workflow(
      "[pull_request_target]",
      "uses: actions/checkout@v4",
      `uses: Mojang/auto-request-review@v1\n        with:\n          token: ${secret("secrets.T")}\n          config: ${secret("env.FILE")}`,
      `${responsibility}\n        with: {actions: request, reviewers: web, num_to_request: 2}`,
      "run: python assign_reviewers.py\n        env: {PER_MODULE_REVIEWER_LIMIT: 1}",
    ),
    ".github/workflows/b.yaml": workflow("{schedule: []}", responsibility),
    ".github/workflows/c.yml": workflow("issues", "uses: wow-actions/auto-assign@v3\n        with: {assignees: fay}"),
    ".github/workflows/d.yml": "not: [valid",
    "team.yml": "files: {'**': ana}",
  };

  test("the steps of replaced tools are found, with their inputs", async () => {
    const steps = await findWorkflowSteps(requestFor({ files }).files);
    expect(steps.map(({ tool, origin, inputs }) => [tool, origin.line, inputs])).toEqual([
      ["auto-request-review", 8, { requestReviewConfig: "team.yml" }],
      ["pull-request-responsibility", 12, { actions: "request", requestTeam: "web", numToRequest: "2" }],
      ["module owners", 14, { perModuleLimit: "1" }],
      ["pull-request-responsibility", 7, { actions: "assign" }],
      ["auto-assign for issues", 7, { issueAssignKeys: '{"assignees":["fay"]}', issueAssignOn: "issue" }],
    ]);
  });

  test("their inputs are carried over", async () => {
    const { text, replaces } = await migrated(files);
    expect(replaces).toEqual(["team.yml"]);
    const after = { files: { [OWN]: text }, teams: { "acme/web": ["bo"] } };
    await checkScenario({ ...after, pull: pull(), expect: { requested: ["ana", "bo"], assignees: ["ana", "bo"] } });
    await checkScenario({ ...after, issue: { author: "cy" }, expect: { assignees: ["fay"] } });
  });

  test("Teleport's JSON is carried over if it is written out, and remarked on if it is a secret", async () => {
    const run = (json: string) => ({
      ".github/workflows/a.yml": workflow(
        "pull_request",
        `run: |\n          go run . -workflow=check -reviewers=${json}`,
      ),
    });
    expect((await migrated(run(`'{"*": ["ana"]}'`))).text).toContain("from: [ ana ]");
    const { text, remarks } = await migrated(run(`"${secret("secrets.REVIEWERS")}"`));
    expect(remarks).toEqual([expect.stringMatching(/a.yml:7: --reviewers is known only when the workflow runs/)]);
    expect(text).toContain("count: 0");
  });
});
