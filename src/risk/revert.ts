import { diffTrees } from "../git/diff.ts";
import type { Git } from "../git/git.ts";
import { type ChangedFile, touchedPaths } from "../model/change.ts";
import type { History } from "../model/history.ts";
import { DAY } from "../model/history.ts";
import type { Repo } from "../model/repo.ts";
import type { RiskRequest } from "./assess.ts";
import { MAX_FILE_BYTES } from "./content/index.ts";
import { decode } from "./texts.ts";

/** Older code has been built upon, so going back to it is a change like any other. */
const MAX_AGE_DAYS = 30;
const MAX_BRANCH_DAYS = 60;
const MAX_CANDIDATES = 8;
const MAX_FILES = 50;
/** To undo a revert is to land again what was regretted, and to undo a security fix opens the hole. A message only ever tightens. */
const NOT_TO_UNDO =
  /^(revert|reapply|roll ?back)\b|This reverts commit|\b(CVE-\d|GHSA-|security|vulnerab|xss\b|injection)/im;

interface Candidate {
  readonly id: string;
  readonly parent: string;
}

/** Seldom has a recent commit kept to these files, and history can say so without a search. */
function mayHaveLanded({ commits, lastMerge }: History, paths: readonly string[], since: number): boolean {
  // A branch's commits predate its merge.
  const earliest = lastMerge >= since ? since - MAX_BRANCH_DAYS * DAY : since;
  return commits.some(
    ({ time, files }) => time >= earliest && files.length > 0 && files.every((path) => paths.includes(path)),
  );
}

/** Recent commits of the base branch that touched these paths and no others. */
async function candidates(git: Git, base: string, paths: readonly string[], since: number): Promise<Candidate[]> {
  const log = await git.text([
    ...["log", "-z", "--first-parent", "--diff-merges=first-parent", "--full-diff", "--name-only", "--no-renames"],
    ...[
      "--no-show-signature",
      "--no-follow",
      "--format=%x00%x00%H %P%x00%B",
      `-${MAX_CANDIDATES}`,
      `--max-age=${since}`,
    ],
    ...[base, "--", `:(literal)${paths[0]}`],
  ]);
  return log.split(/\0\0+(?=[0-9a-f]{40,64} )/).flatMap((record) => {
    const [ids = "", message = "", ...names] = record.split("\0");
    const [id, parent] = ids.split(" ");
    const touched = names.map((name) => name.replace(/^\n/, "")).filter(Boolean);
    const same = touched.length === paths.length && touched.every((path) => paths.includes(path));
    return id && parent && same && !NOT_TO_UNDO.test(message) ? [{ id, parent }] : [];
  });
}

/** Whether `file` is what a three-way merge of the inverse patch gives, as `git revert` would make it. */
async function isSameEdit(repo: Repo, file: ChangedFile, inverse: ChangedFile | undefined): Promise<boolean> {
  if (!inverse || inverse.status !== file.status || inverse.previousPath !== file.previousPath) return false;
  if (inverse.before?.oid === file.before?.oid && inverse.after?.oid === file.after?.oid) return true;
  const oids = [file.before, inverse.before, inverse.after, file.after].flatMap((version) => version?.oid ?? []);
  const [current, landed, original, proposed] = (await repo.blobs(oids, MAX_FILE_BYTES)).map(
    (blob) => decode(blob).text,
  );
  if (current === undefined || landed === undefined || original === undefined || proposed === undefined) return false;
  const { applyPatch, structuredPatch } = await import("diff");
  const patch = structuredPatch("", "", landed, original, "", "", { context: 3, maxEditLength: 2_000 });
  return patch !== undefined && patch.hunks.length > 0 && applyPatch(current, patch) === proposed;
}

/** The commit of the base branch that this change exactly undoes, if there is one. */
export async function findReverted({
  git,
  repo,
  change,
  base,
  now,
  history,
}: RiskRequest): Promise<string | undefined> {
  const paths = touchedPaths(change);
  if (!git || !change.commits || paths.length === 0 || paths.length > MAX_FILES) return undefined;
  const since = Math.max(0, Math.floor(Date.parse(now) / 1000) - MAX_AGE_DAYS * DAY);
  const known = await history;
  if (known && !mayHaveLanded(known, paths, since)) return undefined;
  for (const { id, parent } of await candidates(git, base, paths, since)) {
    const inverse = new Map((await diffTrees(git, id, parent)).map((file) => [file.path, file]));
    let same = inverse.size === change.files.length;
    for (const file of change.files) same &&= await isSameEdit(repo, file, inverse.get(file.path));
    if (same) return id;
  }
  return undefined;
}
