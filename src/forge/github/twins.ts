import { type Graph, nodesOf } from "./graphql.ts";
import type { PullNode } from "./nodes.ts";
import { pullPages } from "./past.ts";

/** By a walk through all of them: the search lags, and a commit's own list leaves out those from forks. */
export async function openPullsAt(graph: Graph, commit: string): Promise<number[]> {
  const numbers: number[] = [];
  for await (const page of pullPages<{ number: number; headRefOid: string }>(
    graph,
    "states: OPEN, first: 100",
    "number headRefOid",
  ))
    numbers.push(...page.filter(({ headRefOid }) => headRefOid === commit).map(({ number }) => number));
  return numbers;
}

/** Asked of both the commit and its branch, as GitHub does not always tie a fork's commit to its pull requests. */
export async function twinsOf(
  graph: Graph,
  { number, tip, headRef, headRefOid, repository }: PullNode,
): Promise<number[]> {
  const lists = [headRef, ...nodesOf(tip).map(({ commit }) => commit)].map((each) => each?.associatedPullRequests);
  const listed = lists
    .flatMap((list) => nodesOf(list))
    .filter((pull) => pull.state === "OPEN" && pull.headRefOid === headRefOid && pull.repository.id === repository.id)
    .map((pull) => pull.number);
  // One that is left off the list could be the one whose gate is not met.
  const twins = lists.some((list) => list?.pageInfo?.hasNextPage) ? await openPullsAt(graph, headRefOid) : listed;
  return [...new Set(twins)].filter((other) => other !== number);
}
