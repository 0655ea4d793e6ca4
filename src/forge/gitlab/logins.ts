import { batched } from "../../batch.ts";
import * as z from "../../libraries/zod.ts";
import { recalled } from "../../once.ts";
import type { Directory } from "../forge.ts";
import { nothingOn } from "./api.ts";
import type { Client } from "./client.ts";
import { User } from "./schemas.ts";

/** Each commit costs GitLab a call to its git service, and a query's complexity is capped. */
const COMMITS_AT_ONCE = 10;

const Profile = User.extend({ public_email: z.string().nullish() });
const Authorship = z.object({
  authorEmail: z.string().nullable(),
  author: z.object({ username: z.string() }).nullable(),
});
const Trees = z.record(z.string(), z.object({ lastCommit: Authorship.nullable() }).nullable());

async function authorsOf({ api }: Client, commits: readonly string[]) {
  const query = `query Authors($path: ID!, ${commits.map((_, at) => `$c${at}: String`).join(", ")}) {
    project(fullPath: $path) { repository {
      ${commits.map((_, at) => `c${at}: tree(ref: $c${at}) { lastCommit { authorEmail author { username } } }`).join("\n")}
    } }
  }`;
  const { project } = await api.graphql(query, z.object({ project: z.object({ repository: Trees }) }), {
    path: api.repository,
    ...Object.fromEntries(commits.map((commit, at) => [`c${at}`, commit])),
  });
  return new Map(commits.map((commit, at) => [commit, project.repository[`c${at}`]?.lastCommit]));
}

/** The search matches names too, and anyone can take an address for their name. */
async function byPublicAddress({ api }: Client, email: string): Promise<string | undefined> {
  for (const user of (await api.list("/users", Profile, { search: email }, 5).catch(nothingOn(403))) ?? []) {
    const profile = user.public_email === undefined ? await api.get(`/users/${user.id}`, Profile) : user;
    if (profile.public_email?.toLowerCase() === email) return user.username;
  }
  return undefined;
}

/** The name in a private commit address may have gone to someone else since; the id has not. */
async function byCommitAddress({ api, connection }: Client, email: string): Promise<string | undefined> {
  const [, id, host] = /^(\d+)-[^@]+@users\.noreply\.(.+)$/.exec(email) ?? [];
  if (host !== new URL(connection.address.serverUrl).hostname) return undefined;
  return (await api.get(`/users/${id}`, User).catch(nothingOn(403, 404)))?.username;
}

/** Most addresses are private on GitLab, and then only a commit leads to the account. */
export function loginFinder(client: Client): Directory["logins"] {
  const authorOf = batched(COMMITS_AT_ONCE, (commits: readonly string[]) => authorsOf(client, commits));
  const searches = new Map<string, Promise<string | undefined>>();
  const find = async (email: string, commit?: string): Promise<string | undefined> => {
    const authored = commit ? await authorOf(commit) : undefined;
    if (authored?.authorEmail?.toLowerCase() === email) return authored.author?.username;
    return recalled(
      searches,
      email,
      async () => (await byCommitAddress(client, email)) ?? byPublicAddress(client, email),
    );
  };
  return async (lookups) => {
    const found = await Promise.all(
      lookups.map(async ({ email, commit }): Promise<[string, string][]> => {
        const login = await find(email.toLowerCase(), commit);
        return login ? [[email.toLowerCase(), login.toLowerCase()]] : [];
      }),
    );
    return new Map(found.flat());
  };
}
