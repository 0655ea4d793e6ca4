import type { Environment } from "../environment.ts";
import type { Directory } from "../forge/forge.ts";
import type { Git } from "../git/git.ts";
import type { Change } from "../model/change.ts";
import type { Contributor, Expert, History } from "../model/history.ts";
import type { PersonSettings } from "../model/policy.ts";
import { readBaseFiles } from "./base-files.ts";
import { commitCache } from "./cache.ts";
import { historyOf } from "./history.ts";
import { DEPTH, readLog } from "./log.ts";
import { identify } from "./people.ts";

export interface HistoryRequest {
  readonly git: Git;
  /** The base branch's tip. Nothing later is seen. */
  readonly base: string;
  readonly repository: string;
  /** For past reviews and logins. Offline it knows none. */
  readonly directory: Pick<Directory, "logins" | "pastReviews">;
  /** Their `emails` tie addresses to logins. */
  readonly people: ReadonlyMap<string, PersonSettings>;
  /** For the cache folder. */
  readonly env: Environment;
}

export interface RankRequest {
  readonly change: Change;
  /** The author's login, name and addresses. */
  readonly author: readonly string[];
  readonly now: string;
}

/** One reading of history, which serves any number of pull requests on the same base. */
export interface Knowledge {
  readonly history: History;
  readonly warnings: readonly string[];
  /** Best first, at least ten if there are so many; never the author or a bot. */
  rank(request: RankRequest): Promise<Expert[]>;
}

export async function learnHistory({ git, base, env, people: declared }: HistoryRequest): Promise<Knowledge> {
  const [log, { mailmap }] = await Promise.all([
    readLog(git, base, DEPTH, commitCache(env, git.gitDir)),
    readBaseFiles(git, base),
  ]);
  const { commits, who } = historyOf(log, identify(log, { mailmap, declared }));

  async function rank({ change, author }: RankRequest): Promise<Expert[]> {
    const paths = new Set(change.files.map((file) => file.path));
    const counts = new Map<Contributor, number>();
    for (const commit of commits) {
      if (commit.author && commit.files.some((path) => paths.has(path)))
        counts.set(commit.author, (counts.get(commit.author) ?? 0) + 1);
    }
    const authors = author.map(who);
    return [...counts]
      .filter(([person]) => !authors.includes(person))
      .sort((a, b) => b[1] - a[1])
      .slice(0, 20)
      .map(([person, count]) => ({
        ...person,
        id: person.login ?? person.name,
        score: count / (count + 5),
        reasons: [`made ${count} changes to these files`],
        areas: [],
      }));
  }
  return { history: { commits, who }, warnings: [], rank };
}
