import pLimit from "p-limit";
import * as z from "../../libraries/zod.ts";
import { ForgeError } from "../../model/errors.ts";
import { readMarker } from "../../model/markers.ts";
import type { ForgeExtras, PullRecord } from "../extras.ts";
import type { Client } from "./client.ts";
import { reviewsWithBots } from "./pull.ts";
import { asMeant, disarmed } from "./quick-actions.ts";
import { MergeRequest } from "./schemas.ts";
import { says } from "./system-notes.ts";
import { stateOf } from "./thread.ts";
import { readTimeline, requestEventsOf, requestedOf } from "./timeline.ts";

const READS_AT_ONCE = 8;
const MAX_TITLE = 255;

/** A plain fast-forward makes no commit of its own. */
function landedAs(request: MergeRequest): string | undefined {
  if (request.state !== "merged") return undefined;
  return request.merge_commit_sha ?? request.squash_commit_sha ?? request.sha ?? undefined;
}

async function recordOf(client: Client, request: MergeRequest): Promise<PullRecord> {
  const author = request.author.username;
  const timeline = await readTimeline(client, request);
  const comment = timeline.notes.find(({ system, body }) => !system && readMarker("comment", body));
  // An approval has its words only when read as its author, and the token may be anyone's.
  const marked = timeline.notes.find(({ system, body }) => !system && readMarker("approval", body));
  const asUsher = { ...timeline, self: marked?.author ?? timeline.self };
  const [reviews, bots] = await Promise.all([reviewsWithBots(client, asUsher), client.accounts.bots([author])]);
  const requestEvents = requestEventsOf(timeline);
  return {
    number: request.iid,
    url: request.web_url,
    title: request.title,
    author,
    authorIsBot: bots.has(author),
    state: stateOf(request),
    draft: request.draft,
    createdAt: request.created_at,
    readyAt: timeline.notes.findLast((note) => says(note, "ready"))?.created_at,
    mergedAt: request.merged_at ?? undefined,
    mergeCommit: landedAs(request),
    labels: request.labels,
    requested: requestedOf(timeline, requestEvents, reviews).map(({ name }) => name),
    requestEvents,
    reviews: reviews.map(({ seen: _, ...review }) => review),
    usherComment: comment && asMeant(comment.body),
    usherAccount: comment?.author.username,
  };
}

export function extrasOf(client: Client): ForgeExtras {
  const { api } = client;
  const path = `${api.project}/merge_requests`;
  return {
    async landing({ number }) {
      const [request, commits] = await Promise.all([
        client.mergeRequest(number),
        api.list(`${client.pullPath(number)}/commits`, z.object({ id: z.string() })),
      ]);
      const commit = landedAs(request);
      if (!commit) throw new ForgeError(`!${number} is not merged yet; run again once it is.`);
      return { commit, commits: commits.map(({ id }) => id).reverse() };
    },
    async pullFrom(branch) {
      const [newest] = await client.mergeRequestsFrom(branch, "all");
      return newest && { number: newest.iid, state: stateOf(newest), url: newest.web_url };
    },
    async openPull({ head, base, title, body }) {
      const opened = await api.create(path, MergeRequest, {
        source_branch: head,
        target_branch: base,
        title: [...disarmed(title.replace(/\s+/g, " "))].slice(0, MAX_TITLE).join(""),
        description: disarmed(body),
        remove_source_branch: true,
      });
      return { number: opened.iid, url: opened.web_url };
    },
    requiresGate: async () => (await client.project()).only_allow_merge_if_pipeline_succeeds ?? "unknown",
    async records({ since, limit }) {
      const [open, recent] = await Promise.all([
        api.list(path, MergeRequest, { state: "opened", order_by: "updated_at" }, limit),
        api.list(path, MergeRequest, { state: "all", order_by: "updated_at", updated_after: since }, limit),
      ]);
      const requests = [...new Map([...open, ...recent].map((request) => [request.iid, request])).values()]
        .slice(0, limit)
        .sort((a, b) => b.iid - a.iid);
      return pLimit(READS_AT_ONCE).map(requests, (request) => recordOf(client, request));
    },
  };
}
