import { structuredPatch } from "diff";
import { contentOf, type FileChange, mergeBase } from "../git-graph.ts";
import type { FakeIssue, FakePull } from "../types.ts";
import { type FakePipeline, FORK_ID, PROJECT_ID } from "./extra.ts";
import type { FakeNote } from "./notes.ts";
import { type FakeJob, mergeStatus, pipelineStatus } from "./pipelines.ts";
import type { GitLabWorld } from "./world.ts";

export const stamp = (at: string) => new Date(at).toISOString();
export const stateWord = ({ state }: FakeIssue) => (state === "open" ? "opened" : state);

/** The world's things as GitLab's REST API spells them. */
export class Entities {
  private readonly world: GitLabWorld;
  private readonly url: () => string;

  constructor(world: GitLabWorld, url: () => string) {
    this.world = world;
    this.url = url;
  }

  user(login: string) {
    const { profiles, blocked, legacy } = this.world.settings;
    const { name = login, publicEmail = "" } = profiles[login] ?? {};
    return {
      id: this.world.idOf(login),
      username: login,
      name,
      ...(!legacy && { public_email: publicEmail }),
      state: blocked.includes(login) ? "blocked" : "active",
      web_url: `${this.url()}/${login}`,
    };
  }

  member(login: string, level = this.world.levelOf(login)) {
    return { ...this.user(login), access_level: level };
  }

  project() {
    const { settings, repository, defaultBranch, data } = this.world;
    const invited = [...data.teams].filter(([, { access }]) => access !== "none");
    return {
      id: PROJECT_ID,
      path_with_namespace: repository,
      default_branch: defaultBranch,
      visibility: settings.visibility,
      merge_method: settings.mergeMethod,
      squash_option: settings.squash,
      only_allow_merge_if_pipeline_succeeds: settings.pipelinesMustSucceed,
      allow_merge_on_skipped_pipeline: settings.skippedPipelinesPass,
      shared_with_groups: invited
        .filter(([name]) => !settings.privateGroups.includes(name))
        .map(([name, { access }]) => ({
          group_id: this.world.idOf(name),
          group_full_path: name,
          group_access_level: access === "read" ? 20 : 30,
        })),
      ...(settings.tier === "premium" && {
        merge_pipelines_enabled: settings.mergeTrains || settings.pipelines === "merged-results",
        merge_trains_enabled: settings.mergeTrains,
      }),
    };
  }

  issue(thread: FakeIssue) {
    const page = thread.kind === "pull" ? "merge_requests" : "issues";
    return {
      id: 9000 + thread.number,
      iid: thread.number,
      project_id: PROJECT_ID,
      title: thread.title,
      description: thread.body || null,
      state: stateWord(thread),
      created_at: stamp(thread.createdAt),
      updated_at: stamp(thread.updatedAt),
      labels: thread.labels.toSorted(),
      author: this.user(thread.author),
      assignees: thread.assignees.map((login) => this.user(login)),
      web_url: `${this.url()}/${this.world.repository}/-/${page}/${thread.number}`,
    };
  }

  /** As lists give it. */
  mergeRequest(pull: FakePull) {
    const { merged } = pull;
    return {
      ...this.issue(pull),
      draft: pull.draft,
      source_branch: pull.branch,
      target_branch: pull.base,
      source_project_id: pull.fork ? FORK_ID : PROJECT_ID,
      target_project_id: PROJECT_ID,
      sha: pull.head,
      reviewers: this.world.reviewersOf(pull.number).map(({ login }) => this.user(login)),
      detailed_merge_status: mergeStatus(this.world, pull),
      merge_when_pipeline_succeeds: this.world.train.includes(pull.number),
      merged_at: merged ? stamp(merged.at) : null,
      merge_commit_sha: merged && merged.method !== "squash" && merged.commit !== pull.head ? merged.commit : null,
      squash_commit_sha: merged?.method === "squash" ? merged.commit : null,
    };
  }

  fullMergeRequest(pull: FakePull) {
    const { world } = this;
    const [count, { maxFiles }, pipeline] = [world.filesOf(pull).length, world.settings, world.headPipeline(pull)];
    const start = world.baseOf(pull);
    return {
      ...this.mergeRequest(pull),
      changes_count: count > maxFiles ? `${maxFiles}+` : count > 0 ? `${count}` : null,
      diff_refs: { base_sha: mergeBase(world.git, start, pull.head), head_sha: pull.head, start_sha: start },
      head_pipeline: pipeline ? this.pipeline(pipeline) : null,
    };
  }

  pipeline(pipeline: FakePipeline) {
    const { id, projectId, sha, ref } = pipeline;
    return { id, project_id: projectId, sha, ref, status: pipelineStatus(this.world, pipeline) };
  }

  job({ id, sha, ref }: FakePipeline, job: FakeJob) {
    return {
      ...job,
      sha,
      ref,
      pipeline_id: id,
      allow_failure: job.name.endsWith("(optional)"),
      author: this.user(job.author),
    };
  }

  note({ id, author, body, at, system, editedAt = at }: FakeNote) {
    return { id, body, author: this.user(author), system, created_at: stamp(at), updated_at: stamp(editedAt) };
  }

  approvals(pull: FakePull) {
    const { world } = this;
    const approved = world.approvalsOf(pull).map(({ author, at }) => ({
      user: this.user(author),
      ...(!world.settings.legacy && { approved_at: stamp(at) }),
    }));
    return {
      user_has_approved: world.approves(pull, world.self),
      approved: approved.length > 0,
      approved_by: approved,
    };
  }

  diff({ path, previousPath = path, status, binary, before, after }: FileChange) {
    const { git, settings } = this.world;
    const text = (entry: typeof before) => contentOf(git, entry).toString();
    const patch = binary
      ? `Binary files a/${previousPath} and b/${path} differ\n`
      : structuredPatch("", "", text(before), text(after))
          .hunks.map(
            (hunk) =>
              `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@\n${hunk.lines.join("\n")}\n`,
          )
          .join("");
    const collapsed = patch.length > settings.collapseBytes;
    return {
      old_path: previousPath,
      new_path: path,
      a_mode: before?.mode ?? "0",
      b_mode: after?.mode ?? "0",
      new_file: status === "added",
      renamed_file: status === "renamed",
      deleted_file: status === "deleted",
      diff: collapsed ? "" : patch,
      ...(!settings.legacy && { collapsed, too_large: false }),
    };
  }

  commit(oid: string) {
    const { parents, message, author } = this.world.git.commit(oid);
    return { id: oid, parent_ids: parents, message, author_name: author.name, author_email: author.email };
  }
}
