import type { Finding } from "../../model/finding.ts";
import type { Policy } from "../../model/policy.ts";
import { lintCoverage } from "./coverage.ts";
import { lintShadowed } from "./shadowed.ts";
import { lintUnmatched } from "./unmatched.ts";

export type Check =
  "no-match" | "shadowed" | "unowned" | "sole-owner" | "calendar" | "unknown-owner" | "no-access" | "gate-not-required";

export interface Lint extends Finding {
  /** Absent for what the readers found. */
  readonly check?: Check;
}

/**
 * All that can be found without a forge, the readers' own findings included. `paths` are the repository's files, and
 * `groups` the names that look like people and are known not to be. Figures that move with every commit stand in
 * hints, so that a problem reads the same for as long as it lasts.
 */
export function lintPolicy(policy: Policy, paths: readonly string[], groups: ReadonlySet<string> = new Set()): Lint[] {
  // Rules are missing from a policy that cannot be read, and what follows from that would bury the cause.
  if (paths.length === 0 || policy.findings.some(({ severity }) => severity === "fatal")) return [...policy.findings];
  return [
    ...policy.findings,
    ...lintUnmatched(policy, paths),
    ...policy.rulesets.flatMap((ruleset) => lintShadowed(ruleset, paths)),
    ...lintCoverage(policy, paths, groups),
  ];
}
