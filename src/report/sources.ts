import { basename, dirname } from "node:path";
import { openArchive } from "../backtest/archive.ts";
import { remotesOf } from "../forge/address.ts";
import type { Hosting } from "../forge/hosted.ts";
import { resolveRevision } from "../forge/local/branches.ts";
import { locate } from "../forge/locate.ts";
import { Git } from "../git/git.ts";
import { ForgeError, GitError, InputError } from "../model/errors.ts";
import { counted } from "../render/words.ts";
import { type ForgeRequest, openForge } from "../run/open.ts";
import { MEMORY_DAYS } from "./areas.ts";
import { readBranch } from "./branch.ts";
import type { Sources } from "./index.ts";
import type { Window } from "./result.ts";
import { daysBefore, isBefore } from "./window.ts";

export interface ReportRequest extends ForgeRequest {
  readonly now: string;
  /** An ISO time, in place of `days`. */
  readonly since?: string;
  readonly days: number;
  /** The most pull requests to read. */
  readonly limit: number;
  readonly offline?: boolean;
  /** In place of the default branch. */
  readonly base?: string;
}

const GIT_ALONE =
  "From git alone; a token for the forge would add review times, open load, picks, tiers, approvals and who is waiting.";

function windowUpTo(end: string, { since, days }: ReportRequest): Window {
  const from = since ?? daysBefore(end, days);
  return { from, to: isBefore(end, from) ? from : end };
}

async function nameOf(git: Git): Promise<string> {
  const [remote] = await remotesOf(git);
  const folder = basename(git.gitDir) === ".git" ? dirname(git.gitDir) : git.gitDir;
  return remote?.repository ?? basename(folder, ".git");
}

/** The window ends at the last commit, as a clone knows nothing of the time since. */
async function fromGit(request: ReportRequest, why: string): Promise<Sources> {
  const { git, base, kind } = await openArchive({ ...request, offline: true, pulls: 0 });
  const [seconds] = (await git.text(["rev-list", "--timestamp", "--max-count=1", base, "--"])).split(" ");
  const end = Math.min(Number(seconds) * 1000, Date.parse(request.now));
  const window = windowUpTo(new Date(end).toISOString(), request);
  const repository = await nameOf(git);
  const { branch, truncated, notes } = await readBranch(
    { git, base, kind, repository, reviews: [] },
    window,
    request.env,
  );
  return { repository, window, branch, truncated, notes: [why, ...notes] };
}

async function branchOnForge({ forge, mirror }: Hosting, window: Window, { base, limit, env }: ReportRequest) {
  const { kind, repository } = forge;
  const [clone, { branch, commit }, reviews] = await Promise.all([
    mirror(),
    forge.defaultBranch(),
    forge.pastReviews({ limit, since: daysBefore(window.from, MEMORY_DAYS) }),
  ]);
  await clone.fetchCommits([commit], [`refs/heads/${branch}`]);
  const tip = base === undefined || base === branch ? commit : await resolveRevision(clone.git, base);
  const read = await readBranch({ git: clone.git, base: tip, kind, repository, reviews }, window, env);
  const oldest = reviews.at(limit - 1)?.mergedAt;
  if (!oldest || isBefore(oldest, daysBefore(window.to, MEMORY_DAYS))) return read;
  const cut = `Reviews before ${oldest.slice(0, 10)} were not read, so more people may know an area than is shown; raise --limit.`;
  return { ...read, truncated: true, notes: [...read.notes, cut] };
}

async function fromForge(hosting: Hosting, request: ReportRequest): Promise<Sources> {
  const { forge } = hosting;
  const { limit, now } = request;
  const window = windowUpTo(now, request);
  const records = await (await forge.extras()).records({ since: window.from, limit });
  const { branch, truncated, notes } = await branchOnForge(hosting, window, request).catch((error: unknown) => {
    if (!(error instanceof GitError || error instanceof ForgeError)) throw error;
    const unread = `History could not be read, so reverts and areas are missing: ${error.message}`;
    return { branch: undefined, truncated: false, notes: [unread] };
  });
  const full = records.length >= limit;
  const cut = `Reading stopped at the limit of ${counted(limit, "pull request")}, open ones first, so the figures may miss some; raise --limit or shorten the window.`;
  return {
    ...{ repository: forge.repository, window, records, branch },
    truncated: full || truncated,
    notes: full ? [cut, ...notes] : notes,
  };
}

/** A token that merely happens to be there may fail, and git then tells what it can. One that was given may not. */
export async function readSources(request: ReportRequest): Promise<Sources> {
  if (request.offline) return fromGit(request, GIT_ALONE);
  try {
    return await fromForge((await openForge(request)).hosting, request);
  } catch (error) {
    const insisted = request.token !== undefined || request.repository !== undefined;
    if (insisted || !(await Git.find(request.cwd))) throw error;
    if (error instanceof ForgeError) return fromGit(request, `From git alone, as the forge failed: ${error.message}`);
    if (!(error instanceof InputError)) throw error;
    // Where there is a remote, what is missing is its token, and the message says how to give one.
    const hasRemote = await locate(request).then(Boolean, () => false);
    return fromGit(request, `${GIT_ALONE} ${hasRemote ? error.message : "Name the repository with --repo."}`);
  }
}
