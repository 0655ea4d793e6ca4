/** One human, however many names and addresses they have committed under. Compared by identity. */
export interface Contributor {
  readonly name: string;
  /** In lower case. */
  readonly emails: readonly string[];
  readonly login?: string;
}

/** In seconds, like all times in history. */
export const DAY = 86_400;

export interface PastCommit {
  readonly id: string;
  /** When it was committed, in seconds since 1970. */
  readonly time: number;
  /** Absent for a bot. */
  readonly author?: Contributor;
  /** Under their present names; at most 100, spread evenly over a wider commit. A file that only moved is left out. */
  readonly files: readonly string[];
  /** Its message says that it mends a fault, or that it reverts. */
  readonly fix: boolean;
  readonly revert: boolean;
}

/** What came before one commit, and nothing later. */
export interface History {
  /** The time of the newest merge commit, or 0. */
  readonly lastMerge: number;
  /** The last 5,000, newest first, less merge commits. */
  readonly commits: readonly PastCommit[];
  /** Finds someone by an address, a login or a name. */
  who(label: string): Contributor | undefined;
}

/** A merged pull request and who reviewed it, as the forge remembers. */
export interface PastReview {
  readonly number: number;
  readonly author: string;
  readonly reviewers: readonly string[];
  readonly mergedAt: string;
  /** The commit that landed it on the base branch. */
  readonly commit?: string;
}

/** Someone who knows the changed code. */
export interface Expert {
  /** The login where known, else the name. */
  readonly id: string;
  readonly login?: string;
  readonly emails: readonly string[];
  /** From 0 to 1. */
  readonly score: number;
  readonly reasons: readonly string[];
  /** The touched folders that this person knows. */
  readonly areas: readonly string[];
  /** No sign of them for so long that they have probably left. */
  readonly gone?: boolean;
}
