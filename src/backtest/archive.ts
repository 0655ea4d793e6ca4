import { kindOf, remotesOf } from "../forge/address.ts";
import type { Hosting } from "../forge/hosted.ts";
import { defaultBranch, resolveRevision } from "../forge/local/branches.ts";
import { Git } from "../git/git.ts";
import { ForgeError, InputError } from "../model/errors.ts";
import type { ForgeKind } from "../model/facts.ts";
import type { PastReview } from "../model/history.ts";
import { type ForgeRequest, openForge } from "../run/open.ts";

/** A branch's past: its commits, and the forge's reviews if it could be asked. */
export interface Archive {
  readonly git: Git;
  readonly base: string;
  readonly kind: ForgeKind;
  readonly repository: string;
  readonly reviews: readonly PastReview[];
  readonly forgeAsked: boolean;
  readonly warnings: readonly string[];
}

export interface ArchiveRequest extends ForgeRequest {
  /** In place of the default branch. */
  readonly base?: string;
  readonly offline?: boolean;
  /** How many merged pull requests to read. */
  readonly pulls: number;
}

async function localArchive({ cwd, env, base, forge }: ArchiveRequest): Promise<Archive> {
  const git = await Git.open(cwd);
  const [remote] = await remotesOf(git);
  return {
    git,
    base: await resolveRevision(git, base ?? (await defaultBranch(git).catch(() => "HEAD"))),
    kind: forge ?? (remote && kindOf(remote.serverUrl, env)) ?? "github",
    repository: remote?.repository ?? "local/clone",
    reviews: [],
    forgeAsked: false,
    warnings: [],
  };
}

async function fetchedArchive({ forge, mirror }: Hosting, { base }: ArchiveRequest): Promise<Archive> {
  const [clone, { branch, commit }] = await Promise.all([mirror(), forge.defaultBranch()]);
  await clone.fetchCommits([commit], [`refs/heads/${branch}`]);
  const { git } = clone;
  const tip = base === undefined || base === branch ? commit : await resolveRevision(git, base);
  return {
    git,
    base: tip,
    kind: forge.kind,
    repository: forge.repository,
    reviews: [],
    forgeAsked: false,
    warnings: [],
  };
}

async function withReviews(archive: Archive, { forge }: Hosting, { pulls }: ArchiveRequest): Promise<Archive> {
  return { ...archive, kind: forge.kind, reviews: await forge.pastReviews({ limit: pulls }), forgeAsked: true };
}

/** The clone at hand, or the named repository. A token that merely happens to be there may fail; one that was given may not. */
export async function openArchive(request: ArchiveRequest): Promise<Archive> {
  if (request.repository !== undefined) {
    const { hosting } = await openForge(request);
    return withReviews(await fetchedArchive(hosting, request), hosting, request);
  }
  const archive = await localArchive(request);
  if (request.offline) return archive;
  try {
    return await withReviews(archive, (await openForge(request)).hosting, request);
  } catch (error) {
    if (request.token !== undefined) throw error;
    // No remote, or no token.
    if (error instanceof InputError) return archive;
    if (!(error instanceof ForgeError)) throw error;
    return {
      ...archive,
      warnings: [`The forge's reviews could not be read, so only trailers count: ${error.message}`],
    };
  }
}
