/** The server, the project's settings and the token's rights. All can be changed while the fake runs. */
export const DEFAULT_SETTINGS = {
  tier: "premium" as "free" | "premium",
  /** Looks like Premium, and keeps one name: the first or the last of a list. */
  oneSeat: undefined as "first" | "last" | undefined,
  /** As in 16.x: no time on approvals, no flags on diffs, no public address in lists, fewer system notes. */
  legacy: false,
  visibility: "private" as "private" | "public",
  /** What a push starts. With `none` nothing does, until `startPipeline`. */
  pipelines: "branch" as "branch" | "merge-request" | "merged-results" | "none",
  /** Where the pipeline of a merge request from a fork runs. */
  forkPipelines: "parent" as "parent" | "fork",
  pipelinesMustSucceed: false,
  skippedPipelinesPass: false,
  mergeMethod: "merge" as "merge" | "rebase_merge" | "ff",
  squash: "default_off" as "never" | "always" | "default_on" | "default_off",
  mergeTrains: false,
  requiredApprovals: 0,
  resetOnPush: false,
  /** After a push, GitLab is busy for this many looks at the merge request, and only then resets approvals. */
  syncingLooks: 0,
  protectedBranches: [] as string[],
  /** Direct members of the project, with their level. Everyone else is a member through a group. */
  roles: {} as Record<string, number>,
  /** Groups that the token cannot see, and people who are members only through one. */
  privateGroups: [] as string[],
  hiddenMembers: [] as string[],
  /** The name and the public address on a profile. */
  profiles: {} as Record<string, { name?: string; publicEmail?: string }>,
  blocked: [] as string[],
  scope: "api" as "api" | "read_api",
  mayApprove: true,
  mayMerge: true,
  maxFiles: 1000,
  collapseBytes: 20_000,
  maxPageSize: 100,
};

export type Settings = typeof DEFAULT_SETTINGS;
