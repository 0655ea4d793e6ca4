import { untilSuccess } from "../../once.ts";
import type { Api } from "./api.ts";
import { READ_PULLS } from "./lists.ts";

export type TeamRequests = (number: number) => Promise<string[]>;
type Teams = readonly { readonly slug: string }[];

/** GraphQL hides the names of requested teams from a workflow's token, and REST does not. A sweep lists them all at once. */
export function hiddenTeams(api: Api, scope: "one" | "all"): TeamRequests {
  const names = (teams: Teams = []): string[] => teams.map(({ slug }) => `${api.owner}/${slug}`);
  const all = untilSuccess(async () => {
    const found = new Map<number, string[]>();
    for await (const page of api.pages<{ number: number; requested_teams?: Teams }[]>(
      "GET /pulls",
      { state: "open", direction: "asc" },
      READ_PULLS,
    ))
      for (const pull of page) found.set(pull.number, names(pull.requested_teams ?? []));
    return found;
  });
  const one: TeamRequests = async (number) =>
    names((await api.rest<{ teams: Teams }>("GET /pulls/{number}/requested_reviewers", { number }, READ_PULLS)).teams);
  return scope === "one" ? one : async (number) => (await all()).get(number) ?? one(number);
}
