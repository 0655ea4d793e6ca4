import pLimit from "p-limit";
import type { Environment } from "../environment.ts";
import type { PastChange } from "../expertise/changes.ts";
import type { Past } from "../expertise/past.ts";
import { thinned } from "../expertise/touched.ts";
import { diffTrees } from "../git/diff.ts";
import type { Git } from "../git/git.ts";
import { GitRepo } from "../git/git-repo.ts";
import { GitError } from "../model/errors.ts";
import type { Policy } from "../model/policy.ts";
import { tierAtLeast } from "../model/risk.ts";
import { assessRisk } from "../risk/assess.ts";
import { type ApprovalReplay, periodOf } from "./result.ts";
import { revertedIn } from "./reverts.ts";

const AT_ONCE = 3;
const FILES_SEARCHED = 800_000;
const MIN_SAMPLE = 40;
const MAX_SAMPLE = 200;

export interface Assessor {
  readonly git: Git;
  readonly policy: Pick<Policy, "risk" | "approve">;
  isPolicyPath(path: string): boolean;
  readonly env: Environment;
}

/** Which changes to assess. That takes far longer than ranking, so it is a sample, and every reverted one besides. */
export interface Docket {
  readonly changes: readonly PastChange[];
  readonly sample: readonly PastChange[];
  readonly revertedBy: ReadonlyMap<PastChange, string>;
  readonly all: readonly PastChange[];
}

/** The commits on either side of it. The first commit of all has nothing before it. */
function endsOf({ landing: { tip, commits } }: PastChange): { base?: string; head: string } {
  return { base: (tip.parents.length > 1 ? tip : commits[0])?.parents[0], head: tip.id };
}

/** Assessing a change may search every file of the repository, so a larger one affords fewer. */
export function usualSample(files: number): number {
  return Math.min(Math.max(Math.round(FILES_SEARCHED / files), MIN_SAMPLE), MAX_SAMPLE);
}

export function docketFor(past: Past, limit: number, sampleSize: number): Docket {
  const changes = past.changes.filter((change) => change.author && endsOf(change).base).slice(-limit);
  const reverted = revertedIn(past.log);
  const revertedBy = new Map<PastChange, string>();
  for (const change of changes) {
    const { tip, commits } = change.landing;
    // A commit that was taken back on its own branch never landed.
    const isLater = (id: string | undefined): id is string => id !== undefined && !commits.some((own) => own.id === id);
    const revert = [tip, ...commits].map(({ id }) => reverted.get(id)).find(isLater);
    if (revert) revertedBy.set(change, revert);
  }
  const sample = thinned(changes, sampleSize);
  return {
    changes,
    sample,
    revertedBy,
    all: changes.filter((change) => revertedBy.has(change) || sample.includes(change)),
  };
}

/** `unreadable` counts the changes whose contents this clone lacks. As in a run, those are not approved. */
export async function replayApprovals(
  { changes, sample, revertedBy, all }: Docket,
  { git, policy, isPolicyPath, env }: Assessor,
  step: () => void,
): Promise<{ approvals: ApprovalReplay | null; unreadable: number }> {
  if (changes.length === 0) return { approvals: null, unreadable: 0 };
  const repo = new GitRepo(git);
  const upTo = policy.approve?.upTo ?? "low";
  const approved = new Set<PastChange>();
  let unreadable = 0;

  async function assess(change: PastChange): Promise<void> {
    const { base = "", head } = endsOf(change);
    const { approvable, tier } = await assessRisk({
      repo,
      git,
      change: { files: await diffTrees(git, base, head), commits: { mergeBase: base, head } },
      base,
      settings: { ...policy.risk, secondOpinion: undefined },
      // These two feed the score alone, which has no say in an approval.
      history: Promise.resolve(undefined),
      author: [],
      approvalOnly: true,
      now: new Date(change.time * 1000).toISOString(),
      isPolicyPath,
      env,
    });
    if (approvable && tierAtLeast(upTo, tier)) approved.add(change);
  }

  await pLimit(AT_ONCE).map(all, async (change) => {
    await assess(change).catch((error: unknown) => {
      if (!(error instanceof GitError)) throw error;
      unreadable++;
    });
    step();
  });

  const reverted = [...revertedBy].map(([change, revert]) => ({
    commit: change.landing.tip.id,
    subject: change.landing.tip.record.subject,
    revertedBy: revert,
    approved: approved.has(change),
  }));
  const count = sample.filter((change) => approved.has(change)).length;
  const approvals = {
    ...periodOf(changes.map(({ time }) => time)),
    changes: changes.length,
    upTo,
    sampled: sample.length,
    approved: count,
    share: count / sample.length,
    reverted,
    approvedThenReverted: reverted.filter((change) => change.approved).length,
  };
  return { approvals, unreadable };
}
