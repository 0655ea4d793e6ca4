import type { Part } from "./actions.ts";
import type { Change } from "./change.ts";
import type { Finding } from "./finding.ts";
import type { Expert } from "./history.ts";
import type { Subject } from "./pull.ts";
import type { Risk, Size } from "./risk.ts";
import type { Ruleset } from "./rules.ts";

export type ForgeKind = "github" | "gitlab";

/** What a forge can do, so that decisions need not know which it is. */
export interface Capabilities {
  /** A team can be asked as a whole. If not, members are drawn. */
  readonly requestTeams: boolean;
  /** Someone else's approval can be dismissed. If not, it is only discounted. */
  readonly dismissReviews: boolean;
  readonly requestChanges: boolean;
  readonly maxReviewers: number;
  readonly maxAssignees: number;
}

export interface Person {
  /** `unknown` when the forge would not say: such a person may be asked, and their approval does not count. */
  readonly access: "none" | "read" | "write" | "admin" | "unknown";
  /** False if there is no such account. */
  readonly exists?: boolean;
  readonly bot?: boolean;
  readonly busy?: boolean;
}

export interface Team {
  /** Absent when the token may not read them. Unreadable is not empty. */
  readonly members?: readonly string[];
  /** The team's own access to the repository. */
  readonly access: Person["access"];
  readonly exists?: boolean;
}

export interface LinkedIssue {
  readonly number: number;
  readonly open: boolean;
  readonly labels: readonly string[];
}

/** What the forge's own checks and rules say to a merge. usher's own status and job are left out. */
export type Readiness = { readonly ready: true } | { readonly ready: false; readonly reason: string };

/** What went wrong earlier in this run, so that the next plan goes another way. */
export interface Setbacks {
  /** Names that the forge would not take as reviewers, or as assignees. */
  readonly refused: readonly string[];
  readonly unassignable: readonly string[];
  readonly cannotApprove?: string;
  readonly cannotDismiss?: boolean;
}

/** All that decisions may know. Plain data, the same from every source. Maps are by `keyOf` a name. */
export interface Facts {
  readonly now: string;
  /** `owner/name`. */
  readonly repository: string;
  readonly capabilities: Capabilities;
  readonly subject: Subject;
  readonly change: Change;
  readonly size: Size;
  /** Absent when nothing asks for it. */
  readonly risk?: Risk;
  /** Best first, never the author. */
  readonly experts: readonly Expert[];
  /** For each commit that a reviewer saw: the paths whose change differs now. No entry means unknown. */
  readonly changedSince: ReadonlyMap<string, readonly string[]>;
  /** No entry means unknown access. */
  readonly people: ReadonlyMap<string, Person>;
  /** Teams, groups and roles. */
  readonly teams: ReadonlyMap<string, Team>;
  /** From e-mail address to login. */
  readonly logins: ReadonlyMap<string, string>;
  /** Pending requests on other open pull requests. */
  readonly load: ReadonlyMap<string, number>;
  /** When each person was last asked on another pull request. */
  readonly lastAsked: ReadonlyMap<string, string>;
  /** Those whom a calendar shows as away now. */
  readonly away: ReadonlySet<string>;
  readonly linkedIssues: readonly LinkedIssue[];
  readonly originalReviewers: readonly string[];
  readonly readiness?: Readiness;
  /** Those of the pull request's `twins` whose gate is not known to be met. */
  readonly unmetTwins: readonly number[];
  /** The policy as this pull request would leave it, if it edits one. */
  readonly proposed?: { readonly rulesets: readonly Ruleset[]; readonly findings: readonly Finding[] };
  /** There is no forge behind these facts, so people known only by name may be put forward. */
  readonly offline: boolean;
  readonly slack: boolean;
  /** Pick although people are already asked. */
  readonly force: boolean;
  /** Judge, but ask nobody and say nothing. */
  readonly quiet: boolean;
  /** The parts of the job that this run may do. */
  readonly parts: ReadonlySet<Part>;
  readonly setbacks: Setbacks;
  readonly warnings: readonly string[];
}
