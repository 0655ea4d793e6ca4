import type { Environment } from "../environment.ts";
import { DEPTH } from "../expertise/log.ts";
import { type Past, readPast } from "../expertise/past.ts";
import { GitRepo } from "../git/git-repo.ts";
import { isPolicyPath, readPolicy } from "../policy/read-policy.ts";
import { inputsFromEnvironment } from "../policy/tools/inputs.ts";
import { counted } from "../render/words.ts";
import { docketFor, replayApprovals, usualSample } from "./approvals.ts";
import type { Archive } from "./archive.ts";
import { isScorable } from "./questions.ts";
import type { Backtest } from "./result.ts";
import { replayReviewers } from "./reviewers.ts";

export interface BacktestSettings {
  /** How many of the last changes to replay. */
  readonly limit: number;
  /** How many of them to assess for risk. */
  readonly sample?: number;
  readonly env: Environment;
  onProgress?(done: number, total: number): void;
}

/** Commits read at most, in search of enough reviewed changes. */
const MAX_DEPTH = 20_000;

/** Whether the oldest change to be replayed has all the history behind it that a plan would have read. */
function reachesBack({ changes }: Past, limit: number): boolean {
  const scorable = changes.filter(isScorable);
  const oldest = scorable.at(-limit) ?? scorable[0];
  return !oldest || changes.indexOf(oldest) >= 0.8 * DEPTH;
}

function noReviewers({ forgeAsked }: Archive): string {
  return forgeAsked
    ? "Neither the forge's merged pull requests nor Reviewed-by trailers name a reviewer of these changes, so there is nothing to compare picks with; check --base, and that this clone is up to date."
    : "No commit names its reviewers in a Reviewed-by trailer, so there is nothing to compare picks with; set GITHUB_TOKEN or GITLAB_TOKEN, or pass --token, to use the forge's reviews.";
}

/** Replays past changes under the policy of `archive.base`. */
export async function backtest(
  archive: Archive,
  { limit, sample, env, onProgress }: BacktestSettings,
): Promise<Backtest> {
  const { git, base, kind, repository, reviews } = archive;
  const inputs = inputsFromEnvironment(env);
  const files = new GitRepo(git).files(base);
  const policy = await readPolicy({ files, forge: kind, repository, inputs });
  const read = (depth: number): Promise<Past> => readPast({ git, base, env, people: policy.people }, depth, reviews);
  const depth = DEPTH + limit;
  let past = await read(depth);
  if (depth < MAX_DEPTH && past.log.length === depth && !reachesBack(past, limit)) past = await read(MAX_DEPTH);

  const reviewed = past.changes.filter(isScorable).slice(-limit);
  const docket = docketFor(past, limit, sample ?? usualSample((await files.list()).length));
  let done = 0;
  const step = (): void => onProgress?.(++done, reviewed.length + docket.all.length);
  const assessor = { git, policy, env, isPolicyPath: (path: string) => isPolicyPath(path, kind, inputs) };
  const [reviewers, { approvals, unreadable }] = await Promise.all([
    replayReviewers(past.changes, reviewed, step),
    replayApprovals(docket, assessor, step),
  ]);

  const warnings = [
    ...archive.warnings,
    git.shallow && "This clone is shallow, so history is cut short; run `git fetch --unshallow`.",
    !reviewers && noReviewers(archive),
    unreadable > 0 && `${counted(unreadable, "change")} could not be read from this clone and count as not approved.`,
  ];
  return { repository, commit: base, reviewers, approvals, warnings: warnings.filter((text) => text !== false) };
}
