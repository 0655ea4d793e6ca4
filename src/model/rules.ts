import type { Origin } from "./finding.ts";
import type { Name } from "./names.ts";
import type { Size, Tier } from "./risk.ts";

/**
 * - `glob`: usher's own. As `codeowners`, with braces and character ranges as well.
 * - `codeowners`: GitHub's. `fnmatch`: GitLab's. `doublestar`: the whole path, wildcards match leading dots.
 * - `minimatch`: version 3 with no options. `prefix`: plain text from the root.
 */
export const PATTERN_SYNTAXES = ["glob", "codeowners", "fnmatch", "doublestar", "minimatch", "prefix"] as const;
export type PatternSyntax = (typeof PATTERN_SYNTAXES)[number];

export interface PathPattern {
  readonly syntax: PatternSyntax;
  /** Relative to the repository's root. */
  readonly text: string;
  /** In a list the last matching pattern decides, and a negated one takes the path out again. */
  readonly negated?: boolean;
}

/** Every key that is present must hold. A list holds when any of its entries does. */
export interface Condition {
  /** Some changed path matches. */
  readonly paths?: readonly PathPattern[];
  /** Every changed path matches, and there is at least one. */
  readonly onlyPaths?: readonly PathPattern[];
  /** The author is one of these, or in one of these teams. */
  readonly authors?: readonly Name[];
  readonly labels?: readonly string[];
  /** As `labels`, with letter case counting. */
  readonly exactLabels?: readonly string[];
  /** Branch names, where `*` stands for any text. */
  readonly base?: readonly string[];
  readonly head?: readonly string[];
  readonly title?: { readonly contains: readonly string[]; readonly matchCase: boolean };
  /** This size or more. */
  readonly size?: Size;
  /** This tier or more. */
  readonly risk?: Tier;
  /** Added less deleted lines. */
  readonly netLines?: { readonly atLeast: number; readonly except: readonly PathPattern[] };
  readonly draft?: boolean;
  readonly bot?: boolean;
  readonly fork?: boolean;
  /** The author belongs to the organisation that owns the repository. */
  readonly member?: boolean;
  /**
   * A review request is pending: for `anyone`, teams too, or for a `person` who was not asked as a code owner.
   * A request for a bot is neither. Never holds under `--force`.
   */
  readonly requested?: "anyone" | "person";
  readonly any?: readonly Condition[];
  readonly all?: readonly Condition[];
  readonly not?: Condition;
}

export const STRATEGIES = ["hybrid", "expertise-first", "round-robin", "least-loaded", "random"] as const;
export type Strategy = (typeof STRATEGIES)[number];

/** When an approval stops counting: once the approver's own files differ, once any file does, or never. */
export const EXPIRIES = ["own-files", "any-change", "never"] as const;
export type Expiry = (typeof EXPIRIES)[number];

/** Blocks the merge until `approvals` different people out of `from` have approved. */
export interface Requirement {
  readonly from: readonly Name[];
  readonly approvals: number;
  /** Who is asked while it is unmet. The default is the policy's. */
  readonly ask?: "fewest" | "all" | "nobody";
  /** One approval from any of these meets it alone. */
  readonly orOneOf?: readonly Name[];
  /** The default is the gate's. */
  readonly expires?: Expiry;
  /** An approval of it that expires is dismissed, whatever the gate says. */
  readonly dismiss?: boolean;
  /** It is waived when `author`: the author is its only name, or `nobody`: no one in it could approve. */
  readonly waivedFor?: "author" | "nobody";
  /** The gate's `maxApprovals` and `selfApproval` do not ease it. */
  readonly strict?: boolean;
  readonly strategy?: Strategy;
}

/** Draws people to ask or to assign. Never blocks. */
export interface Draw {
  readonly from: readonly Name[];
  /** How many out of `from`, those already there included. Absent means all. */
  readonly count?: number;
  /** Stop once the pull request has this many in all, from anywhere. */
  readonly upTo?: number;
  /** Draws of one ruleset with the same pool put their names together and draw once, with the first one's settings. */
  readonly pool?: string;
  /** These names are used only if the rest of the pool holds nobody but the author. */
  readonly fallback?: boolean;
  readonly strategy?: Strategy;
  /** Ask a team as a `whole`, or draw from its `members`. The default is the policy's. */
  readonly teams?: "whole" | "members";
  /** The least access that will do. The default is `write`. */
  readonly access?: "read" | "write";
  /** Pay no heed to load, absence or a busy status. */
  readonly evenIfBusy?: boolean;
  /** Someone who reviewed unasked and did not approve is still asked, and does not count until then. */
  readonly evenIfReviewed?: boolean;
  /** Only those with some claim to know the change. */
  readonly onlyExperts?: boolean;
  /** Those whom the same plan picks for another draw do not count towards `count`. */
  readonly separate?: boolean;
}

export interface Rule {
  readonly origin: Origin;
  /** Shown in reasons: a section, a module, a team's own words. */
  readonly name?: string;
  /** The files it speaks of; it applies when one of them changes. Absent means the change as a whole. */
  readonly paths?: readonly PathPattern[];
  /** Among a ruleset's rules of one section, only the last that matches a file applies to that file. */
  readonly section?: string;
  readonly when?: Condition;
  readonly require?: Requirement;
  readonly request?: Draw;
  readonly assign?: Draw;
  /** Mentioned once, never asked. */
  readonly notify?: readonly Name[];
  /** Keeps the gate shut whoever approves, with this text as the reason. */
  readonly block?: string;
  /** Said in the comment. */
  readonly say?: string;
  /** Said in the plan and the log alone. */
  readonly warn?: string;
}

export interface Skip {
  readonly when: Condition;
  /** Reads on from "skipped:", as in "it is a draft". */
  readonly reason: string;
}

/** Rules that are skipped together. A skipped ruleset asks and assigns nobody; its requirements still count. */
export interface Ruleset {
  readonly name: string;
  readonly on: readonly ("pull" | "issue")[];
  /** Absent means that it acts whenever another ruleset does. */
  readonly skip?: readonly Skip[];
  /** It asks nobody on a draft, unless usher picks reviewers of its own there, whom the owners must come before. */
  readonly waitsOnDrafts?: boolean;
  /** Changed paths that its rules do not see. */
  readonly ignore?: readonly PathPattern[];
  /** With `new`, rules that require nothing see a renamed file by its new path alone. */
  readonly renames?: "both" | "new";
  /** If given, changed paths that no rule with a section matches are listed in a warning that begins so. */
  readonly warnUnmatched?: string;
  readonly rules: readonly Rule[];
}
