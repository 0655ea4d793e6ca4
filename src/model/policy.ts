import type { Finding } from "./finding.ts";
import type { Name } from "./names.ts";
import type { Tier } from "./risk.ts";
import type { Expiry, PathPattern, Ruleset, Strategy } from "./rules.ts";

export interface PersonSettings {
  /** Words that mark this person's files when found anywhere in a path. */
  readonly expertise?: readonly string[];
  readonly emails?: readonly string[];
  readonly maxLoad?: number;
  /** The last day away, as YYYY-MM-DD in UTC. */
  readonly awayUntil?: string;
  /** An iCalendar file on the base branch, each of whose events is an absence. */
  readonly calendar?: string;
}

export interface ReviewerSettings {
  /** How many reviewers to make up from history. `auto` is one, or two from medium risk up or for a large change. */
  readonly count: number | "auto";
  /** History adds nobody beyond this many in all. */
  readonly max: number;
  /** Learn who knows the code from git and past reviews, which takes a clone. */
  readonly history: boolean;
  readonly strategy: Strategy;
  /** The first entry that matches the base branch replaces `strategy`. */
  readonly strategyByBase: readonly { readonly base: string; readonly strategy: Strategy }[];
  readonly exclude: readonly Name[];
  /** Someone with this many open reviews is not picked. */
  readonly maxLoad?: number;
  readonly teams: "whole" | "members";
  /** Who is asked for an unmet requirement that does not say. */
  readonly ask: "fewest" | "all";
  /** Working days of silence after which a picked reviewer is replaced. */
  readonly replaceAfter?: number;
  /** Nobody is asked or mentioned when the changed paths would call on more names than this. 0 is off. */
  readonly massPing: number;
  /** An iCalendar file on the base branch whose events name who is away. */
  readonly calendar?: string;
}

export interface GateSettings {
  /** Post the status always, only where the policy holds a requirement, or never. */
  readonly status: "always" | "with-requirements" | "never";
  readonly minApprovals: number;
  /** At this many approvals, unmet requirements are waived unless they list someone `unskippable`. */
  readonly maxApprovals?: number;
  readonly unskippable: readonly Name[];
  /** A requirement is met if it lists the author by `name`, or also by `team`. */
  readonly selfApproval: "never" | "name" | "team";
  readonly expires: Expiry;
  /** Dismiss expired approvals on the forge, besides not counting them. */
  readonly dismiss: boolean;
  /** Admins, and `users`, pass the gate by an approving review that holds the phrase. */
  readonly bypass?: { readonly phrase: string; readonly users: readonly Name[] };
  /** The requirements at the head commit must be met as well as those of the base. */
  readonly bothBranches: boolean;
  /** usher approves once the gate is met, and withdraws when it no longer is. */
  readonly approveWhenMet: boolean;
  /** Withdraw pending requests once the gate is met with this many approvals. */
  readonly unrequestAt?: number;
  /** `usher check-reviewers` exits 1 while the gate is unmet. */
  readonly failCheck: boolean;
}

export interface RiskSettings {
  /** The last matching entry decides. */
  readonly paths: readonly { readonly pattern: PathPattern; readonly tier: Tier | "internal" }[];
  /** Left out of the size, besides what is known to be generated. */
  readonly generated: readonly PathPattern[];
  readonly secondOpinion?: { readonly model: string };
}

export interface ApproveSettings {
  readonly upTo: "very-low" | "low";
  readonly forks: boolean;
  /** Authors without write access. */
  readonly outsiders: boolean;
  readonly withdraw: "dismiss" | "request-changes";
}

export interface CommentSettings {
  /** Tier, reason and action taken. */
  readonly summary: boolean;
  /** Who must still approve. */
  readonly checklist: boolean;
  /** List every file in the checklist. */
  readonly allFiles: boolean;
  /** Suggest splitting a large change. */
  readonly split: boolean;
  /** List those who could not be asked for want of access: the `matched` names, or `all` that rules hold. */
  readonly noAccess: "never" | "matched" | "all";
  readonly urgentLabels: readonly string[];
}

export interface LabelSettings {
  readonly risk: boolean;
  readonly size: boolean;
  readonly fromIssues?: { readonly except: readonly string[] };
}

export interface MergeSettings {
  readonly method: "merge" | "squash" | "rebase";
  readonly holdLabels: readonly string[];
}

export interface BackportSettings {
  /** What follows it in a label is the target branch. */
  readonly labelPrefix: string;
  /** Documentation alone is carried to these branches, with no label needed. */
  readonly docs?: { readonly branches: readonly string[]; readonly paths: readonly PathPattern[] };
}

/** What every format compiles to. Plain data: groups are expanded and defaults filled in. */
export interface Policy {
  /** The files it was read from. */
  readonly sources: readonly string[];
  /** What the readers had to say, short of refusing. */
  readonly findings: readonly Finding[];
  readonly rulesets: readonly Ruleset[];
  /** By `keyOf` the login. */
  readonly people: ReadonlyMap<string, PersonSettings>;
  readonly reviewers: ReviewerSettings;
  readonly gate: GateSettings;
  readonly risk: RiskSettings;
  readonly comment: CommentSettings;
  readonly labels: LabelSettings;
  readonly turn: boolean;
  readonly approve?: ApproveSettings;
  readonly merge?: MergeSettings;
  readonly backport: BackportSettings;
}
