import { Batch } from "../../batch.ts";
import { keyOf } from "../../model/names.ts";
import type { Directory } from "../forge.ts";
import { loginInAddress } from "../offline.ts";
import { except } from "./api.ts";
import { aliased, type Graph, isDenial, literal, nodesOf, type Page } from "./graphql.ts";
import type { Need } from "./refusals.ts";

const NEED: Need = ["read commits", "contents: read"];
const AUTHOR = "author { email user { login } }";

type Authored = {
  readonly author?: { readonly email: string | null; readonly user: { readonly login: string } | null } | null;
};
type Profiles = Record<`s${number}`, Page<{ readonly login?: string; readonly email?: string }>>;

const linkedTo = (email: string, commit: Authored | null | undefined): string | undefined =>
  commit?.author?.email?.toLowerCase() === email ? commit.author.user?.login : undefined;

/** For an address with no known commit: a profile that shows it, or else any commit that it made. */
async function byAddress(graph: Graph, emails: readonly string[]): Promise<(string | undefined)[]> {
  const history = aliased(
    "h",
    emails,
    (email) => `history(first: 1, author: { emails: [${literal(email)}] }) { nodes { ${AUTHOR} } }`,
  );
  const search = aliased(
    "s",
    emails,
    (email) =>
      `search(query: ${literal(`${JSON.stringify(email)} in:email`)}, type: USER, first: 5) { nodes { ... on User { login email } } }`,
  );
  const [{ repository }, profiles] = await Promise.all([
    graph.ask<{ defaultBranchRef: { target: Record<string, Page<Authored>> } | null }>(
      `defaultBranchRef { target { ... on Commit { ${history} } } }`,
      { need: NEED },
    ),
    // Apart, as a token without the scope for addresses fails the whole query.
    graph.ask<unknown, Profiles>("id", { need: NEED, beside: search, tolerate: isDenial }).catch(except(403)),
  ]);
  return emails.map(
    (email, index) =>
      nodesOf(profiles?.[`s${index}`]).find((user) => user.email?.toLowerCase() === email)?.login ??
      linkedTo(email, nodesOf(repository.defaultBranchRef?.target[`h${index}`])[0]),
  );
}

export function loginsReader(graph: Graph): Directory["logins"] {
  const addresses = new Batch(20, (emails) => byAddress(graph, emails));
  const commits = new Batch(100, async (oids) => {
    const fields = aliased("c", oids, (oid) => `object(oid: ${literal(oid)}) { ... on Commit { ${AUTHOR} } }`);
    const { repository } = await graph.ask<Record<string, Authored | null>>(fields, { need: NEED });
    return oids.map((_, index) => repository[`c${index}`]);
  });
  return async (lookups) => {
    const found = await Promise.all(
      lookups.map(async ({ email: written, commit }) => {
        const email = keyOf(written);
        // A private address keeps the login that it was made with, so a commit's account comes first.
        const login = commit
          ? (linkedTo(email, await commits.get(commit)) ?? loginInAddress(email))
          : (loginInAddress(email) ?? (await addresses.get(email)));
        return login ? [[email, keyOf(login)] as const] : [];
      }),
    );
    return new Map(found.flat());
  };
}
