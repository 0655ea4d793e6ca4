import { tierAtLeast } from "../model/risk.ts";
import { once } from "../once.ts";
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
  { approvalOnly }: RiskRequest,
  layoutOf: () => Promise<Layout>,
): Promise<FileEvidence[]> {
  const open = files.filter(({ known, behaviour }) => {
    const isUsed = known.role === "docs" || (known.role === "test" && !harmlessText(known));
    return known.texts && known.role !== "control" && (behaviour || isUsed);
  });
  if (!tierAtLeast(tier, "medium")) return open.map(({ known }) => known);
  const changing = open.flatMap(({ known, behaviour }) => (behaviour ? known : []));
  if (tier !== "medium" || approvalOnly || changing.length === 0) return [];
  // Only a library that other packages use is higher still.
  const layout = await layoutOf();
  return changing.filter(({ file }) => layout.packageOf(file.path) !== "");
}

/** The tier and its reasons, from the diff and the repository alone. */
export async function analyse(request: RiskRequest): Promise<Verdict> {
  const { repo, change, base, stackedOn, settings, isPolicyPath } = request;
  // A revert only ever lowers the tier, so history that cannot be read just means that none is found.
  const [evidence, reverted] = await Promise.all([
    collectEvidence(request),
    findReverted(request).catch(() => undefined),
  ]);
  const around = { settings, isPolicyPath, reverted };
  const untraced = judgeChange(change, evidence, { ...around, reach: new Map() });
  const layoutOf = once(() => Layout.of(repo, base, change));
  const traced = await worthTracing(untraced, request, layoutOf);
  if (!change.commits || traced.length === 0) return untraced;
  // The pull requests below a stacked one may add users of their own.
  const layouts = await Promise.all([layoutOf(), ...(stackedOn ? [Layout.of(repo, stackedOn, change)] : [])]);
  return judgeChange(change, evidence, { ...around, reach: await findReach(layouts, traced) });
}
