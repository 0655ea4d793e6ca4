import { formatOrigin } from "../../model/finding.ts";
import type { Name } from "../../model/names.ts";
import type { PathPattern, Rule } from "../../model/rules.ts";
import { FEATURE_DEFAULTS } from "../defaults.ts";
import type { PolicyPart } from "../reader.ts";
import { isGitHubOwner, quoted, type Report } from "./lines.ts";
import { literally } from "./plus-rules.ts";
import type { PlusToml, PlusValues } from "./plus-toml.ts";

const withAt = (written: string): Name => (isGitHubOwner(written.trim()) ? written.trim() : `@${written.trim()}`);

/** Whole path parts: `test` takes in `test` and `test/a.ts`, and leaves `testing.ts` alone. */
export function ignoredPaths({ values, at }: PlusToml, report: Report): PathPattern[] {
  return (values.ignore ?? []).flatMap((entry): PathPattern[] => {
    if (/^(\.?\/|$)|\*/.test(entry)) {
      const hint = "write a file or folder from the root, with no wildcard and no leading slash";
      report({ ...at("ignore"), severity: "warning", problem: `ignore: ${quoted(entry)} drops nothing`, hint });
      return [];
    }
    return [{ syntax: "doublestar", text: literally(entry) + (entry.endsWith("/") ? "**/*" : "/**") }];
  });
}

/** What cannot be read may have asked for more approvals, so no number of them will do. */
export function doubtRules({ doubt }: PlusToml): Rule[] {
  return doubt ? [{ origin: doubt, block: `${formatOrigin(doubt)} cannot be read` }] : [];
}

export function plusSettings({ values }: PlusToml): Pick<PolicyPart, "gate" | "comment"> {
  const smart = !values.disable_smart_dismissal;
  const users = (values["admin_bypass.allowed_users"] ?? []).map(withAt).filter((name) => /^@[^@/]+$/.test(name));
  return {
    gate: {
      minApprovals: values.min_reviews ?? 0,
      maxApprovals: values.max_reviews || undefined,
      unskippable: (values.unskippable_reviewers ?? []).map(withAt),
      selfApproval: values.allow_self_approval ? (values.self_approval_via_teams ? "team" : "name") : "never",
      expires: smart ? "own-files" : "never",
      dismiss: smart,
      bypass: values["admin_bypass.enabled"] ? { ...FEATURE_DEFAULTS.bypass, users } : undefined,
      bothBranches: values.require_both_branch_reviewers ?? false,
      approveWhenMet: values["enforcement.approval"] ?? false,
      failCheck: values["enforcement.fail_check"] ?? true,
    },
    comment: {
      checklist: !values.disable_review_status_comments,
      allFiles: values.detailed_reviewers ?? false,
      urgentLabels: values.high_priority_labels ?? [],
    },
  };
}

const DIFFERENCES: readonly (readonly [keyof PlusValues, (values: PlusValues) => unknown, string])[] = [
  [
    "ignore",
    ({ ignore }) => ignore?.some((entry) => !entry.endsWith("/")),
    "ignore drops whole file and folder names; Codeowners Plus also drops names that only start so",
  ],
  [
    "max_reviews",
    (values) => values.max_reviews,
    "only people with write access count towards max_reviews; Codeowners Plus counts anyone",
  ],
  [
    "admin_bypass.enabled",
    (values) => values["admin_bypass.enabled"],
    "a bypass takes an approving review; Codeowners Plus takes the words in any review",
  ],
  [
    "admin_bypass.enabled",
    (values) => values["admin_bypass.enabled"] === false,
    "nobody can bypass the gate; Codeowners Plus lets admins do so even when this is off",
  ],
  [
    "self_approval_via_teams",
    (values) => values.self_approval_via_teams && !values.allow_self_approval,
    "self_approval_via_teams does nothing without allow_self_approval",
  ],
];

export function noteSettings({ values, at }: PlusToml, report: Report): void {
  for (const [key, applies, problem] of DIFFERENCES) {
    if (applies(values)) report({ ...at(key), severity: "note", problem });
  }
}
