// What other pull requests tell about people: who is loaded, who was asked lately, who reviewed what.
import type { PastReview } from "../../model/history.ts";
import { isBotLogin, keyOf } from "../../model/names.ts";
import { remembered } from "../../once.ts";
import type { Directory } from "../forge.ts";
import { type Graph, MORE, nodesOf, type Page } from "./graphql.ts";
import { READ_PULLS } from "./lists.ts";
import { ACTOR, type Actor, ASKED, type Asked, askedName, isHarmless, loginOf } from "./nodes.ts";

const QUESTION = { need: READ_PULLS, tolerate: isHarmless };
export const LATEST_FIRST = "orderBy: { field: UPDATED_AT, direction: DESC }";

/** The pages of the repository's pull requests that these arguments choose. */
export function pullPages<Node>(graph: Graph, choice: string, fields: string): AsyncGenerator<Node[]> {
  return graph.pages<{ pullRequests: Page<Node> }, Node>(
    (after) => `pullRequests(${choice} ${after}) { ${MORE} nodes { ${fields} } }`,
    ({ pullRequests }) => pullRequests,
    QUESTION,
  );
}

export async function readWorkload(graph: Graph): ReturnType<Directory["workload"]> {
  const load = new Map<string, number[]>();
  const fields = `number reviewRequests(first: 100) { nodes { ${ASKED} } }`;
  for await (const page of pullPages<{ number: number; reviewRequests: Page<Asked> | null }>(
    graph,
    "states: OPEN, first: 100",
    fields,
  ))
    for (const { number, reviewRequests } of page)
      for (const name of nodesOf(reviewRequests).flatMap((request) => askedName(request) ?? []))
        remembered(load, keyOf(name), () => []).push(number);
  return load;
}

export async function readRecentRequests(graph: Graph): ReturnType<Directory["recentRequests"]> {
  type Node = { number: number; timelineItems: Page<Asked & { createdAt: string }> };
  const fields = `number timelineItems(last: 30, itemTypes: [REVIEW_REQUESTED_EVENT]) { nodes { ... on ReviewRequestedEvent { createdAt ${ASKED} } } }`;
  const { value: pulls = [] } = await pullPages<Node>(graph, `first: 100, ${LATEST_FIRST}`, fields).next();
  return (pulls as Node[]).flatMap(({ number, timelineItems }) =>
    nodesOf(timelineItems).flatMap((event) => {
      const name = askedName(event);
      return name ? [{ login: keyOf(name), number, at: event.createdAt }] : [];
    }),
  );
}

interface MergedNode {
  readonly number: number;
  readonly author: Actor;
  readonly mergedAt: string;
  readonly updatedAt: string;
  readonly mergeCommit: { readonly oid: string } | null;
  readonly reviews: Page<{ readonly author: Actor }> | null;
}

function pastReviewOf({ number, author: by, mergedAt, mergeCommit, reviews }: MergedNode): PastReview {
  const author = keyOf(loginOf(by));
  const all = nodesOf(reviews).flatMap((review) => (review.author ? keyOf(loginOf(review.author)) : []));
  const reviewers = [...new Set(all)].filter((login) => login !== author && !isBotLogin(login));
  return { number, author, reviewers, mergedAt, commit: mergeCommit?.oid };
}

/** GitHub cannot order by the time of the merge. But none was merged after its last update, which it can order by. */
export async function readPastReviews(
  graph: Graph,
  { limit, since }: { limit: number; since?: string },
): Promise<PastReview[]> {
  if (limit <= 0) return [];
  const fields = `number author ${ACTOR} mergedAt updatedAt mergeCommit { oid }
    reviews(first: 100, states: [APPROVED, CHANGES_REQUESTED, COMMENTED, DISMISSED]) { nodes { author ${ACTOR} } }`;
  const earliest = since ? Date.parse(since) : 0;
  const found = new Map<number, PastReview>();
  const mergedSince = (time: number): PastReview[] =>
    [...found.values()].filter(({ mergedAt }) => Date.parse(mergedAt) >= time);
  for await (const page of pullPages<MergedNode>(graph, `states: MERGED, first: 100, ${LATEST_FIRST}`, fields)) {
    for (const node of page) found.set(node.number, pastReviewOf(node));
    const reached = Date.parse(page.at(-1)?.updatedAt ?? "");
    // The last clause bounds the cost where a bot has touched every old pull request.
    if (reached < earliest || mergedSince(reached).length >= limit || found.size >= 2 * limit + 100) break;
  }
  return mergedSince(earliest)
    .sort((a, b) => Date.parse(b.mergedAt) - Date.parse(a.mergedAt))
    .slice(0, limit);
}
