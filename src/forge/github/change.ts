import type { Change, ChangedFile } from "../../model/change.ts";
import { type Api, PAGE } from "./api.ts";
import { nodesOf } from "./graphql.ts";
import { READ_PULLS } from "./lists.ts";
import type { FileNode, PullNode } from "./nodes.ts";

const MAX_LISTED = 3000;

export const MOVED: Change = { files: [], incomplete: "the pull request changed while it was read" };

interface RestFile {
  readonly filename: string;
  readonly previous_filename?: string;
  readonly status: string;
  readonly additions: number;
  readonly deletions: number;
  /** Ends in the commit that the list was made for, unless the file was deleted. */
  readonly contents_url: string | null;
}

const STATUSES: Readonly<Record<string, ChangedFile["status"]>> = {
  added: "added",
  copied: "added",
  removed: "deleted",
  deleted: "deleted",
  renamed: "renamed",
};
const statusOf = (word = ""): ChangedFile["status"] => STATUSES[word.toLowerCase()] ?? "modified";

function fromGraph({ path, additions, deletions, changeType }: FileNode): ChangedFile {
  return { path, status: statusOf(changeType), additions, deletions };
}

function fromRest({ filename, previous_filename, status, additions, deletions }: RestFile): ChangedFile {
  const renamed = status === "renamed" && { previousPath: previous_filename };
  return { path: filename, ...renamed, status: statusOf(status), additions, deletions };
}

/**
 * The files that came with the pull request belong to its head. More than a page of them, or a rename's old name, takes
 * REST, which lists whatever the head is by then; `stillHead` is asked when the pages do not show which that was.
 */
export async function readChange(api: Api, pull: PullNode, stillHead: () => Promise<boolean>): Promise<Change> {
  const { changedFiles: count, headRefOid: head, number } = pull;
  const first = nodesOf(pull.files);
  const plain = first.every(({ changeType }) => changeType && changeType !== "RENAMED");
  if (count > 0 && first.length === count && plain) return { files: first.map(fromGraph) };
  // GitHub also says 0 for a diff that is too large to count.
  if (count === 0) return { files: [], incomplete: "GitHub lists no changed files" };
  if (count > MAX_LISTED)
    return { files: first.map(fromGraph), incomplete: `GitHub lists only ${MAX_LISTED} of its ${count} files` };

  const pages = await Promise.all(
    Array.from({ length: Math.ceil(count / PAGE) }, (_, index) =>
      api.rest<RestFile[]>("GET /pulls/{number}/files", { number, per_page: PAGE, page: index + 1 }, READ_PULLS),
    ),
  );
  const files = pages.flat().map(fromRest);
  const proven = pages.every((page) => page.some((file) => file.contents_url?.endsWith(`?ref=${head}`)));
  if (!proven && !(await stillHead())) return MOVED;
  const listed = new Set(files.map(({ path }) => path)).size;
  // At exactly the limit the count may have been cut off as well.
  return listed === count && count < MAX_LISTED
    ? { files }
    : { files, incomplete: `GitHub listed ${listed} files, which may not be all` };
}
