import { messageOf, UsherError } from "../model/errors.ts";
import type { Facts } from "../model/facts.ts";
import type { Finding } from "../model/finding.ts";
import type { Policy } from "../model/policy.ts";
import { lintPolicy } from "../policy/lint/index.ts";
import { inspectPolicy, type PolicyRequest } from "../policy/read-policy.ts";

/** Reads the policy that a pull request edits, to tell its author what the edit would break. */
export async function readProposed(
  current: { policy: Policy; request: PolicyRequest },
  files: PolicyRequest["files"],
  edited: readonly string[],
): Promise<Facts["proposed"]> {
  try {
    const [policy, paths, pathsBefore] = await Promise.all([
      inspectPolicy({ ...current.request, files }),
      files.list(),
      current.request.files.list(),
    ]);
    // Lines move, so a finding is the same if it says the same.
    const gist = ({ file, problem }: Finding): string => `${file}\n${problem.replace(/(line |:)\d+/g, "")}`;
    const old = new Set(lintPolicy(current.policy, pathsBefore).map(gist));
    const fresh = (finding: Finding): boolean =>
      finding.severity !== "note" && edited.includes(finding.file) && !old.has(gist(finding));
    return {
      rulesets: policy.rulesets,
      findings: lintPolicy(policy, paths).filter((finding) => finding.severity === "fatal" || fresh(finding)),
    };
  } catch (error) {
    if (!(error instanceof UsherError)) throw error;
    return { rulesets: [], findings: [{ file: edited[0] ?? "", severity: "fatal", problem: messageOf(error) }] };
  }
}
