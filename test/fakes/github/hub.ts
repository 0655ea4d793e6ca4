import { remembered } from "../../../src/once.ts";
import { ancestry, MergeConflict } from "../git-graph.ts";
import type { FakePull, FakeReview, WorldOptions } from "../types.ts";
import { World } from "../world.ts";

export type Scope = "contents" | "pull-requests" | "issues" | "statuses" | "checks" | "actions" | "members";
type Level = "none" | "read" | "write";

interface Protection {
  /** Required statuses and checks, by name. */
  checks?: string[];
  approvals?: number;
  /** The token may not dismiss reviews. */
  restrictDismissal?: boolean;
  queue?: boolean;
  /** The head must hold the base's tip. */
  upToDate?: boolean;
  /** Stated as a ruleset, and not as classic branch protection. */
  ruleset?: boolean;
}

/** All but `edition` may be changed while the fake runs. */
export interface Settings {
  /** An App's, a workflow's own (it cannot see or ask teams, nor approve), or a person's. */
  tokenKind: "app" | "job" | "user";
  /** What is not named is `write`. */
  permissions: Partial<Record<Scope, Level>>;
  /** "Allow GitHub Actions to create and approve pull requests". It binds the job token. */
  actionsMayApprove: boolean;
  /** The Enterprise Servers live under `/api/v3`, and the old one lacks newer GraphQL fields. */
  edition: "github.com" | "ghes" | "old-ghes";
  /** By branch. */
  protection: Record<string, Protection>;
  /** The entries after which a recursive tree is cut off. */
  treeLimit: number;
  /** The collaborators whom the token may list. `direct` leaves out the members of teams. */
  listed: "all" | "direct" | "nobody";
  /** Whether the log of pushes can be read. */
  activity: boolean;
  /** Names that a request for review accepts and drops. */
  dropped: string[];
  /** Teams that hand a request on to their first free member. */
  delegating: string[];
  /** The next so many questions about mergeability are answered with UNKNOWN. */
  computing: number;
  /** GitHub's own stacks, each from the bottom up. */
  stacks: number[][];
}

export interface GitHubOptions extends WorldOptions, Partial<Settings> {
  port?: number;
}

export interface FakeRun {
  id: number;
  workflow: string;
  event: string;
  finished: boolean;
  pull: number;
  at: string;
}

/** An answer in the 400s. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

const SELF = { app: "usher[bot]", job: "github-actions[bot]", user: "keeper" };

/** The world with GitHub's own rules and state. */
export class Hub extends World {
  readonly settings: Settings;
  readonly owner: string;
  /** Where its pages are. */
  url = "";
  private heads?: { threads: unknown; pulls: Map<string, FakePull[]> };

  constructor(options: GitHubOptions) {
    super({ self: SELF[options.tokenKind ?? "app"], ...options });
    this.owner = this.repository.split("/")[0]!;
    this.settings = {
      ...{ tokenKind: "app", permissions: {}, actionsMayApprove: false, edition: "github.com", protection: {} },
      ...{ treeLimit: 100_000, activity: true, listed: "all", dropped: [], delegating: [], computing: 0, stacks: [] },
      ...options,
    } as Settings;
    this.data.extra = { runs: [], workflows: [], queue: [] };
    this.customs = {
      ...this.customs,
      afterReview: (pull, review) => this.clearRequests(pull, review),
      afterPush: (pull, before) => this.repoint(pull, before),
    };
  }

  get runs(): FakeRun[] {
    return this.data.extra.runs;
  }

  /** The names of workflows. Each one's file is its name in lower case. */
  get workflows(): string[] {
    return this.data.extra.workflows;
  }

  /** The pull requests in the merge queue. */
  get queue(): number[] {
    return this.data.extra.queue;
  }

  /** A run of a workflow for a pull request. Gives its id. */
  addRun(pull: number, { workflow = "Check", event = "pull_request", finished = true } = {}): number {
    if (!this.workflows.includes(workflow)) this.workflows.push(workflow);
    const id = this.nextId();
    this.runs.push({ id, workflow, event, finished, pull, at: this.tick() });
    return id;
  }

  /** Anyone who can write may change the words of anyone's review. */
  editReview(review: FakeReview, body: string, by: string): void {
    Object.assign(review, { body, editor: by });
  }

