import type { Ruleset } from "../../../model/rules.ts";
import type { PolicyPart, ReadContext } from "../../reader.ts";
import { inRepository, missingFile, ownerOf } from "../common.ts";
import { Field } from "../field.ts";
import { VARIABLES } from "../inputs.ts";
import { type Found, openFile, openJson } from "../open-file.ts";
import { PULLS_ONLY_FILE } from "./index.ts";
import { readAssignment } from "./keys.ts";

const NAME = "auto-assign";
const ISSUES_NAME = "auto-assign for issues";

function mainRulesets(found: Found, servesIssues: boolean, context: ReadContext): Ruleset[] {
  const root = openFile(found, context.report);
  if (!root) return [];
  const { requests, assignments, keywordSkips, otherSkips } = readAssignment(root, {
    eager: false,
    owner: ownerOf(context),
  });
  if (requests.length + assignments.length === 0) {
    root.say("note", "this file adds nobody", "list people, and set addReviewers or addAssignees to true");
  }
  const forPulls: Ruleset = {
    name: NAME,
    on: ["pull"],
    skip: [...keywordSkips, ...otherSkips],
    rules: [...requests, ...assignments],
  };
  return servesIssues && assignments.length > 0
    ? [forPulls, { name: ISSUES_NAME, on: ["issue"], skip: keywordSkips, rules: assignments }]
    : [forPulls];
}

/** The issue action serves whatever its workflow listens to. A file for pull requests beside it leaves it the issues. */
function issueActionRulesets(root: Field, alone: boolean, context: ReadContext): Ruleset[] {
  const chosen = Field.given(context.inputs.issueAssignOn, VARIABLES.issueAssignOn, context.report).choice(
    "issue",
    "pull",
    "both",
  );
  const on = chosen ?? (alone ? "both" : "issue");
  const { requests, assignments, keywordSkips, otherSkips } = readAssignment(root, {
    eager: true,
    owner: ownerOf(context),
  });
  return [
    {
      name: ISSUES_NAME,
      on: on === "both" ? ["pull", "issue"] : [on],
      skip: [...keywordSkips, ...otherSkips],
      rules: [...(on === "issue" ? [] : requests), ...assignments],
    },
  ];
}

export function compileAutoAssign(main: Found | undefined, issue: Found | undefined, context: ReadContext): PolicyPart {
  const { inputs, report } = context;
  const { autoAssignConfig, issueAssignConfig, issueAssignKeys } = inputs;
  const keysSource = `auto-assign's inputs (${VARIABLES.issueAssignKeys})`;
  const issueSource = issueAssignKeys ? keysSource : issue?.file;
  const issueRoot = issueAssignKeys
    ? openJson(Buffer.from(issueAssignKeys), keysSource, report)
    : issue && openFile(issue, report);
  const alone = !main && !autoAssignConfig && (issueAssignConfig ?? issueAssignKeys) !== undefined;
  const absent = (name: string, path: string | undefined): readonly Ruleset[] =>
    path ? missingFile(name, inRepository(path), context).rulesets : [];

  const servesIssues = !issueSource && !issueAssignConfig && main?.file !== PULLS_ONLY_FILE;
  return {
    kind: "tool",
    sources: [...new Set([main?.file, issueSource].filter((source) => source !== undefined))],
    rulesets: [
      ...(main ? mainRulesets(main, servesIssues, context) : absent(NAME, autoAssignConfig)),
      ...(issueRoot ? issueActionRulesets(issueRoot, alone, context) : []),
      ...(issueSource ? [] : absent(ISSUES_NAME, issueAssignConfig)),
    ],
  };
}
