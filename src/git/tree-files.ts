import { posix } from "node:path";
import { Batch } from "../batch.ts";
import { GitError } from "../model/errors.ts";
import type { FileSource, Repo, TreeEntry } from "../model/repo.ts";

const MAX_BYTES = 64 * 1024 * 1024;
const MAX_LINKS = 8;
const SYMLINK = "120000";
const SUBMODULE = "160000";

export function named(paths: readonly string[], name: string): string[] {
  return paths.filter((path) => path === name || path.endsWith(`/${name}`));
}

/** The files of one commit. A symbolic link is followed within the commit, as the forges do. */
export function treeFiles(repo: Pick<Repo, "tree" | "blobs">, commit: string): FileSource {
  let index: Promise<Map<string, TreeEntry>> | undefined;
  const entries = (): Promise<Map<string, TreeEntry>> => {
    index ??= repo.tree(commit).then((tree) => new Map(tree.map((entry) => [entry.path, entry])));
    return index;
  };

  // A repository may hold hundreds of ownership files, which are asked for together.
  const contents = new Batch(1000, (oids) => repo.blobs(oids, MAX_BYTES));

  async function read(path: string, links: number): Promise<Uint8Array | undefined> {
    const entry = (await entries()).get(path);
    if (!entry || entry.mode === SUBMODULE) return undefined;
    const bytes = await contents.get(entry.oid);
    if (!bytes) throw new GitError(`Cannot read ${path}: it is missing from this clone or larger than 64 MB.`);
    if (entry.mode !== SYMLINK) return bytes;
    const target = posix.join(posix.dirname(path), Buffer.from(bytes).toString());
    const linked = links < MAX_LINKS ? await read(target, links + 1) : undefined;
    if (!linked)
      throw new GitError(`Cannot read ${path}: it is a symbolic link that leads to no file of the repository.`);
    return linked;
  }

  const list = async (): Promise<string[]> => [...(await entries()).keys()];
  return { read: (path) => read(path, 0), list, find: async (name) => named(await list(), name) };
}
