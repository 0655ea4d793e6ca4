import { createHash } from "node:crypto";
import { commitCache } from "../src/expertise/cache.ts";
import { historyOf } from "../src/expertise/history.ts";
import { DEPTH, readLog } from "../src/expertise/log.ts";
import { identify } from "../src/expertise/people.ts";
import { Git } from "../src/git/git.ts";
import type { ChangedFile } from "../src/model/change.ts";
import type { History } from "../src/model/history.ts";

const YEAR = 365.25 * 86_400;
/** Regret takes time to show, so the last half year is left out. */
const [SETTLED_AFTER, PERIOD] = [YEAR / 2, 3 * YEAR];
const MAX_COMMITS = 30_000;
const BLAME =
  /(?:this reverts commit|^fixes:|follow[- ]?up (?:to|for)|regression (?:from|in|since))\s+(?:commit\s+)?([0-9a-f]{7,40})\b/gim;

export interface Sample {
  /** A later commit reverts it or blames it by its id. */
  readonly regretted: boolean;
  readonly files: readonly ChangedFile[];
  readonly author: string;
  readonly time: number;
  history(): History;
}

interface Commit {
  readonly id: string;
  readonly parents: readonly string[];
  readonly time: number;
  readonly author: string;
  readonly message: string;
  /** The place, on the first-parent line, of the commit that brought it in. */
  landed?: number;
}

async function readCommits(git: Git, revision: string): Promise<Map<string, Commit>> {
  const log = await git.text(["log", "-z", `-${MAX_COMMITS}`, "--format=%H %P%n%ct%n%ae%n%B", revision, "--"]);
  const commits = log
    .split("\0")
    .slice(0, -1)
    .map((record): Commit => {
      const [ids = "", time, author = "", ...message] = record.split("\n");
      const [id = "", ...parents] = ids.trim().split(" ");
      return { id, parents, time: Number(time), author, message: message.join("\n") };
    });
  return new Map(commits.map((commit) => [commit.id, commit]));
}

/** Oldest first. Marks every commit with where it landed. */
function mainLine(commits: Map<string, Commit>): Commit[] {
  const line: Commit[] = [];
  for (let [commit] = commits.values(); commit; commit = commits.get(commit.parents[0] ?? "")) line.push(commit);
  for (const [place, tip] of line.reverse().entries()) {
    const brought = [tip];
    for (const commit of brought) {
      if (commit.landed !== undefined) continue;
      commit.landed = place;
      brought.push(...commit.parents.flatMap((id) => commits.get(id) ?? []));
    }
  }
  return line;
}

function regrettedPlaces(commits: readonly Commit[]): Set<number> {
  const byName = new Map<string, Commit>();
  for (const commit of commits) {
    byName.set(commit.id.slice(0, 7), commit);
    const pull = /^(?:Merge pull request (#\d+)|.*\((#\d+)\)(?:\n|$))/.exec(commit.message);
    if (pull) byName.set(pull[1] ?? pull[2] ?? "", commit);
  }
  return new Set(
    commits.flatMap(({ message, landed = 0 }) => {
      const ids = [...message.matchAll(BLAME)].map(([, id = ""]) => id.slice(0, 7));
      const places = [...ids, /^Revert ".*\((#\d+)\)"/.exec(message)?.[1] ?? ""].map(
        (name) => byName.get(name)?.landed,
      );
      return places.filter((place): place is number => place !== undefined && place < landed);
    }),
  );
}

/** In one process, as starting one for each commit would take most of the time. */
async function diffsOf(git: Git, commits: readonly Commit[]): Promise<Map<string, ChangedFile[]>> {
  const input = commits.map(({ id, parents }) => `${id} ${parents[0]}\n`).join("");
  const output = await git
    .text(["diff-tree", "--stdin", "-r", "-z", "-M", "--numstat"], { input })
    .catch(() => undefined);
  if (output === undefined) {
    // The clone lacks a blob. Halving finds the commits that need it, and leaves out only those.
    if (commits.length < 2) return new Map();
    const half = commits.length >> 1;
    return new Map([...(await diffsOf(git, commits.slice(0, half))), ...(await diffsOf(git, commits.slice(half)))]);
  }
  const fields = output.split("\0");
  const diffs = new Map<string, ChangedFile[]>();
  let files: ChangedFile[] = [];
  for (let at = 0; at < fields.length; at++) {
    const [first = "", deleted, path] = fields[at]?.split("\t") ?? [];
    if (deleted === undefined) {
      files = [];
      diffs.set(first, files);
      continue;
    }
    const names = path ? { path } : { previousPath: fields[++at], path: fields[++at] ?? "" };
    files.push({
      ...names,
      status: path ? "modified" : "renamed",
      additions: Number(first) || 0,
      deletions: Number(deleted) || 0,
    });
  }
  return diffs;
}

/** Up to `most` regretted commits and as many others, each with the history that came before it. */
export async function drawSamples(folder: string, most: number): Promise<Sample[]> {
  const git = await Git.open(folder);
  const tip = (await git.resolve("HEAD")) ?? "";
  const commits = await readCommits(git, tip);
  const line = mainLine(commits);
  const regretted = regrettedPlaces([...commits.values()]);
  const end = (line.at(-1)?.time ?? 0) - SETTLED_AFTER;
  const period = line.filter(({ parents, time }) => parents.length > 0 && time < end && time >= end - PERIOD);
  const isRegretted = ({ landed = -1 }: Commit): boolean => regretted.has(landed);
  const lot = ({ id }: Commit): string => createHash("sha1").update(id).digest("hex");
  const shuffled = period
    .map((commit) => [lot(commit), commit] as const)
    .sort()
    .map(([, commit]) => commit);
  const drawn = [true, false].flatMap((bad) => shuffled.filter((commit) => isRegretted(commit) === bad).slice(0, most));

  const recent = [...commits.values()].filter(({ time }) => time >= end - PERIOD).length;
  const log = await readLog(git, tip, Math.min(MAX_COMMITS, recent + DEPTH), commitCache(process.env, git.gitDir));
  const people = identify(log, { mailmap: (contact) => contact, declared: new Map() });
  const diffs = await diffsOf(git, drawn);
  return drawn.flatMap((commit) => {
    const { id, author, time, landed = 0 } = commit;
    const before = () => log.filter((entry) => (commits.get(entry.id)?.landed ?? 0) < landed).slice(0, DEPTH);
    const files = diffs.get(id);
    return files
      ? { regretted: isRegretted(commit), files, author, time, history: () => historyOf(before(), people) }
      : [];
  });
}
