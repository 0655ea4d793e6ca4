import { posix } from "node:path";
import { Batch } from "../batch.ts";
import { GitError } from "../model/errors.ts";
import type { FileSource, Repo, Tree, TreeEntry } from "../model/repo.ts";
import { once, untilSuccess } from "../once.ts";

const MAX_BYTES = 64 * 1024 * 1024;
const MAX_LINKS = 8;
const SYMLINK = "120000";
const SUBMODULE = "160000";

export function named(paths: readonly string[], name: string): string[] {
  const ending = `/${name}`;
  return paths.filter((path) => path === name || path.endsWith(ending));
}

export function treeOf(entries: readonly TreeEntry[]): Tree {
  const versions = once(() => new Map(entries.map((entry) => [entry.path, entry])));
  const paths = entries.map(({ path }) => path);
  return { paths, get: (path) => versions().get(path), named: (name) => named(paths, name) };
}

/** The files of one commit. A symbolic link is followed within the commit, as the forges do. */
export function treeFiles(repo: Pick<Repo, "tree" | "blobs">, commit: string): FileSource {
  const tree = untilSuccess(() => repo.tree(commit));

  // A repository may hold hundreds of ownership files, which are asked for together.
  const contents = new Batch(1000, (oids) => repo.blobs(oids, MAX_BYTES));

  async function read(path: string, links: number): Promise<Uint8Array | undefined> {
    const entry = (await tree()).get(path);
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

  return {
    read: (path) => read(path, 0),
    list: async () => (await tree()).paths,
    find: async (name) => (await tree()).named(name),
  };
}
