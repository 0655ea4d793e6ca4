export interface Review {
  readonly id: string;
  readonly author: string;
  /** Reviews that were begun and not submitted are left out. */
  readonly state: "approved" | "changes-requested" | "commented" | "dismissed";
  /** Set on a dismissed review that was an approval. */
  readonly wasApproval?: boolean;
  /** Empty if anyone but its author edited it last: words put into a review must not count as the reviewer's. */
  readonly body: string;
  readonly at: string;
  /**
   * Every commit that the reviewer may have been looking at, usually one. Empty if that cannot be known, or if
   * somebody has since changed the base branch and with it the diff.
   * Not simply the forge's word for it: GitHub re-points old approvals at newer commits.
   */
  readonly seen: readonly string[];
  /** Its body was blanked for that reason. */
  readonly tampered?: boolean;
  /** Written by the account that usher runs as. */
  readonly own?: boolean;
  readonly bot?: boolean;
}

export interface RequestEvent {
  readonly type: "requested" | "removed";
  /** A login or `org/slug`. */
  readonly name: string;
  readonly at: string;
  /** Who did it, where the forge says. */
  readonly by?: string;
  /** Done by the account that usher runs as. */
  readonly own?: boolean;
}

export interface OwnComment {
  readonly id: string;
  readonly body: string;
}

export interface GateStatus {
  readonly state: "success" | "pending" | "failure";
  readonly description: string;
}

interface Thread {
  /** 0 for a local branch. */
  readonly number: number;
  readonly url?: string;
  readonly title: string;
  readonly body: string;
  /** A login; for a local branch the name, if the login is unknown. Apps end in `[bot]`. */
  readonly author: string;
  readonly authorIsBot: boolean;
  readonly state: "open" | "closed" | "merged";
  readonly labels: readonly string[];
  readonly assignees: readonly string[];
  /** What somebody other than usher has taken off, so that it is not put back. */
  readonly removed?: { readonly labels: readonly string[]; readonly assignees: readonly string[] };
  /** Comments by the account that usher runs as, oldest first. Other workflows may share that account. */
  readonly ownComments: readonly OwnComment[];
}

export interface Issue extends Thread {
  readonly kind: "issue";
}

export interface Pull extends Thread {
  readonly kind: "pull";
  readonly draft: boolean;
  readonly fork: boolean;
  /** Unknown if absent. */
  readonly authorIsMember?: boolean;
  /** `commit` is the branch's tip as of now. */
  readonly base: { readonly branch: string; readonly commit: string };
  readonly head: { readonly branch: string; readonly commit: string };
  /** Set when the base is another open pull request's branch: the branch at the bottom, which holds the policy. */
  readonly trunk?: { readonly branch: string; readonly commit: string };
  /** Requests that still wait for a review. */
  readonly requested: readonly { readonly name: string; readonly asCodeOwner?: boolean }[];
  /** Oldest first, like `reviews`. */
  readonly requestEvents: readonly RequestEvent[];
  readonly reviews: readonly Review[];
  readonly suggested: readonly string[];
  /** Other open pull requests with the same head commit, which share its status. */
  readonly twins?: readonly number[];
  /** usher's status on the head commit. */
  readonly status?: GateStatus;
  /** Why reviews or events may be missing. Such a pull request is never approved, passed or merged. */
  readonly incomplete?: string;
}

export type Subject = Pull | Issue;
