import type { Environment } from "../../environment.ts";

/** Settings that the replaced tools take from flags, variables and Action inputs in place of a file. */
export interface ToolInputs {
  /** `MAX_REVIEW_LOAD`, as written. */
  readonly maxReviewLoad?: string;
  /** `--reviewers`: the JSON of Teleport's bot, plain or base64. */
  readonly reviewers?: string;
}

export function inputsFromEnvironment(env: Environment): ToolInputs {
  return { maxReviewLoad: env.MAX_REVIEW_LOAD || undefined };
}
