import * as z from "../../libraries/zod.ts";

// Only the fields that are used. Those that older or unlicensed servers leave out are optional.

const Time = z.string().refine((text) => !Number.isNaN(Date.parse(text)));
const Sha = z.string().regex(/^[0-9a-f]{40,64}$/);

export const User = z.object({ id: z.number(), username: z.string() });
export type User = z.infer<typeof User>;

export const Self = User.extend({ bot: z.boolean().optional() });
export type Self = z.infer<typeof Self>;

export const Member = User.extend({ access_level: z.number() });

export const Project = z.object({
  id: z.number(),
  path_with_namespace: z.string(),
  default_branch: z.string().nullish(),
  visibility: z.string().optional(),
  merge_method: z.string().optional(),
  squash_option: z.string().optional(),
  only_allow_merge_if_pipeline_succeeds: z.boolean().nullish(),
  allow_merge_on_skipped_pipeline: z.boolean().nullish(),
  merge_pipelines_enabled: z.boolean().nullish(),
  merge_trains_enabled: z.boolean().nullish(),
  shared_with_groups: z.array(z.object({ group_full_path: z.string(), group_access_level: z.number() })).optional(),
});
export type Project = z.infer<typeof Project>;

export const Branch = z.object({ protected: z.boolean(), commit: z.object({ id: Sha }) });
export type Branch = z.infer<typeof Branch>;

export const Issue = z.object({
  iid: z.number(),
  web_url: z.string(),
  title: z.string(),
  description: z.string().nullish(),
  state: z.string(),
  author: User,
  labels: z.array(z.string()),
  assignees: z.array(User),
  created_at: Time,
  updated_at: Time,
});
export type Issue = z.infer<typeof Issue>;

export const Pipeline = z.object({
  id: z.number(),
  project_id: z.number(),
  sha: Sha,
  ref: z.string(),
  status: z.string(),
});
export type Pipeline = z.infer<typeof Pipeline>;

export const MergeRequest = Issue.extend({
  draft: z.boolean(),
  source_branch: z.string(),
  target_branch: z.string(),
  source_project_id: z.number().nullable(),
  target_project_id: z.number(),
  sha: Sha.nullable(),
  reviewers: z.array(User),
  detailed_merge_status: z.string(),
  merge_when_pipeline_succeeds: z.boolean().nullish(),
  merged_at: Time.nullish(),
  merge_commit_sha: Sha.nullish(),
  squash_commit_sha: Sha.nullish(),
  // Lists leave these three out.
  changes_count: z.string().nullish(),
  diff_refs: z.object({ start_sha: Sha.nullish() }).nullish(),
  head_pipeline: Pipeline.nullish(),
});
export type MergeRequest = z.infer<typeof MergeRequest>;

export const Note = z.object({
  id: z.number(),
  body: z.string(),
  author: User,
  system: z.boolean(),
  created_at: Time,
  updated_at: Time,
});
export type Note = z.infer<typeof Note>;

export const Approvals = z.object({ approved_by: z.array(z.object({ user: User, approved_at: Time.nullish() })) });
export type Approval = z.infer<typeof Approvals>["approved_by"][number];

export const Reviewer = z.object({ user: User, state: z.string(), created_at: Time });
export type Reviewer = z.infer<typeof Reviewer>;

export const Version = z.object({
  id: z.number(),
  head_commit_sha: Sha.nullable(),
  base_commit_sha: Sha.nullable(),
  created_at: Time,
  patch_id_sha: z.string().nullish(),
});
export type Version = z.infer<typeof Version>;

export const LabelEvent = z.object({
  id: z.number(),
  action: z.string(),
  user: User.nullish(),
  label: z.object({ name: z.string() }).nullish(),
});

/** A job of a pipeline, or a status that was added to one. */
export const Job = z.object({
  id: z.number(),
  name: z.string(),
  status: z.string(),
  description: z.string().nullish(),
  allow_failure: z.boolean().optional(),
  pipeline_id: z.number().optional(),
  author: User.nullish(),
});
export type Job = z.infer<typeof Job>;

export const Diff = z.object({
  old_path: z.string(),
  new_path: z.string(),
  new_file: z.boolean(),
  renamed_file: z.boolean(),
  deleted_file: z.boolean(),
  diff: z.string().nullable(),
  collapsed: z.boolean().nullish(),
  too_large: z.boolean().nullish(),
});
export type Diff = z.infer<typeof Diff>;

export const nodesOf = <Node>(node: z.ZodType<Node>): z.ZodType<Node[]> =>
  z.object({ nodes: z.array(node) }).transform(({ nodes }) => nodes);

export const Usernames = nodesOf(z.object({ username: z.string() }).transform(({ username }) => username));
