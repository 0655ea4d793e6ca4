import type { Finding } from "../../model/finding.ts";
import type { Policy } from "../../model/policy.ts";

/** All that can be found without a forge, the readers' own findings included. `paths` are the repository's files. */
export function lintPolicy(policy: Policy, _paths: readonly string[]): Finding[] {
  return [...policy.findings];
}
