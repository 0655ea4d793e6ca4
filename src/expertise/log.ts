import { availableParallelism } from "node:os";
import type { Git } from "../git/git.ts";
import { ancestryOf, type Link } from "./ancestry.ts";
import type { CommitCache } from "./cache.ts";
import { type Message, parseMessage } from "./message.ts";
import { parseTouched, type Touched } from "./touched.ts";

/** What one commit says by itself. Its id fixes all of this, so it can be kept for ever. */
export interface CommitRecord extends Message, Touched {
  readonly time: number;
  /** `Name <address>`, before any mailmap. */
  readonly author: string;
  readonly committer: string;
}

export interface LogEntry {
  readonly id: string;
  readonly parents: readonly string[];
  readonly record: CommitRecord;
}

/** How far a ranking looks back. */
export const DEPTH = 5000;
const COMMITS_PER_PROCESS = 1000;
const MAX_PROCESSES = 4;
/** A commit can claim a date that no `Date` can hold. */
const LAST_TIME = 2 ** 37;

// Plumbing, which ignores the settings that restyle `git log`. Exact renames need no blobs.
const DESCRIBE = [
  "diff-tree",
  "--stdin",
  "--always",
  "--root",
  "-r",
  "-z",
  "-M100%",
  "--name-status",
  "--ignore-submodules=none",
  "--encoding=UTF-8",
  "--format=%x00%H%n%ct%n%an <%ae>%n%cn <%ce>%n%B",
];

/** No field is empty but the one that opens a commit, so nothing in a message or a path can pass for another commit. */
function parseCommit(text: string, into: Map<string, CommitRecord>): void {
  const [header = "", ...fields] = text.split("\0");
  const [id = "", time = "", author = "", committer = ""] = header.split("\n", 4);
  const message = parseMessage(header.slice(id.length + time.length + author.length + committer.length + 4));
  into.set(id, {
    time: Math.min(Number(time) || 0, LAST_TIME),
    author,
    committer,
    ...message,
    ...parseTouched(fields),
  });
}

async function describe(git: Git, ids: readonly string[], into: Map<string, CommitRecord>): Promise<void> {
  const decoder = new TextDecoder();
  let pending = "";
  const onData = (chunk: Buffer): void => {
    const commits = (pending + decoder.decode(chunk, { stream: true })).split("\0\0");
    pending = commits.pop() ?? "";
    for (const commit of commits) parseCommit(commit.replace(/^\0/, ""), into);
  };
  await git.run(DESCRIBE, { input: `${ids.join("\n")}\n`, onData, env: { GIT_FLUSH: "0" } });
  if (pending) parseCommit(pending.replace(/^\0/, ""), into);
}

async function describeAll(git: Git, ids: readonly string[]): Promise<Map<string, CommitRecord>> {
  const records = new Map<string, CommitRecord>();
  const processes = Math.min(Math.ceil(ids.length / COMMITS_PER_PROCESS), availableParallelism(), MAX_PROCESSES);
  const share = Math.ceil(ids.length / processes);
  await Promise.all(
    Array.from({ length: processes }, (_, at) => describe(git, ids.slice(at * share, (at + 1) * share), records)),
  );
  return records;
}

/** Newest first. Only parents lead from `base` to other commits, so nothing later is ever seen. */
export async function readLog(git: Git, base: string, depth: number, cache: CommitCache): Promise<LogEntry[]> {
  const kept = await cache.load();
  const commits: (Link & { record?: CommitRecord })[] = (await ancestryOf(git, base, depth, kept))
    // The edge of a shallow clone seems to add every file.
    .filter(({ parents }) => parents.length > 0 || !git.shallow)
    .map(({ id, parents }) => ({ id, parents, record: kept.get(id, parents) }));
  const unknown = commits.filter(({ record }) => !record);
  const fresh = await describeAll(
    git,
    unknown.map(({ id }) => id),
  );
  for (const commit of unknown) commit.record = fresh.get(commit.id);
  const entries = commits.filter((commit): commit is Required<typeof commit> => commit.record !== undefined);
  if (fresh.size > 0) await kept.save(entries);
  return entries;
}
