import type { Pull, RequestEvent, Review } from "../model/pull.ts";

/** How a merged pull request landed. */
export interface Landing {
  /** The merge or squash commit, or the last commit of a rebase or fast-forward. */
  readonly commit: string;
  /** The pull request's own commits, oldest first. */
  readonly commits: readonly string[];
}

export interface WorkflowRun {
  readonly id: string;
  readonly finished: boolean;
  readonly createdAt: string;
  /** The open pull requests that it may belong to, by head repository and branch. */
  readonly pulls: readonly number[];
}

/** A pull request's life, for reports. */
export interface PullRecord
  extends Pick<Pull, "number" | "url" | "title" | "author" | "authorIsBot" | "state" | "draft"> {
  readonly createdAt: string;
  /** When it last left draft, if it ever was one. */
  readonly readyAt?: string;
  readonly mergedAt?: string;
  readonly mergeCommit?: string;
  readonly labels: readonly string[];
  readonly requested: readonly string[];
  readonly requestEvents: readonly RequestEvent[];
  readonly reviews: readonly Omit<Review, "seen">[];
  /** The body of usher's comment, whichever account wrote it. */
  readonly usherComment?: string;
  /** The account that wrote it. Whoever reads a report is seldom that account, so `own` does not tell. */
  readonly usherAccount?: string;
}

/** The parts of a forge that a plain run never needs. */
export interface ForgeExtras {
  landing(pull: Pull): Promise<Landing>;
  /** The newest pull request from this branch of the repository itself, in any state. */
  pullFrom(branch: string): Promise<Pick<Pull, "number" | "state" | "url"> | undefined>;
  openPull(draft: { head: string; base: string; title: string; body: string }): Promise<Pick<Pull, "number" | "url">>;
  /** Whether merging into this branch needs usher's status; `unknown` if the token may not see the rules. */
  requiresGate(branch: string): Promise<boolean | "unknown">;
  /** Open pull requests, and others updated since then, newest first. */
  records(options: { since: string; limit: number }): Promise<readonly PullRecord[]>;
  /** The open pull requests with this head commit. Absent where no event needs it. */
  openPullsAt?(commit: string): Promise<readonly number[]>;
  /** Absent where old runs block nothing. */
  readonly runs?: {
    /** Runs of the workflow with this name or file name that pull requests started. */
    list(workflow: string): Promise<readonly WorkflowRun[]>;
    delete(id: string): Promise<void>;
  };
}
