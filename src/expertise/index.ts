import type { Environment } from "../environment.ts";
import type { Directory } from "../forge/forge.ts";
import type { Git } from "../git/git.ts";
import type { Change } from "../model/change.ts";
import type { Contributor, Expert, History, PastCommit } from "../model/history.ts";
import type { PersonSettings } from "../model/policy.ts";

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

export async function learnHistory({ git, base }: HistoryRequest): Promise<Knowledge> {
  const log = await git.text([
    "log",
    "-2000",
    "--no-renames",
    "--name-only",
    "--format=%x00%H%n%ct%n%an%n%ae",
    base,
    "--",
  ]);
  const people = new Map<string, Contributor>();
  const commits = log
    .split("\0")
    .slice(1)
    .map((record): PastCommit => {
      const [id = "", time, name = "", address = "", ...files] = record.split("\n");
      const email = address.toLowerCase();
      const login = /^(?:\d+\+)?(.+)@users\.noreply\.github\.com$/.exec(email)?.[1];
      if (!people.has(email)) people.set(email, { name, emails: [email], login });
      return {
        id,
        time: Number(time),
        author: people.get(email),
        files: files.filter(Boolean),
        fix: false,
        revert: false,
      };
    });
  const who = (label: string): Contributor | undefined =>
    [...people.values()].find((person) => [person.login, ...person.emails].includes(label.toLowerCase()));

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
