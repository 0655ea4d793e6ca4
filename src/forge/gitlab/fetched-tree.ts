import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Environment } from "../../environment.ts";
import { Git, spawnGit } from "../../git/git.ts";
import { Mirror } from "../../git/mirror.ts";
import type { Tree } from "../../model/repo.ts";
import type { Remote } from "../forge.ts";

/** The file names of one commit, from a fetch with no history and no contents that is thrown away. */
export async function fetchTree(remote: Remote, env: Environment, commit: string): Promise<Tree> {
  const folder = await mkdtemp(join(tmpdir(), "usher-tree-"));
  try {
    await spawnGit(folder, ["init", "--quiet", "--bare", "--template="]);
    const clone = new Mirror(await Git.open(folder), remote, false, env);
    await clone.reach(["fetch", "--quiet", "--no-tags", "--depth=1", "--filter=blob:none"], [commit]);
    return await clone.contents().repo.tree(commit);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
