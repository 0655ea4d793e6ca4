import type { Tier } from "./risk.ts";

/** One thing that still has to change. People are bare logins, teams are `org/slug`. Later releases may add types. */
export type Action =
  | { readonly type: "request-review"; readonly reviewers: readonly string[] }
  | { readonly type: "unrequest-review"; readonly reviewers: readonly string[] }
  | { readonly type: "assign"; readonly users: readonly string[] }
  | { readonly type: "unassign"; readonly users: readonly string[] }
  | { readonly type: "approve"; readonly commit: string; readonly body: string }
  | {
      readonly type: "withdraw-approval";
      readonly how: "dismiss" | "request-changes";
      readonly reviews: readonly string[];
      readonly commit: string;
      readonly body: string;
    }
  /** Takes back usher's own request for changes. */
  | {
      readonly type: "lift-objection";
      readonly reviews: readonly string[];
      readonly commit: string;
      readonly body: string;
    }
  | { readonly type: "dismiss-review"; readonly reviewer: string; readonly review: string; readonly body: string }
  | { readonly type: "add-labels"; readonly labels: readonly string[] }
  | { readonly type: "remove-labels"; readonly labels: readonly string[] }
  /** Edits the comment `id`, or adds one. */
  | { readonly type: "comment"; readonly body: string; readonly id?: string }
  | { readonly type: "delete-comment"; readonly id: string }
  | {
      readonly type: "set-status";
      readonly commit: string;
      readonly state: "success" | "pending";
      readonly description: string;
    }
  | { readonly type: "merge"; readonly commit: string; readonly method: "merge" | "squash" | "rebase" }
  /** Tells Slack. */
  | { readonly type: "notify"; readonly tier: Tier | null; readonly text: string };

export type ActionOf<Type extends Action["type"]> = Extract<Action, { type: Type }>;

/** The parts of the job, as `--only` names them. */
export const PARTS = ["reviewers", "assignees", "approval", "gate", "labels", "comment", "merge", "slack"] as const;
export type Part = (typeof PARTS)[number];

export const PART_OF: Readonly<Record<Action["type"], Part>> = {
  "request-review": "reviewers",
  "unrequest-review": "reviewers",
  assign: "assignees",
  unassign: "assignees",
  approve: "approval",
  "withdraw-approval": "approval",
  "lift-objection": "approval",
  "dismiss-review": "gate",
  "set-status": "gate",
  "add-labels": "labels",
  "remove-labels": "labels",
  comment: "comment",
  "delete-comment": "comment",
  merge: "merge",
  notify: "slack",
};
