import { keyOf, sameName } from "../../model/names.ts";
import type { Pull, RequestEvent, Review } from "../../model/pull.ts";
import type { Client } from "./client.ts";
import { readNotes } from "./notes.ts";
import { type Approval, Approvals, type MergeRequest, type Note, Reviewer, type Self, Version } from "./schemas.ts";
import { changesIn, says } from "./system-notes.ts";

/** All that GitLab knows of who was asked and what they said. Notes and versions are oldest first. */
export interface Timeline {
  readonly request: MergeRequest;
  readonly self: Self;
  readonly notes: readonly Note[];
  readonly approvals: readonly Approval[];
  readonly reviewers: readonly Reviewer[];
  readonly versions: readonly Version[];
}

export async function readApprovals(client: Client, number: number): Promise<Approval[]> {
  return (await client.api.get(`${client.pullPath(number)}/approvals`, Approvals)).approved_by;
}

export async function readVersions(client: Client, number: number): Promise<Version[]> {
  return (await client.api.list(`${client.pullPath(number)}/versions`, Version)).sort((a, b) => a.id - b.id);
}

export async function readTimeline(client: Client, request: MergeRequest): Promise<Timeline> {
  const { iid: number } = request;
  const [self, notes, approvals, reviewers] = await Promise.all([
    client.self(),
    readNotes(client, { kind: "pull", number }),
    readApprovals(client, number),
    request.reviewers.length > 0 ? client.api.get(`${client.pullPath(number)}/reviewers`, Reviewer.array()) : [],
  ]);
  // Read last, so that no approval is of a version that the list lacks.
  const approved = approvals.length > 0 || notes.some((note) => says(note, "approved"));
  return { request, self, notes, approvals, reviewers, versions: approved ? await readVersions(client, number) : [] };
}

/** A state that is new to us is taken as still waiting. */
export function hasAnswered(state: string): boolean {
  return ["reviewed", "requested_changes", "approved", "unapproved"].includes(state.toLowerCase());
}

export function requestEventsOf({ notes, reviewers, self }: Timeline): RequestEvent[] {
  const events = notes.flatMap((note) =>
    changesIn(note, "reviewers").map(
      ({ name, added }): RequestEvent => ({
        type: added ? "requested" : "removed",
        name,
        at: note.created_at,
        by: note.author.username,
        own: note.author.id === self.id,
      }),
    ),
  );
  // The list of reviewers is the truth. A note may be late, or never written, as for those named at the opening.
  const last = new Map(events.map((event) => [keyOf(event.name), event]));
  for (const { user, created_at: at } of reviewers) {
    if (last.get(keyOf(user.username))?.type !== "requested")
      events.push({ type: "requested", name: user.username, at });
    last.delete(keyOf(user.username));
  }
  for (const { type, name, at } of last.values()) if (type === "requested") events.push({ type: "removed", name, at });
  return events.sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
}

/** Reviewers stay listed after their review, and older servers do not change their state when they approve. */
export function requestedOf(
  { reviewers }: Timeline,
  events: readonly RequestEvent[],
  reviews: readonly Review[],
): Pull["requested"] {
  const approvedSinceAsked = (login: string): boolean => {
    const asked = Date.parse(events.findLast(({ name }) => sameName(name, login))?.at ?? "");
    return reviews.some(({ author, state, at }) => author === login && state === "approved" && Date.parse(at) > asked);
  };
  return reviewers
    .filter(({ user, state }) => !hasAnswered(state) && !approvedSinceAsked(user.username))
    .map(({ user }) => ({ name: user.username }));
}