  may(scope: Scope, level: Level = "read"): boolean {
    const granted =
      scope === "members" && this.settings.tokenKind === "job" ? "none" : (this.settings.permissions[scope] ?? "write");
    return granted === "write" || granted === level;
  }

  need(scope: Scope, level: Level = "read"): void {
    if (!this.may(scope, level)) this.deny();
  }

  deny(): never {
    const holder = this.settings.tokenKind === "user" ? "personal access token" : "integration";
    throw new Refusal(403, `Resource not accessible by ${holder}`);
  }

  rules(branch: string): Protection {
    return this.settings.protection[branch] ?? {};
  }

  headRepository(pull: FakePull): string {
    return pull.fork ? `${pull.author}/${this.repository.split("/")[1]}` : this.repository;
  }

  /** The pull requests with this head commit, or from this `REPOSITORY:BRANCH`. Indexed, for worlds with thousands. */
  pullsAt(head: string): FakePull[] {
    const { threads } = this.data;
    if (this.heads?.threads !== threads) {
      this.heads = { threads, pulls: new Map() };
      for (const pull of this.pulls())
        for (const key of [pull.head, `${this.headRepository(pull)}:${pull.branch}`])
          remembered(this.heads.pulls, key, () => []).push(pull);
    }
    return this.heads.pulls.get(head) ?? [];
  }

  override setHead(pull: FakePull, commit: string, by?: string): string {
    this.heads = undefined;
    return super.setHead(pull, commit, by);
  }

  stackOf(pull: FakePull): FakePull[] | undefined {
    return this.settings.stacks.find((stack) => stack.includes(pull.number))?.map((number) => this.pull(number));
  }

  /** Everyone whom the world knows by name and who has access. */
  collaborators(): string[] {
    const members = [...this.data.teams.values()].flatMap((team) => team.members);
    return [...new Set([...this.data.people.keys(), ...members])].filter((login) => this.isCollaborator(login));
  }

  isCollaborator(login: string): boolean {
    const { exists, bot, access } = this.person(login);
    return exists && !bot && access !== "none";
  }

  conflicts(pull: FakePull): boolean {
    try {
      this.mergedTree(pull);
      return false;
    } catch (error) {
      if (error instanceof MergeConflict) return true;
      throw error;
    }
  }

  reviewDecision(pull: FakePull): string | null {
    const { approvals } = this.rules(pull.base);
    if (!approvals) return null;
    const counted = pull.reviews.filter(
      ({ author, state }) => state !== "commented" && ["write", "admin"].includes(this.person(author).access),
    );
    const verdicts = [...new Map(counted.map(({ author, state }) => [author, state])).values()];
    if (verdicts.includes("changes-requested")) return "CHANGES_REQUESTED";
    return verdicts.filter((state) => state === "approved").length >= approvals ? "APPROVED" : "REVIEW_REQUIRED";
  }

  mergeState(pull: FakePull): string {
    const { checks = [], upToDate } = this.rules(pull.base);
    const results = [
      ...this.statusesOf(pull.head).map(({ context, state }) => ({ name: context, state })),
      ...this.checksOf(pull.head),
    ];
    const passed = (name: string) => results.findLast((result) => result.name === name)?.state === "success";
    if (pull.draft) return "DRAFT";
    if (this.conflicts(pull)) return "DIRTY";
    if (!checks.every(passed) || (this.reviewDecision(pull) ?? "APPROVED") !== "APPROVED") return "BLOCKED";
    if (upToDate && !this.holds(pull.head, this.tip(pull.base))) return "BEHIND";
    return results.every(({ state }) => state === "success") ? "CLEAN" : "UNSTABLE";
  }

  /** Any review, even a mere comment, answers the request to its author and to their teams. It leaves no event. */
  private clearRequests(pull: FakePull, { author, state }: FakeReview): void {
    if (state === "pending") return;
    pull.requested = pull.requested.filter(
      (name) => name.toLowerCase() !== author.toLowerCase() && !this.team(name)?.members.includes(author),
    );
  }

  /** As bad as GitHub is reported to be, and worse: any force push or merge commit carries the approvals along. */
  private repoint(pull: FakePull, before: string): void {
    if (this.holds(pull.head, before) && this.git.commit(pull.head).parents.length < 2) return;
    for (const review of pull.reviews)
      if (review.state === "approved" && review.commit === before) review.commit = pull.head;
  }

  private holds(commit: string, earlier: string): boolean {
    return ancestry(this.git, commit).has(earlier);
  }
}
