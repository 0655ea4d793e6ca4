import { type BackportTarget, backportReviewers, backportTargets } from "../decide/backport.ts";
import type { ForgeExtras } from "../forge/extras.ts";
import type { Forge } from "../forge/forge.ts";
import { eventTarget } from "../forge/locate.ts";
import { startSession } from "../gather/session.ts";
import { type Commit, cherryPick, landedCommits } from "../git/cherry-pick.ts";
import { diffTrees } from "../git/diff.ts";
import type { Mirror } from "../git/mirror.ts";
import { touchedPaths } from "../model/change.ts";
import { InputError, messageOf, UsherError } from "../model/errors.ts";
import { readMarker } from "../model/markers.ts";
import type { Pull } from "../model/pull.ts";
import type { PathPattern } from "../model/rules.ts";
import { FEATURE_DEFAULTS } from "../policy/defaults.ts";
import { matchesPath } from "../policy/match/index.ts";
import { readPolicy } from "../policy/read-policy.ts";
import { type BackportOutcome, backportComment, backportDraft } from "../render/backport.ts";
import { openForge } from "../run/open.ts";
import { isDry, type RunRequest } from "../run/reconcile.ts";

export interface BackportResult {
  readonly number: number;
  readonly skipped: string | null;
  readonly backports: readonly BackportOutcome[];
}

interface Job {
  readonly forge: Forge;
  readonly extras: ForgeExtras;
  readonly mirror: Mirror;
  readonly pull: Pull;
  readonly commits: readonly Commit[];
  readonly docsPaths: readonly PathPattern[];
  readonly dry: boolean;
}

/** The tips of those of these branches that exist. Labels name them, so anything may be asked for. */
async function tipsOf(mirror: Mirror, branches: readonly string[]): Promise<(string | undefined)[]> {
  const refs = branches.map((branch) => `refs/heads/${branch}`);
  const lines = (await mirror.reach(["ls-remote", "--heads"], refs)).stdout.toString().split("\n");
  return refs.map((ref) => lines.find((line) => line.split("\t")[1] === ref)?.split("\t")[0]);
}

async function askOriginalReviewers({ forge, pull }: Job, number: number): Promise<void> {
  const backport = await forge.pull(number);
  const { maxReviewers } = await forge.capabilities();
  const wanted = backportReviewers(pull, backport);
  const people = await forge.people(
    wanted.map((login) => login.toLowerCase()),
    { busy: false },
  );
  const able = wanted.filter((login) => !["none", "read"].includes(people.get(login.toLowerCase())?.access ?? ""));
  const reviewers = able.slice(0, Math.max(maxReviewers - backport.requested.length, 0));
  if (reviewers.length > 0) await forge.perform(backport, { type: "request-review", reviewers });
}

/** Each step first looks whether it is done, so that a rerun finishes what a failed one began. */
async function carry(target: BackportTarget, job: Job): Promise<BackportOutcome> {
  const { forge, extras, mirror, pull, commits, dry } = job;
  const existing = await extras.pullFrom(target.head);
  if (existing) {
    if (existing.state === "open" && !dry) await askOriginalReviewers(job, existing.number);
    return { ...target, state: "exists", number: existing.number, url: existing.url };
  }

  const [onto, pushed] = await tipsOf(mirror, [target.branch, target.head]);
  if (!onto) return { ...target, state: "no-branch" };
  // A branch that is there is an earlier run's or a person's, and is never pushed over.
  if (!pushed) {
    await mirror.fetchCommits([onto], [`refs/heads/${target.branch}`]);
    const only = target.docsOnly ? (path: string): boolean => matchesPath(job.docsPaths, path) : undefined;
    const picked = await cherryPick(mirror.git, commits, onto, only);
    if ("conflicts" in picked) {
      const files = only ? await diffTrees(mirror.git, `${commits[0]?.id}^`, commits.at(-1)?.id ?? "") : [];
      return {
        ...target,
        state: "conflict",
        conflicts: picked.conflicts,
        paths: only && touchedPaths({ files }).filter(only),
      };
    }
    if (picked.tip === onto) return { ...target, state: "nothing" };
    if (!dry) await mirror.reach(["push", "--quiet", "--no-verify"], [`${picked.tip}:refs/heads/${target.head}`]);
  }
  if (dry) return { ...target, state: "would-open" };

  const opened = await extras.openPull(backportDraft(pull, target, forge.kind)).catch(async (error: unknown) => {
    // It may have gone through all the same, or another run was quicker.
    return (await extras.pullFrom(target.head)) ?? Promise.reject(error);
  });
  await askOriginalReviewers(job, opened.number);
  return { ...target, state: "opened", number: opened.number, url: opened.url };
}

async function keepComment({ forge, pull, commits }: Job, outcomes: readonly BackportOutcome[]): Promise<void> {
  const [existing, ...twins] = pull.ownComments.filter(({ body }) => readMarker("backport", body));
  for (const { id } of twins) await forge.perform(pull, { type: "delete-comment", id });
  // A failure hides whether that branch still conflicts.
  if (existing && outcomes.some(({ state }) => state === "failed")) return;
  const body = backportComment(outcomes, commits, existing !== undefined);
  if (body && body !== existing?.body.replaceAll("\r", "").trim())
    await forge.perform(pull, { type: "comment", body, id: existing?.id });
}

/** Carries a merged pull request to the branches that its labels and the policy name. */
export async function backport(request: RunRequest & { readonly docsOnly?: boolean }): Promise<BackportResult> {
  const { hosting, target: named } = await openForge(request);
  const { forge } = hosting;
  const { kind, number } = named ?? (await eventTarget(request.env)) ?? {};
  if (kind !== "pull" || number === undefined)
    throw new InputError("Name the merged pull request to backport, by its number or URL.");
  const pull = await forge.pull(number);
  if (pull.state !== "merged") return { number, skipped: "it is not merged", backports: [] };

  const { inputs } = startSession(request);
  const policy = await readPolicy({
    files: forge.files(pull.base.commit),
    forge: forge.kind,
    repository: forge.repository,
    inputs,
  });
  const targets = backportTargets(pull, policy.backport, {
    docsOnly: request.docsOnly === true,
    defaultBranch: (await forge.defaultBranch()).branch,
  });
  if (targets.length === 0)
    return { number, skipped: `it has no label ${policy.backport.labelPrefix}BRANCH`, backports: [] };

  const [extras, mirror] = await Promise.all([forge.extras(), hosting.mirror()]);
  const landing = await extras.landing(pull);
  await mirror.fetchCommits(
    [landing.commit, pull.head.commit],
    [`refs/heads/${pull.base.branch}`, forge.remote.pullRef(number)],
  );
  const commits = await landedCommits(mirror.git, landing);
  const docsPaths = policy.backport.docs?.paths ?? FEATURE_DEFAULTS.docsPaths;
  const job: Job = { forge, extras, mirror, pull, commits, docsPaths, dry: isDry(request) };

  const backports: BackportOutcome[] = [];
  for (const target of targets) {
    const failed = (error: unknown): Promise<never> | BackportOutcome =>
      error instanceof UsherError ? { ...target, state: "failed", error: messageOf(error) } : Promise.reject(error);
    backports.push(await carry(target, job).catch(failed));
  }
  if (!job.dry) await keepComment(job, backports);
  return { number, skipped: null, backports };
}
