import type { Environment } from "../../environment.ts";

/** The variable for each setting that a replaced tool takes from a flag, a variable or an Action input. */
export const VARIABLES = {
  /** auto-request-review's `config`, `use_local` and `validate_all`. */
  requestReviewConfig: "USHER_REQUEST_REVIEW_CONFIG",
  useLocal: "USHER_REQUEST_REVIEW_USE_LOCAL",
  validateAll: "USHER_REQUEST_REVIEW_VALIDATE_ALL",
  /** The folder that `useLocal` reads in. */
  workspace: "GITHUB_WORKSPACE",
  /** auto-assign's `configuration-path`. */
  autoAssignConfig: "USHER_AUTO_ASSIGN_CONFIG",
  /** Its issue action's `CONFIG_FILE`, or that action's inputs as one JSON object, and what they apply to. */
  issueAssignConfig: "USHER_ISSUE_ASSIGN_CONFIG",
  issueAssignKeys: "USHER_ISSUE_ASSIGN_KEYS",
  issueAssignOn: "USHER_ISSUE_ASSIGN_ON",
  /** `--reviewers`: the JSON of Teleport's bot, plain or base64. */
  reviewers: "USHER_REVIEWERS",
  perModuleLimit: "PER_MODULE_REVIEWER_LIMIT",
  reviewerConfig: "REVIEWER_CONFIG",
  maxReviewLoad: "MAX_REVIEW_LOAD",
  /** pull-request-responsibility's `actions`, `reviewers` and `num_to_request`. */
  actions: "USHER_ACTIONS",
  requestTeam: "USHER_REQUEST_TEAM",
  numToRequest: "USHER_NUM_TO_REQUEST",
} as const;

/** As written. Each reader checks its own. */
export type ToolInputs = { readonly [Key in keyof typeof VARIABLES]?: string };

/** Leaves blank values out altogether, so that spreading one set of inputs over another keeps what the first says. */
export function givenInputs(inputs: ToolInputs): ToolInputs {
  return Object.fromEntries(
    Object.entries(inputs).flatMap(([key, value]) => (value?.trim() ? [[key, value.trim()]] : [])),
  );
}

export function inputsFromEnvironment(env: Environment): ToolInputs {
  const inputs = givenInputs(
    Object.fromEntries(Object.entries(VARIABLES).map(([key, variable]) => [key, env[variable]])),
  );
  // A secret that a fork's run does not get is empty. That must be an error, or the gate would have no rules.
  const reviewers = env[VARIABLES.reviewers];
  return reviewers === undefined ? inputs : { ...inputs, reviewers };
}
