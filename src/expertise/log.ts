import { StringDecoder } from "node:string_decoder";
import type { Git } from "../git/git.ts";
import { ancestryOf } from "./ancestry.ts";
import type { CommitCache, KeptCommits } from "./cache.ts";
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
/** A commit can claim a date that no `Date` can hold. */
const LAST_TIME = 2 ** 37;

// Each setting that restyles `git log` is overruled. Exact renames need no blobs.
const DESCRIBE = [
  ...["log", "-z", "--root", "-M100%", "--name-status", "--ignore-submodules=none", "--encoding=UTF-8"],
  ...["--no-show-signature", "--no-color", "--no-notes", "--no-relative", "--no-mailmap", "-O/dev/null"],
  "--format=%x00%H %P%n%ct%n%an <%ae>%n%cn <%ce>%n%B",
];

/** No field is empty but the one that opens a commit, so nothing in a message or a path can pass for another commit. */
function parseCommit(text: string): LogEntry {
  const fields = text.split("\0");
  if (fields[0] === "") fields.shift();
  const header = fields.shift() ?? "";
  const [ids = "", time = "", author = "", committer = ""] = header.split("\n", 4);
  const message = parseMessage(header.slice(ids.length + time.length + author.length + committer.length + 4));
  const parents = ids.trimEnd().split(" ");
  const signed = { time: Math.min(Number(time) || 0, LAST_TIME), author, committer };
  return { id: parents.shift() ?? "", parents, record: Object.assign(signed, message, parseTouched(fields)) };
}

async function describe(git: Git, which: readonly string[], input?: string): Promise<LogEntry[]> {
  const decoder = new StringDecoder();
  const entries: LogEntry[] = [];
  let pending = "";
  const onData = (chunk: Buffer): void => {
    const commits = (pending + decoder.write(chunk)).split("\0\0");
    pending = commits.pop() ?? "";
    for (const commit of commits) entries.push(parseCommit(commit));
  };
  await git.run([...DESCRIBE, ...which, "--"], { input, onData, env: { GIT_FLUSH: "0" } });
  if (pending) entries.push(parseCommit(pending));
  // The edge of a shallow clone seems to add every file.
  return git.shallow ? entries.filter(({ parents }) => parents.length > 0) : entries;
}

/** What is kept, and the rest from git. */
async function completed(git: Git, base: string, depth: number, kept: KeptCommits): Promise<[LogEntry[], number]> {
  const links = await ancestryOf(git, base, depth, kept);
  const known = links.map(({ id, parents }) => kept.get(id, parents));
  const unknown = links.filter((_, at) => !known[at]).map(({ id }) => `${id}\n`);
  const described = unknown.length > 0 ? await describe(git, ["--no-walk=unsorted", "--stdin"], unknown.join("")) : [];
  const fresh = new Map(described.map((entry) => [entry.id, entry]));
  return [links.map(({ id }, at) => known[at] ?? fresh.get(id)).filter((entry) => entry !== undefined), fresh.size];
}

/** Newest first. Only parents lead from `base` to other commits, so nothing later is ever seen. */
export async function readLog(git: Git, base: string, depth: number, cache: CommitCache): Promise<LogEntry[]> {
  const kept = cache.load();
  const [entries, added] = kept.isEmpty
    ? [await describe(git, [`--max-count=${depth}`, base]), depth]
    : await completed(git, base, depth, kept);
  if (added > 0) await kept.save(entries);
  return entries;
}
