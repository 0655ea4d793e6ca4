import { givenInputs, type ToolInputs } from "./inputs.ts";

/**
 * The inputs of the actions that usher replaces. None may have a default in action.yml: which of them are given is how
 * the tools are told apart.
 */
export const ACTION_INPUTS = {
  config: "auto-request-review: the path of its file.",
  use_local: "auto-request-review: read that file from the runner's disk, not from the base branch.",
  validate_all: "auto-request-review: check the access of every name in the file, matched or not.",
  "configuration-path": "auto-assign: the path of its file.",
  CONFIG_FILE: "auto-assign for issues: the path of its file.",
  addReviewers: "auto-assign for issues: request reviews on pull requests.",
  addAssignees: "auto-assign for issues: add assignees.",
  assignees: "auto-assign for issues: the logins to assign; those in reviewers if left out.",
  numberOfReviewers: "auto-assign for issues: how many reviewers to draw; 0 is all.",
  numberOfAssignees: "auto-assign for issues: how many assignees to draw; 0 is all.",
  skipKeywords: "auto-assign for issues: skip titles that hold one of these words.",
  skipDraft: "auto-assign for issues: set to false to serve drafts.",
  includeLabels: "auto-assign for issues: act only with one of these labels.",
  excludeLabels: "auto-assign for issues: do not act with one of these labels.",
  reviewers:
    "The JSON of Teleport's bot, plain or base64; with actions, a team's slug; otherwise the logins for auto-assign.",
  actions: "pull-request-responsibility: any of request, assign, copy-labels-linked and merge, with commas between.",
  num_to_request: "pull-request-responsibility: how many reviewers a pull request should have in all.",
} as const;

/** The names under which those actions take their token. */
export const TOKEN_INPUTS = ["token", "repo-token", "GITHUB_TOKEN"] as const;

type Get = (name: keyof typeof ACTION_INPUTS) => string | undefined;

const WORDS = /[\s,]+/;
const LINES = /\s*[\n,]\s*/;

function issueActionKeys(get: Get, reviewers: string | undefined): string | undefined {
  const single = ["addReviewers", "addAssignees", "numberOfReviewers", "numberOfAssignees", "skipDraft"] as const;
  const keys = JSON.stringify({
    ...Object.fromEntries(single.map((name) => [name, get(name)])),
    reviewers: reviewers?.split(WORDS),
    assignees: get("assignees")?.split(WORDS),
    skipKeywords: get("skipKeywords")?.split(WORDS),
    includeLabels: get("includeLabels")?.split(LINES),
    excludeLabels: get("excludeLabels")?.split(LINES),
  });
  return keys === "{}" ? undefined : keys;
}

/** Plain, or in base64. */
const isTeleportJson = (written: string): boolean =>
  /^\uFEFF?\s*\{/.test(written) || /^\uFEFF?\s*\{\s*"/.test(Buffer.from(written, "base64").toString());

/** What a step's `with:` means. Spread it over `inputsFromEnvironment`. */
export function inputsFromAction(getInput: (name: string) => string | undefined): ToolInputs {
  const get: Get = (name) => getInput(name)?.trim() || undefined;
  const reviewers = get("reviewers");
  const json = reviewers !== undefined && isTeleportJson(reviewers);
  const team = !json && (get("actions") ?? get("num_to_request")) !== undefined;
  return givenInputs({
    requestReviewConfig: get("config"),
    useLocal: get("use_local"),
    validateAll: get("validate_all"),
    autoAssignConfig: get("configuration-path"),
    issueAssignConfig: get("CONFIG_FILE"),
    issueAssignKeys: issueActionKeys(get, json || team ? undefined : reviewers),
    reviewers: json ? reviewers : undefined,
    actions: get("actions"),
    requestTeam: team ? reviewers : undefined,
    numToRequest: get("num_to_request"),
  });
}
