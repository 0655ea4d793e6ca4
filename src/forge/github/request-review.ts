import { chunks } from "../../batch.ts";
import { includesName, isTeam, sameName } from "../../model/names.ts";
import type { Subject } from "../../model/pull.ts";
import { type Api, except } from "./api.ts";
import { type Graph, nodesOf, type Page } from "./graphql.ts";
import { READ_PULLS } from "./lists.ts";
import { ASKED, type Asked, askedName, isHarmless } from "./nodes.ts";

const MAX_AT_ONCE = 15;

interface Requested {
  readonly requested_reviewers?: readonly { readonly login: string }[] | null;
  readonly requested_teams?: readonly { readonly slug: string }[] | null;
}

/** Teams go by their bare slugs, so one of another organisation would be taken for its namesake here. */
const isForeign = (api: Api, name: string): boolean => isTeam(name) && !sameName(name.split("/")[0] ?? "", api.owner);

export function reviewerFields(api: Api, names: readonly string[]): { reviewers: string[]; team_reviewers: string[] } {
  const teams = names.filter((name) => isTeam(name) && !isForeign(api, name));
  return {
    reviewers: names.filter((name) => !isTeam(name)),
    team_reviewers: teams.map((name) => name.slice(name.indexOf("/") + 1)),
  };
}

/** A team that hands requests on to its members is gone from the answer, although it was asked. The timeline has it. */
async function everAsked(graph: Graph, number: number): Promise<string[]> {
  const { repository } = await graph.ask<{ pullRequest: { timelineItems: Page<Asked> } }>(
    `pullRequest(number: ${number}) { timelineItems(last: 100, itemTypes: [REVIEW_REQUESTED_EVENT]) { nodes { ... on ReviewRequestedEvent { ${ASKED} } } } }`,
    { need: READ_PULLS, tolerate: isHarmless },
  );
  return nodesOf(repository.pullRequest.timelineItems).flatMap((event) => askedName(event) ?? []);
}

/** Gives the names that GitHub did not take. One bad name sinks a whole request, and others are dropped without a word. */
export async function requestReview(
  api: Api,
  graph: Graph,
  { number }: Subject,
  names: readonly string[],
): Promise<string[]> {
  const taken: string[] = [];
  const dropped: string[] = [];
  const send = async (some: readonly string[]): Promise<void> => {
    const answer = await api
      .rest<Requested>("POST /pulls/{number}/requested_reviewers", { number, ...reviewerFields(api, some) }, [
        "request reviews",
        "pull-requests: write",
      ])
      .catch(except(422));
    if (answer) {
      const teams = answer.requested_teams?.map(({ slug }) => `${api.owner}/${slug}`) ?? [];
      taken.push(...(answer.requested_reviewers?.map(({ login }) => login) ?? []), ...teams);
      dropped.push(...some.filter((name) => isTeam(name) && !includesName(teams, name)));
    } else if (some.length > 1) for (const name of some) await send([name]);
  };
  for (const some of chunks(
    names.filter((name) => !isForeign(api, name)),
    MAX_AT_ONCE,
  ))
    await send(some);
  if (dropped.length > 0) taken.push(...(await everAsked(graph, number)).filter((name) => includesName(dropped, name)));
  return names.filter((name) => !includesName(taken, name));
}
