import type { Action } from "./actions.ts";
import type { Risk, Size } from "./risk.ts";

export interface Candidate {
  /** The login where known, else the name. */
  readonly id: string;
  readonly emails: readonly string[];
  readonly score: number;
  readonly reasons: readonly string[];
  /** Why this person cannot be asked now. */
  readonly unavailable?: string;
}

/** One requirement, as it stands. */
export interface Need {
  readonly anyOf: readonly string[];
  readonly approvals: number;
  readonly met: boolean;
  readonly approvedBy: readonly string[];
  /** Why it is met without its approvals, or why it cannot be judged. */
  readonly remark?: string;
  readonly paths: readonly string[];
  /** The file and line of each rule behind it. */
  readonly rules: readonly string[];
}

export interface Gate {
  readonly state: "success" | "pending";
  readonly missing: readonly { readonly anyOf: readonly string[]; readonly approvals: number }[];
  readonly needs: readonly Need[];
  /** What keeps it shut besides missing approvals. */
  readonly blockers: readonly string[];
  /** Approvals that do not count, and why. */
  readonly discounted: readonly { readonly reviewer: string; readonly reason: string }[];
  readonly bypass?: { readonly by: string; readonly at: string };
}

export interface Choice {
  /** A login or `org/slug`. */
  readonly name: string;
  readonly reasons: readonly string[];
}

/** The difference between what is and what should be, with the reasons. */
export interface Plan {
  readonly subject: {
    readonly kind: "pull" | "issue";
    readonly number: number | null;
    readonly title: string;
    readonly author: string;
    readonly url?: string;
    readonly base?: string;
    readonly head?: string;
  };
  /** Why nobody is asked and nothing is said, or null. */
  readonly skipped: string | null;
  /** Null for an issue, and for a run whose policy has no use for it. */
  readonly risk: Risk | null;
  readonly change: {
    readonly files: number;
    readonly additions: number;
    readonly deletions: number;
    readonly size: Size;
  };
  readonly candidates: readonly Candidate[];
  /** Whom this plan asks, and why each. */
  readonly picks: readonly Choice[];
  readonly gate: Gate;
  readonly actions: readonly Action[];
  /** Why something was not done. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
  /** The configuration files that were read. */
  readonly sources: readonly string[];
}
