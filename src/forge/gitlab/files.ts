import { treeFiles, treeOf } from "../../git/tree-files.ts";
import * as z from "../../libraries/zod.ts";
import type { FileSource, Tree } from "../../model/repo.ts";
import { recalled } from "../../once.ts";
import type { Remote } from "../forge.ts";
import type { Api } from "./api.ts";
import type { Client } from "./client.ts";

/** GitLab lists a hundred entries to a request. Past this many, git is quicker. */
const MAX_LISTED = 500;

const Entry = z.object({ id: z.string(), path: z.string(), type: z.string(), mode: z.string() });

/** Undefined if the list is long, or if its pages do not add up. */
async function listTree(api: Api, commit: string): Promise<Tree | undefined> {
  const entries = new Map<string, z.infer<typeof Entry>>();
  const pages = api.pages(`${api.project}/repository/tree`, Entry, { ref: commit, recursive: true });
  for await (const { rows, more, total } of pages) {
    for (const row of rows) entries.set(row.path, row);
    if (more ? (total ?? Infinity) > MAX_LISTED : entries.size < (total ?? 0)) return undefined;
  }
  const files = [...entries.values()].filter(({ type }) => type !== "tree");
  return treeOf(files.map(({ id, path, mode }) => ({ oid: id, path, mode })));
}

/** The tree says what is there, so no 404 can pass for a missing policy. Contents are shared between commits. */
export function fileReader({ api, connection }: Client, remote: Remote): (commit: string) => FileSource {
  const blobs = new Map<string, Promise<Uint8Array>>();
  const trees = new Map<string, Promise<Tree>>();
  const blob = (oid: string): Promise<Uint8Array> =>
    recalled(blobs, oid, () => api.bytes(`${api.project}/repository/blobs/${oid}/raw`));
  const tree = async (commit: string): Promise<Tree> =>
    (await listTree(api, commit)) ?? (await import("./fetched-tree.ts")).fetchTree(remote, connection.env, commit);
  return (commit) =>
    treeFiles(
      {
        tree: () => recalled(trees, commit, () => tree(commit)),
        blobs: (oids) => Promise.all(oids.map(blob)),
      },
      commit,
    );
}
