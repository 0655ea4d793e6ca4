import type {
  CommentSettings,
  GateSettings,
  LabelSettings,
  MergeSettings,
  Policy,
  RiskSettings,
} from "../model/policy.ts";
import type { PathPattern, Ruleset, Skip } from "../model/rules.ts";

export const SKIP_DRAFTS: Skip = { when: { draft: true }, reason: "it is a draft" };
export const DEFAULT_SKIPS: readonly Skip[] = [SKIP_DRAFTS, { when: { bot: true }, reason: "its author is a bot" }];

/** usher's own ruleset. Its skips also govern reviewers from history, approval and the summary. */
export const OWN_RULESET: Ruleset = { name: "usher", on: ["pull"], skip: DEFAULT_SKIPS, rules: [] };

export const SILENT: CommentSettings = {
  summary: false,
  checklist: false,
  allFiles: false,
  split: false,
  noAccess: "never",
  urgentLabels: [],
};

type Defaults = Omit<Policy, "sources" | "findings" | "rulesets" | "people">;

/** With no file at all, or with one of our own. */
export const OWN_DEFAULTS: Defaults = {
  reviewers: {
    count: "auto",
    max: 2,
    history: true,
    strategy: "hybrid",
    strategyByBase: [],
    exclude: [],
    teams: "whole",
    ask: "fewest",
    massPing: 10,
  },
  gate: {
    status: "always",
    minApprovals: 0,
    unskippable: [],
    selfApproval: "never",
    expires: "own-files",
    dismiss: false,
    bothBranches: false,
    approveWhenMet: false,
    failCheck: true,
  },
  risk: { paths: [], generated: [] },
  comment: { ...SILENT, summary: true, checklist: true, split: true, noAccess: "matched" },
  labels: { risk: false, size: false },
  turn: false,
  backport: { labelPrefix: "backport/" },
};

/** With only other tools' files: their behaviour and nothing more. */
export const TOOL_DEFAULTS: Defaults = {
  ...OWN_DEFAULTS,
  reviewers: { ...OWN_DEFAULTS.reviewers, count: 0, history: false, massPing: 0 },
  gate: { ...OWN_DEFAULTS.gate, status: "with-requirements" },
  comment: SILENT,
};

/** What a feature does once it is switched on. */
export const FEATURE_DEFAULTS: {
  readonly bypass: NonNullable<GateSettings["bypass"]>;
  readonly secondOpinion: NonNullable<RiskSettings["secondOpinion"]>;
  readonly fromIssues: NonNullable<LabelSettings["fromIssues"]>;
  readonly merge: MergeSettings;
  readonly docsPaths: readonly PathPattern[];
} = {
  bypass: { phrase: "codeowners bypass", users: [] },
  secondOpinion: { model: "claude-sonnet-5-5" },
  fromIssues: { except: ["meta", "question", "help wanted", "good first issue", "duplicate"] },
  merge: { method: "squash", holdLabels: ["hold", "do-not-merge"] },
  docsPaths: ["/docs/", "*.md", "*.mdx"].map((text) => ({ syntax: "glob", text })),
};
