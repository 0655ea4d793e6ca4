import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, rename, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { cacheFolder, type Environment } from "../environment.ts";
import { GitError, messageOf } from "../model/errors.ts";
import { Git, spawnGit } from "./git.ts";

const MAX_DAMAGED = 8;

/** It appears whole or not at all. Another run may get there first, which is as good. */
async function create(folder: string): Promise<void> {
  await mkdir(dirname(folder), { recursive: true, mode: 0o700 });
  const draft = await mkdtemp(`${folder}-`);
  await spawnGit(draft, ["init", "--quiet", "--bare", "--template="]);
  await rename(draft, folder).catch(() => rm(draft, { recursive: true, force: true }));
}

/**
 * usher's own bare clone of this address. A damaged one is passed over and not removed: by the time it is gone, another
 * run may have put a sound one in its place and be at work in it.
 */
export async function cachedClone(url: string, env: Environment): Promise<Git> {
  const clones = join(cacheFolder(env), "clones");
  const name = createHash("sha256").update(url).digest("hex").slice(0, 24);
  const failure = (why: string, cause?: unknown): GitError =>
    new GitError(`Cannot make a clone in ${clones} (${why}); empty it, or set USHER_CACHE_DIR to another folder.`, {
      cause,
    });
  for (let damaged = 0; damaged < MAX_DAMAGED; damaged++) {
    const folder = join(clones, `${name}-${damaged}.git`);
    if (!existsSync(folder)) await create(folder).catch((cause) => Promise.reject(failure(messageOf(cause), cause)));
    const git = await Git.find(folder).catch(() => undefined);
    // A damaged one leads git up to whatever repository holds the cache.
    if (git && basename(git.gitDir) === basename(folder)) return git;
  }
  throw failure("git opens none of those that are there");
}
