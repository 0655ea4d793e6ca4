import { expect, test } from "vitest";
import { ACTION_INPUTS, inputsFromAction } from "../../src/policy/tools/action-inputs.ts";
import { VARIABLES } from "../../src/policy/tools/inputs.ts";
import { check, pull } from "./support.ts";

const inputsOf = (given: Record<string, string>) => inputsFromAction((name) => given[name] ?? "");
const json = '{\n "*": ["ana"]}';

test.each<[Record<string, string>, object]>([
  [{ token: "t" }, {}],
  [
    { config: "a.yml", use_local: "true", validate_all: "false" },
    { requestReviewConfig: "a.yml", useLocal: "true", validateAll: "false" },
  ],
  [
    { "configuration-path": "a.yml", CONFIG_FILE: "b.yml" },
    { autoAssignConfig: "a.yml", issueAssignConfig: "b.yml" },
  ],
  [{ reviewers: json }, { reviewers: json }],
  [{ reviewers: btoa(json) }, { reviewers: btoa(json) }],
  [
    { reviewers: "web", actions: "request", num_to_request: "2" },
    { requestTeam: "web", actions: "request", numToRequest: "2" },
  ],
  [{ reviewers: "eyal" }, { issueAssignKeys: '{"reviewers":["eyal"]}' }],
])("%j means %j", (given, expected) => {
  expect(inputsOf(given)).toEqual(expected);
});

test("every input in the table has an effect", () => {
  for (const name of Object.keys(ACTION_INPUTS)) expect(inputsOf({ [name]: "x" }), name).not.toEqual({});
});

test("auto-assign's keys work as inputs", async () => {
  const { issueAssignKeys } = inputsOf({
    reviewers: "ana,\n bo",
    assignees: "di",
    skipDraft: "false",
    excludeLabels: "on hold\nwip",
  });
  const env = { [VARIABLES.issueAssignKeys]: issueAssignKeys };
  await check({ env, pull: pull([], { draft: true }), expect: { requested: ["ana", "bo"], assignees: ["di"] } });
  await check({ env, issue: { author: "cy", labels: ["on hold"] }, expect: { skipped: true } });
});
