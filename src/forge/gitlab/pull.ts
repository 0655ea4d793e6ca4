import pLimit from "p-limit";
import * as z from "zod";
import { ForgeError } from "../../model/errors.ts";
import type { Pull, Review } from "../../model/pull.ts";
import type { Forge } from "../forge.ts";
import { nothingOn } from "./api.ts";
import type { Client } from "./client.ts";
import { chunked, recalled } from "./memo.ts";
import { MAX_NOTES } from "./notes.ts";
import { reviewsOf } from "./reviews.ts";
import { type Branch, type MergeRequest, User } from "./schemas.ts";
import { readStatus } from "./status.ts";
import { readThread } from "./thread.ts";
import { readTimeline, requestEventsOf, requestedOf, type Timeline } from "./timeline.ts";

/** Small, so that what a sweep acts on was read only moments before. */
const BATCH = 25;
const READS_AT_ONCE = 8;

/** Target branches and what lies below them, as of one moment. */
class Targets {
  private readonly client: Client;
  private readonly tips = new Map<string, Promise<Branch | undefined>>();
  private readonly below = new Map<string, Promise<MergeRequest[]>>();

  constructor(client: Client) {
    this.client = client;
  }

  tip(branch: string): Promise<Branch | undefined> {
    return recalled(this.tips, branch, () => this.client.branch(branch));
  }

  /** A protected branch is always the bottom. Or anyone could pick its policy, by proposing it to a branch of theirs. */
  async trunk(target: string): Promise<Pull["trunk"]> {
    const { default_branch: main } = await this.client.project();
    const passed = new Set<string>();
    let branch = target;
    while (branch !== main && !(await this.tip(branch))?.protected) {
      const from = branch;
      const [under] = await recalled(this.below, from, () => this.client.mergeRequestsFrom(from, "opened"));
      if (!under) break;
      passed.add(from);
      branch = passed.has(under.target_branch) && main ? main : under.target_branch;
    }
    const tip = branch === target ? undefined : await this.tip(branch);
    return tip && { branch, commit: tip.commit.id };
  }
}

export async function reviewsWithBots(client: Client, timeline: Timeline): Promise<Review[]> {
  const reviews = reviewsOf(timeline);
  const bots = await client.accounts.bots(reviews.map(({ author }) => author));
  return reviews.map((review) => ({ ...review, bot: bots.has(review.author) }));
}

export async function readPull(client: Client, number: number, targets = new Targets(client)): Promise<Pull> {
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
  const [timeline, reviews, thread, tip, trunk, status, isMember] = await Promise.all([
    reading,
    reading.then((read) => reviewsWithBots(client, read)),
    readThread(client, "pull", request, notes),
    targets.tip(target),
    open ? targets.trunk(target) : undefined,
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
    fork: request.source_project_id !== request.target_project_id,
    authorIsMember: isMember,
    base: { branch: target, commit: base },
    head: { branch: source, commit: sha },
    trunk,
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
  const rows = await api.list(`${api.project}/merge_requests`, z.object({ iid: z.number(), author: User }), query);
  const open = [...new Map(rows.map((row) => [row.iid, row])).values()];
  // Asked together they cost two requests a hundred. A failure shows again when the merge request is read.
  await Promise.allSettled(
    open.flatMap(({ author }) => [accounts.named(author.username), accounts.levelOf(author.id)]),
  );
  const limit = pLimit(READS_AT_ONCE);
  for (const batch of chunked(open, BATCH)) {
    client.known.clear();
    const targets = new Targets(client);
    const pulls = await limit.map(batch, ({ iid: number }) =>
      readPull(client, number, targets).catch((error: Error) => ({ number, error })),
    );
    yield { total: open.length, pulls };
  }
}
