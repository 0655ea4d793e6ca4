import type { Action } from "../model/actions.ts";
import type { Change } from "../model/change.ts";
import type { Capabilities, ForgeKind, LinkedIssue, Person, Readiness, Team } from "../model/facts.ts";
import type { PastReview } from "../model/history.ts";
import type { Issue, Pull, Subject } from "../model/pull.ts";
import type { FileSource } from "../model/repo.ts";

/** Who is who. Names go in and come out as `keyOf` spells them. Answers are remembered for the run. */
export interface Directory {
  /** `busy` is looked up only when asked for, as it may cost a request each. */
  people(logins: readonly string[], options: { busy: boolean }): Promise<ReadonlyMap<string, Person>>;
  /** Gets every name of a rule but addresses, and answers for those that are teams, groups or roles. */
  teams(names: readonly string[], options: { members: boolean }): Promise<ReadonlyMap<string, Team>>;
  /** From address to login, where the forge knows. `commit` is one that the address authored. */
  logins(lookups: readonly { email: string; commit?: string }[]): Promise<ReadonlyMap<string, string>>;
  /** For each person, the numbers of all open pull requests that wait for their review. */
  workload(): Promise<ReadonlyMap<string, readonly number[]>>;
  /** Review requests on recent pull requests, open or not. */
  recentRequests(): Promise<readonly { login: string; number: number; at: string }[]>;
  /** The most recently merged pull requests, newest first. `since` ends the list early. */
  pastReviews(options: { limit: number; since?: string }): Promise<readonly PastReview[]>;
}

/** How git reaches the repository. */
export interface Remote {
  readonly url: string;
  /** The Authorization header for `url` alone. It travels in the environment, never in arguments or on disk. */
  readonly authorization?: string;
  pullRef(number: number): string;
}

export interface Outcome {
  /** Names that a `request-review` or `assign` did not take. The others were served. */
  readonly refused?: readonly string[];
  /** What happened in place of the plain thing, such as "added to the merge queue". */
  readonly remark?: string;
}

export type ForgeAction = Exclude<Action, { type: "notify" }>;

/** What a run needs of GitHub or GitLab, for one repository. Every failure is a `ForgeError` that says how to mend it. */
export interface Forge extends Directory {
  readonly kind: ForgeKind;
  /** `owner/name`. */
  readonly repository: string;
  readonly remote: Remote;
  capabilities(): Promise<Capabilities>;

  /** `policyPaths` will be read from its trunk next, so a forge may bring them along and save a round trip. */
  pull(number: number, policyPaths?: readonly string[]): Promise<Pull>;
  issue(number: number, policyPaths?: readonly string[]): Promise<Issue>;
  /** All open pull requests, in batches. One that cannot be read comes as an error in its place. */
  openPulls(policyPaths?: readonly string[]): AsyncIterable<{
    readonly total?: number;
    readonly pulls: readonly (Pull | { readonly number: number; readonly error: Error })[];
  }>;
  /** The most recently updated open pull request. */
  latestOpen(): Promise<number | undefined>;
  defaultBranch(): Promise<{ branch: string; commit: string }>;
  /** The changed files of `pull.head.commit` without a clone. */
  change(pull: Pull): Promise<Change>;
  files(commit: string): FileSource;
  /** Issues of this repository that the body or the commits close. */
  linkedIssues(pull: Pull): Promise<readonly LinkedIssue[]>;
  /** May answer from what was read with `pull`, but never from before a write to it. */
  readiness(pull: Pull): Promise<Readiness>;
  /** Read afresh each time. */
  headOf(number: number): Promise<{ commit: string; baseBranch: string }>;

  /**
   * Sends a write once, never blindly again. After adding a comment it looks for twins with the same kind of marker,
   * left by a run at the same moment, and deletes all but the oldest.
   */
  perform(subject: Subject, action: ForgeAction): Promise<Outcome>;

  /** What the single jobs and reports need besides. Loaded on first use. */
  extras(): Promise<import("./extras.ts").ForgeExtras>;
}
