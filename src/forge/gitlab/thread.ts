import * as z from "../../libraries/zod.ts";
import { ForgeError } from "../../model/errors.ts";
import type { LinkedIssue } from "../../model/facts.ts";
import { keyOf } from "../../model/names.ts";
import type { Issue as IssueFacts, Subject } from "../../model/pull.ts";
import { hasStatus } from "./api.ts";
import type { Client, Thread } from "./client.ts";
import { readNotes } from "./notes.ts";
import { asMeant } from "./quick-actions.ts";
import { Issue, LabelEvent, type Note } from "./schemas.ts";
import { changesIn } from "./system-notes.ts";

/** Issues of an outside tracker come with little more than a title. */
const Closed = z.object({
  iid: z.number().optional(),
  project_id: z.number().nullish(),
  state: z.string().optional(),
  labels: z.array(z.string()).optional(),
});

export function stateOf({ state }: Issue): Subject["state"] {
  return state === "opened" ? "open" : state === "merged" ? "merged" : "closed";
}

/** The names whose last change was a removal by somebody else. */
function takenOff(changes: readonly { name: string; added: boolean; own: boolean }[]): string[] {
  const last = new Map(changes.map((change) => [keyOf(change.name), change]));
  return [...last.values()].filter(({ added, own }) => !added && !own).map(({ name }) => name);
}

/** What merge requests and issues have in common. */
export async function readThread(
  client: Client,
  kind: Thread["kind"],
  item: Issue,
  reading: Promise<readonly Note[]>,
): Promise<Omit<IssueFacts, "kind">> {
  const author = item.author.username;
  const [self, notes, labelEvents, bots] = await Promise.all([
    client.self(),
    reading,
    client.api.list(`${client.pathOf({ kind, number: item.iid })}/resource_label_events`, LabelEvent),
    client.accounts.bots([author]),
  ]);
  const labelChanges = labelEvents
    .sort((a, b) => a.id - b.id)
    .flatMap(({ label, action, user }) =>
      label ? { ...label, added: action === "add", own: user?.id === self.id } : [],
    );
  const assigneeChanges = notes.flatMap((note) =>
    changesIn(note, "assignees").map((change) => ({ ...change, own: note.author.id === self.id })),
  );
  return {
    number: item.iid,
    url: item.web_url,
    title: item.title,
    body: item.description ?? "",
    author,
    authorIsBot: bots.has(author),
    state: stateOf(item),
    labels: item.labels,
    assignees: item.assignees.map(({ username }) => username),
    removed: { labels: takenOff(labelChanges), assignees: takenOff(assigneeChanges) },
    ownComments: notes
      .filter((note) => !note.system && note.author.id === self.id)
      .map(({ id, body }) => ({ id: String(id), body: asMeant(body) })),
  };
}

export async function readIssue(client: Client, number: number): Promise<IssueFacts> {
  const thread = { kind: "issue", number } as const;
  const issue = await client.api.get(client.pathOf(thread), Issue).catch(async (error: unknown) => {
    if (!hasStatus(error, 404)) throw error;
    await client.project();
    throw new ForgeError(`${client.api.repository} has no issue #${number}; check the number.`, 404);
  });
  return { kind: "issue", ...(await readThread(client, "issue", issue, readNotes(client, thread))) };
}

export async function readLinkedIssues(client: Client, number: number): Promise<LinkedIssue[]> {
  const [project, closed] = await Promise.all([
    client.project(),
    client.api.list(`${client.pullPath(number)}/closes_issues`, Closed),
  ]);
  return closed.flatMap(({ iid, project_id: id, state, labels = [] }) =>
    iid && id === project.id ? { number: iid, open: state === "opened", labels } : [],
  );
}
