import type { Change, ChangedFile } from "../../model/change.ts";
import type { Pull } from "../../model/pull.ts";
import type { Client } from "./client.ts";
import { Diff } from "./schemas.ts";

function fileOf(entry: Diff): ChangedFile {
  const patch = entry.diff ?? "";
  const hunks = patch.slice(Math.max(patch.search(/^@@/m), 0));
  const binary = /^Binary files .* differ$/m.test(patch) && !hunks.startsWith("@@");
  const count = (sign: string): number => (binary ? 0 : hunks.split(`\n${sign}`).length - 1);
  return {
    path: entry.new_path,
    ...(entry.old_path !== entry.new_path && { previousPath: entry.old_path }),
    status: entry.new_file ? "added" : entry.deleted_file ? "deleted" : entry.renamed_file ? "renamed" : "modified",
    additions: count("+"),
    deletions: count("-"),
    binary,
  };
}

/** Before 18.4 nothing tells a patch that was left out from one that is empty. */
const isLeftOut = ({ diff, collapsed, too_large: tooLarge }: Diff): boolean =>
  Boolean(collapsed || tooLarge) || (!diff && collapsed === undefined);

export async function readChange(client: Client, pull: Pull): Promise<Change> {
  const known = client.known.get(pull.number);
  const files: ChangedFile[] = [];
  let leftOut = false;
  for await (const { rows } of client.api.pages(`${client.pullPath(pull.number)}/diffs`, Diff)) {
    files.push(...rows.map(fileOf));
    leftOut ||= rows.some(isLeftOut);
  }
  const { sha, changes_count: count } = known ?? (await client.mergeRequest(pull.number));
  // The count reads "1000+" past a limit, and is missing until the diff has been made.
  if (sha !== pull.head.commit || count !== String(files.length))
    return { files, incomplete: "GitLab did not list every changed file" };
  return leftOut ? { files, incomplete: "GitLab collapsed the diff of some files" } : { files };
}
