import * as z from "../../libraries/zod.ts";
import type { PastReview } from "../../model/history.ts";
import type { Directory } from "../forge.ts";
import type { Api } from "./api.ts";
import { nodesOf } from "./schemas.ts";
import { hasAnswered } from "./timeline.ts";

const RECENT_REQUESTS = 100;

const QUERY = `query Activity($path: ID!, $state: MergeRequestState, $sort: MergeRequestSort, $after: String) {
  project(fullPath: $path) {
    mergeRequests(state: $state, sort: $sort, first: 100, after: $after) {
      pageInfo { hasNextPage endCursor }
      nodes {
        iid createdAt mergedAt mergeCommitSha diffHeadSha author { username }
        approvedBy { nodes { username bot } }
        reviewers { nodes { username bot mergeRequestInteraction { reviewState } } }
      }
    }
  }
}`;

const Named = z.object({ username: z.string().toLowerCase() });
const Participant = Named.extend({ bot: z.boolean() });
const Row = z.object({
  iid: z.coerce.number(),
  createdAt: z.string(),
  mergedAt: z.string().nullable(),
  mergeCommitSha: z.string().nullable(),
  diffHeadSha: z.string().nullable(),
  author: Named.nullable(),
  approvedBy: nodesOf(Participant),
  reviewers: nodesOf(
    Participant.extend({ mergeRequestInteraction: z.object({ reviewState: z.string().nullable() }).nullable() }),
  ),
});
type Row = z.infer<typeof Row>;

const Page = z.object({
  project: z.object({
    mergeRequests: z.object({
      pageInfo: z.object({ hasNextPage: z.boolean(), endCursor: z.string().nullable() }),
      nodes: z.array(Row),
    }),
  }),
});

async function* rowsOf(api: Api, state: string, sort: string): AsyncGenerator<Row> {
  for (let after: string | null = null; ; ) {
    const page: z.infer<typeof Page> = await api.graphql(QUERY, Page, { path: api.repository, state, sort, after });
    const { nodes, pageInfo } = page.project.mergeRequests;
    yield* nodes;
    if (!pageInfo.hasNextPage || !pageInfo.endCursor) return;
    after = pageInfo.endCursor;
  }
}

/** Reviewers stay listed after they have reviewed. */
function answered({ approvedBy, reviewers }: Row): string[] {
  const done = reviewers.filter((reviewer) => hasAnswered(reviewer.mergeRequestInteraction?.reviewState ?? ""));
  return [...new Set([...approvedBy, ...done].filter(({ bot }) => !bot).map(({ username }) => username))];
}

export async function readWorkload(api: Api): ReturnType<Directory["workload"]> {
  const waiting = new Map<string, number[]>();
  for await (const row of rowsOf(api, "opened", "CREATED_DESC")) {
    const done = answered(row);
    for (const { username } of row.reviewers.filter((reviewer) => !done.includes(reviewer.username)))
      waiting.get(username)?.push(row.iid) ?? waiting.set(username, [row.iid]);
  }
  return waiting;
}

/** The time of a request would cost a read for each merge request, so its opening stands in. */
export async function readRecentRequests(api: Api): ReturnType<Directory["recentRequests"]> {
  const rows: Row[] = [];
  for await (const row of rowsOf(api, "all", "CREATED_DESC")) if (rows.push(row) >= RECENT_REQUESTS) break;
  return rows
    .reverse()
    .flatMap(({ iid, createdAt, reviewers }) =>
      reviewers.map(({ username }) => ({ login: username, number: iid, at: createdAt })),
    );
}

export async function readPastReviews(api: Api, limit: number, since?: string): Promise<PastReview[]> {
  const found: PastReview[] = [];
  for await (const row of rowsOf(api, "merged", "MERGED_AT_DESC")) {
    const { iid: number, mergedAt } = row;
    if (!mergedAt) continue;
    if (since && Date.parse(mergedAt) < Date.parse(since)) break;
    const author = row.author?.username ?? "ghost";
    const reviewers = answered(row).filter((login) => login !== author);
    const commit = row.mergeCommitSha ?? row.diffHeadSha ?? undefined;
    if (found.push({ number, author, reviewers, mergedAt, commit }) >= limit) break;
  }
  return found.slice(0, limit);
}
