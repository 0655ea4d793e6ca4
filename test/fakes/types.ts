import type { Edits } from "./git-store.ts";
import type { FakeServer } from "./server.ts";
import type { World } from "./world.ts";

type Access = "none" | "read" | "write" | "admin";
export type MergeMethod = "merge" | "squash" | "rebase";
export type Verdict = "approved" | "changes-requested" | "commented";

export interface FakePerson {
  access: Access;
  exists: boolean;
  busy: boolean;
  /** Of the organisation that owns the repository. */
  member: boolean;
  bot: boolean;
  /** The first is the one that their commits carry. */
  emails: string[];
}

export interface FakeTeam {
  members: string[];
  access: Access;
}

export interface WorldOptions {
  /** `acme/shop` unless given. */
  repository?: string;
  defaultBranch?: string;
  /** Commits on the default branch, oldest first and a day apart. `files` are committed after them, by `root`. */
  history?: { author: string; files: Edits; message?: string }[];
  files?: Edits;
  /** Anyone else exists, is a member, has write access and is free. */
  people?: Record<string, Partial<FakePerson>>;
  /** By `org/slug`. A list is the members of a team with write access. */
  teams?: Record<string, string[] | Partial<FakeTeam>>;
  /** The account that the token belongs to. */
  self?: string;
  /** Milliseconds before each answer. */
  latency?: number;
}

export interface FakeReview {
  id: number;
  author: string;
  state: Verdict | "dismissed" | "pending";
  /** What a dismissed review was. */
  was?: Verdict;
  body: string;
  /** Who last edited the body. */
  editor?: string;
  at: string;
  /** What the forge says was reviewed. */
  commit: string;
}

export interface FakeComment {
  id: number;
  author: string;
  body: string;
  at: string;
}

export interface FakeEvent {
  id: number;
  type:
    | "requested"
    | "unrequested"
    | "labeled"
    | "unlabeled"
    | "assigned"
    | "unassigned"
    | "reviewed"
    | "dismissed"
    | "pushed"
    | "force-pushed"
    | "base-changed"
    | "base-force-pushed"
    | "drafted"
    | "ready";
  actor: string;
  at: string;
  /** The person, team or label; for a review or a dismissal, the review's id. */
  name?: string;
  /** Commits for a push, branches for a change of base. The push that opened the pull request has no `before`. */
  before?: string;
  after?: string;
}

export interface FakeIssue {
  kind: "issue" | "pull";
  number: number;
  title: string;
  body: string;
  author: string;
  state: "open" | "closed" | "merged";
  labels: string[];
  assignees: string[];
  comments: FakeComment[];
  events: FakeEvent[];
  createdAt: string;
  updatedAt: string;
}

export interface FakePull extends FakeIssue {
  kind: "pull";
  draft: boolean;
  /** From the author's fork. */
  fork: boolean;
  /** Branch names. */
  base: string;
  branch: string;
  /** A commit. */
  head: string;
  /** Logins and `org/slug`. */
  requested: string[];
  /** Those of `requested` whom the forge asked by itself, and those whom it suggests. */
  asCodeOwner?: string[];
  suggested?: string[];
  reviews: FakeReview[];
  /** `base` is the base branch's tip just before. */
  merged?: { at: string; by: string; method: MergeMethod; commit: string; base: string };
}

export interface FakeStatus {
  context: string;
  state: "success" | "pending" | "failure" | "error";
  description: string;
  creator: string;
  at: string;
}

export interface FakeCheck {
  name: string;
  state: "success" | "running" | "failure" | "cancelled";
  /** The workflow run or pipeline that it belongs to. */
  run?: number;
}

export interface NewPull
  extends Partial<Pick<FakePull, "title" | "body" | "draft" | "fork" | "base" | "branch" | "labels">> {
  /** `cy` unless given. A login that ends in `[bot]` is a bot. */
  author?: string;
  files?: Edits;
  message?: string;
  /** The pull request that this one is stacked on. */
  on?: number;
}

/** How a pull request or issue stands, in words that fit every forge. It holds no id or time, so two can be compared. */
export interface ThreadState {
  state: FakeIssue["state"];
  merged: boolean;
  /** These three are sorted. */
  requested: string[];
  assignees: string[];
  labels: string[];
  reviews: { author: string; state: FakeReview["state"]; body: string }[];
  comments: { author: string; body: string }[];
  /** usher's status on the head commit, and on every commit that has been the head. */
  status?: { state: FakeStatus["state"]; description: string };
  statuses: Record<string, { state: FakeStatus["state"]; description: string }>;
}

/** A running forge. Stories drive it through the `World`'s methods, and usher through HTTP. */
export type FakeForge = World & {
  kind: "github" | "gitlab";
  server: FakeServer;
  token: string;
  /** All that the command needs to find this forge, the repository and the token. */
  env: Record<string, string>;
  /** For `git clone`, with credentials. */
  cloneUrl: string;
  pullUrl(number: number): string;
  issueUrl(number: number): string;
  stop(): Promise<void>;
};
