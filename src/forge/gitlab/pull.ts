import pLimit from "p-limit";
import { chunks } from "../../batch.ts";
import { ForgeError } from "../../model/errors.ts";
import type { Pull, Review } from "../../model/pull.ts";
import { remembered } from "../../once.ts";
import type { Forge } from "../forge.ts";
import { nothingOn } from "./api.ts";
import { Branches, isFork, Listed } from "./branches.ts";
import type { Client } from "./client.ts";
import { MAX_NOTES } from "./notes.ts";
import { reviewsOf } from "./reviews.ts";
import { readStatus } from "./status.ts";
import { readThread } from "./thread.ts";
import { readTimeline, requestEventsOf, requestedOf, type Timeline } from "./timeline.ts";

/** Small, so that what a sweep acts on was read only moments before. */
const BATCH = 25;
const READS_AT_ONCE = 8;

export async function reviewsWithBots(client: Client, timeline: Timeline): Promise<Review[]> {
  const reviews = reviewsOf(timeline);
  const bots = await client.accounts.bots(reviews.map(({ author }) => author));
  return reviews.map((review) => ({ ...review, bot: bots.has(review.author) }));
}

export async function readPull(client: Client, number: number, branches = new Branches(client)): Promise<Pull> {
  const [request] = await Promise.all([
    client.poll(
      () => client.mergeRequest(number),
      ({ sha, state, detailed_merge_status: status }) => sha !== null || state !== "opened" || status !== "preparing",
    ),
    client.self(),
    client.project(),
  ]);
  const { sha, source_branch: source, target_branch: target } = request;
  if (!sha) throw new ForgeError(`GitLab has no commit for !${number} yet; push its branch, or run again in a moment.`);
  const open = request.state === "opened";
  const reading = readTimeline(client, request);
  const notes = reading.then((timeline) => timeline.notes);
  const [timeline, reviews, thread, tip, trunk, twins, status, isMember] = await Promise.all([
    reading,
    reading.then((read) => reviewsWithBots(client, read)),
    readThread(client, "pull", request, notes),
    branches.tip(target),
    open ? branches.trunk(target) : undefined,
    open ? branches.twins(request) : [],
    readStatus(client, request),
    client.accounts.levelOf(request.author.id).then((level) => level !== undefined, nothingOn(403)),
  ]);
  const base = tip?.commit.id ?? (open ? undefined : request.diff_refs?.start_sha);
  if (!base) throw new ForgeError(`The target branch of !${number} is gone; restore it or choose another.`);
  client.known.set(number, request);
  const requestEvents = requestEventsOf(timeline);
  return {
    kind: "pull",
    ...thread,
    draft: request.draft,
    fork: isFork(request),
    authorIsMember: isMember,
    base: { branch: target, commit: base },
    head: { branch: source, commit: sha },
    trunk,
    twins,
    requested: requestedOf(timeline, requestEvents, reviews),
    requestEvents,
    reviews,
    suggested: [],
    status,
    incomplete: timeline.notes.length >= MAX_NOTES ? "it has more notes than can be read" : undefined,
  };
}

/** The whole list comes first: a merge during the sweep would shift the later pages, and one would be passed over. */
export async function* readOpenPulls(client: Client): ReturnType<Forge["openPulls"]> {
  const { api, accounts } = client;
  const query = { state: "opened", order_by: "created_at", sort: "asc" };
  const rows = await api.list(`${api.project}/merge_requests`, Listed, query);
  const open = [...new Map(rows.map((row) => [row.iid, row])).values()];
  // Asked together they cost two requests a hundred. A failure shows again when the merge request is read.
  await Promise.allSettled(
    open.flatMap(({ author }) => [accounts.named(author.username), accounts.levelOf(author.id)]),
  );
  const byBranch = new Map<string, Listed[]>();
  for (const row of open.filter((one) => !isFork(one))) remembered(byBranch, row.source_branch, () => []).unshift(row);
  const limit = pLimit(READS_AT_ONCE);
  for (const batch of chunks(open, BATCH)) {
    client.known.clear();
    const branches = new Branches(client, byBranch);
    const pulls = await limit.map(batch, ({ iid: number }) =>
      readPull(client, number, branches).catch((error: Error) => ({ number, error })),
    );
    yield { total: open.length, pulls };
  }
}
