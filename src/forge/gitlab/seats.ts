import * as z from "../../libraries/zod.ts";
import { ForgeError } from "../../model/errors.ts";
import { includesName } from "../../model/names.ts";
import type { Outcome } from "../forge.ts";
import type { Client, Thread } from "./client.ts";
import { Issue, Usernames } from "./schemas.ts";

// REST can only set a whole list, which would drop anyone added since it was read. GraphQL can append.

export type Seat = "reviewers" | "assignees";

const Changed = z.object({
  set: z.object({ errors: z.array(z.string()), thread: z.object({ people: Usernames }).nullable() }),
});

async function change(
  client: Client,
  { kind, number }: Thread,
  seat: Seat,
  mode: "APPEND" | "REMOVE" | "REPLACE",
  names: readonly string[],
): Promise<string[]> {
  const thread = kind === "pull" ? "mergeRequest" : "issue";
  const [mutation, argument] =
    seat === "reviewers" ? ["SetReviewers", "reviewerUsernames"] : ["SetAssignees", "assigneeUsernames"];
  const query = `mutation Seats($path: ID!, $iid: String!, $names: [String!]!, $mode: MutationOperationMode) {
    set: ${thread}${mutation}(input: { projectPath: $path, iid: $iid, ${argument}: $names, operationMode: $mode }) {
      errors thread: ${thread} { people: ${seat} { nodes { username } } }
    }
  }`;
  const { set } = await client.api.graphql(query, Changed, {
    path: client.api.repository,
    iid: `${number}`,
    names,
    mode,
  });
  if (set.thread && set.errors.length === 0) return set.thread.people;
  throw new ForgeError(`GitLab would not change the ${seat} (${set.errors.join("; ").slice(0, 300)}).`, 422);
}

async function seated(client: Client, thread: Thread, seat: Seat): Promise<string[]> {
  const users =
    thread.kind === "pull"
      ? (await client.mergeRequest(thread.number))[seat]
      : (await client.api.get(client.pathOf(thread), Issue)).assignees;
  return users.map(({ username }) => username);
}

/** GitLab silently drops names without access and names beyond the tier's limit, so the list is read back. */
export async function addPeople(
  client: Client,
  thread: Thread,
  seat: Seat,
  names: readonly string[],
): Promise<Outcome> {
  const [present, { maxReviewers, maxAssignees }] = await Promise.all([
    seated(client, thread, seat),
    client.capabilities(),
  ]);
  const room = Math.max((seat === "reviewers" ? maxReviewers : maxAssignees) - present.length, 0);
  const fresh = names.filter((name) => !includesName(present, name));
  const sent = fresh.slice(0, room);
  let now = sent.length > 0 ? await change(client, thread, seat, "APPEND", sent) : present;
  // Where there is one seat after all, whoever had it gets it back.
  if (now.length === 1 && present.length > 0 && !present.some((name) => includesName(now, name))) {
    client.oneSeat = true;
    now = await change(client, thread, seat, "REPLACE", present);
  }
  const refused = fresh.filter((name) => !includesName(now, name));
  const full = sent.length < fresh.length || client.oneSeat;
  return { refused, remark: full && refused.length > 0 ? `this GitLab tier has no room for more ${seat}` : undefined };
}

export async function removePeople(
  client: Client,
  thread: Thread,
  seat: Seat,
  names: readonly string[],
): Promise<Outcome> {
  await change(client, thread, seat, "REMOVE", names);
  return {};
}
