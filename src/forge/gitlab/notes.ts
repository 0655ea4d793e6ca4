import { type MarkerKind, readMarker } from "../../model/markers.ts";
import { nothingOn } from "./api.ts";
import type { Client, Thread } from "./client.ts";
import { asMeant, disarmed } from "./quick-actions.ts";
import { Note } from "./schemas.ts";

/** GitLab takes no more comments than 5,000, so a thread of this size is a fault or an attack. */
export const MAX_NOTES = 10_000;

/** Picks the notes that serve one purpose, of which there should be one. */
export type Alike = (notes: readonly Note[]) => Note[];

/** Oldest first. */
export async function readNotes(client: Client, thread: Thread): Promise<Note[]> {
  const query = { order_by: "created_at", sort: "asc" };
  return (await client.api.list(`${client.pathOf(thread)}/notes`, Note, query, MAX_NOTES)).sort((a, b) => a.id - b.id);
}

export async function deleteNote(client: Client, thread: Thread, id: number | string): Promise<void> {
  await client.api.write("DELETE", `${client.pathOf(thread)}/notes/${id}`).catch(nothingOn(404));
}

function editNote(client: Client, thread: Thread, id: number | string, body: string): Promise<void> {
  return client.api.write("PUT", `${client.pathOf(thread)}/notes/${id}`, { body: disarmed(body) });
}

/** Of the notes that two runs add at once, the oldest stays. Gives the id of that one. */
async function addNote(client: Client, thread: Thread, body: string, alike?: Alike): Promise<number> {
  const { id } = await client.api.create(`${client.pathOf(thread)}/notes`, Note, { body: disarmed(body) });
  const [oldest, ...twins] = alike?.(await readNotes(client, thread)) ?? [];
  for (const twin of twins) await deleteNote(client, thread, twin.id);
  return oldest?.id ?? id;
}

/** Leaves one note of this purpose with this body, taking over what a broken run left. Gives its id. */
export async function ensureNote(client: Client, thread: Thread, body: string, alike: Alike): Promise<number> {
  const [existing, ...twins] = alike(await readNotes(client, thread));
  if (!existing) return addNote(client, thread, body, alike);
  for (const twin of twins) await deleteNote(client, thread, twin.id);
  if (asMeant(existing.body) !== body) await editNote(client, thread, existing.id, body);
  return existing.id;
}

export function ownMarked(notes: readonly Note[], selfId: number, kind: MarkerKind): Note[] {
  return notes.filter(({ system, author, body }) => !system && author.id === selfId && readMarker(kind, body));
}

export async function writeComment(client: Client, thread: Thread, body: string, id?: string): Promise<void> {
  // Somebody may have deleted it since it was read.
  if (id && (await editNote(client, thread, id, body).then(() => true, nothingOn(404)))) return;
  const self = await client.self();
  const kind = (["comment", "backport"] as const).find((one) => readMarker(one, body));
  await addNote(client, thread, body, kind && ((notes) => ownMarked(notes, self.id, kind)));
}
