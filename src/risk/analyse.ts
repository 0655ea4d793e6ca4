import { tierAtLeast } from "../model/risk.ts";
import type { RiskRequest } from "./assess.ts";
import { collectEvidence, type FileEvidence } from "./evidence.ts";
import { judgeChange, type Verdict } from "./judge/change.ts";
import { harmlessText } from "./judge/harmless.ts";
import { findReach } from "./reach/index.ts";
import { Layout } from "./reach/layout.ts";
import { findReverted } from "./revert.ts";

/** The files whose users could still raise the tier. */
async function worthTracing(
  { tier, files }: Verdict,
  { repo, base, approvalOnly }: RiskRequest,
): Promise<FileEvidence[]> {
  const open = files.filter(({ known, behaviour }) => {
    const isUsed = known.role === "docs" || (known.role === "test" && !harmlessText(known));
    return known.texts && known.role !== "control" && (behaviour || isUsed);
  });
  if (!tierAtLeast(tier, "medium")) return open.map(({ known }) => known);
  if (tier !== "medium" || approvalOnly) return [];
  // Only a library that other packages use is higher still.
  const layout = new Layout(repo, await repo.tree(base));
  return open
    .filter(({ known, behaviour }) => behaviour && layout.packageOf(known.file.path) !== "")
    .map(({ known }) => known);
}

/** The tier and its reasons, from the diff and the repository alone. */
export async function analyse(request: RiskRequest): Promise<Verdict> {
  const { repo, change, base, settings, isPolicyPath } = request;
  // A revert only ever lowers the tier, so history that cannot be read just means that none is found.
  const [evidence, reverted] = await Promise.all([
    collectEvidence(request),
    findReverted(request).catch(() => undefined),
  ]);
  const around = { settings, isPolicyPath, reverted };
  const untraced = judgeChange(change, evidence, { ...around, reach: new Map() });
  const traced = await worthTracing(untraced, request);
  if (!change.commits || traced.length === 0) return untraced;
  // The base branch may have gained users since the branch left it.
  const commits = change.commits.mergeBase === base ? [change.commits.head] : [change.commits.head, base];
  return judgeChange(change, evidence, { ...around, reach: await findReach(repo, commits, traced) });
}
