import type { FakeIssue } from "../types.ts";
import { stamp } from "./entities.ts";
import { notesOf, recordMentions, takeText } from "./notes.ts";
import { Answer, type Call, notFound, paged, type Routes, refuse, required } from "./routing.ts";
import { setSeats } from "./seats.ts";

export function threadOf({ world, at }: Call, kind: FakeIssue["kind"]): FakeIssue {
  const thread = world.data.threads.get(Number(at.iid));
  return thread?.kind === kind ? thread : notFound();
}

const labelsIn = (given: string | string[] = []) =>
  [given]
    .flat()
    .flatMap((text) => text.split(",").map((label) => label.trim()))
    .filter(Boolean);

function update({ world, params }: Call, thread: FakeIssue): void {
  const [{ number }, by] = [thread, { by: world.self }];
  const dropped = params.labels === undefined ? labelsIn(params.remove_labels) : [...thread.labels];
  for (const label of dropped) world.unlabel(number, label, by);
  for (const label of labelsIn(params.labels ?? params.add_labels)) world.label(number, label, by);
  for (const [seat, ids] of [
    ["reviewers", params.reviewer_ids],
    ["assignees", params.assignee_ids],
  ] as const)
    if (ids)
      setSeats(
        world,
        number,
        seat,
        ids.flatMap((id: number) => world.nameOf(id) ?? []),
      );
  if (params.description !== undefined) thread.body = takeText(world, number, params.description, thread.body);
  if (params.title === undefined) return;
  recordMentions(world, params.title, thread.title);
  thread.title = params.title;
}

function routesFor(kind: FakeIssue["kind"], path: string): Routes {
  const shown = (call: Call) =>
    kind === "pull"
      ? call.show.fullMergeRequest(call.world.pull(threadOf(call, kind).number))
      : call.show.issue(threadOf(call, kind));
  const noteOf = (call: Call, id: number) =>
    notesOf(call.world, threadOf(call, kind)).find((note) => note.id === id) ?? notFound("Note");
  const ownNote = (call: Call) => {
    const note = noteOf(call, Number(call.at.note_id));
    return note.author === call.world.self && !note.system ? note : refuse(403, "403 Forbidden");
  };
  return {
    [`GET ${path}`]: (call) => {
      if (kind === "pull") call.world.look(call.world.pull(threadOf(call, kind).number));
      return shown(call);
    },
    [`PUT ${path}`]: (call) => {
      update(call, threadOf(call, kind));
      return shown(call);
    },
    [`GET ${path}/notes`]: (call) => {
      const notes = notesOf(call.world, threadOf(call, kind));
      return paged(call, call.params.sort === "asc" ? notes : notes.reverse(), (note) => call.show.note(note));
    },
    [`POST ${path}/notes`]: (call) => {
      const { world, show, params } = call;
      required(call, "body");
      const { number } = threadOf(call, kind);
      const body = takeText(world, number, params.body);
      return body
        ? show.note(noteOf(call, world.comment(number, world.self, body).id))
        : new Answer(202, { commands_changes: {} });
    },
    [`PUT ${path}/notes/{note_id}`]: (call) => {
      const { world, show, params } = call;
      const [{ number }, { id, body }] = [threadOf(call, kind), ownNote(call)];
      world.editNote(number, id, takeText(world, number, params.body, body));
      return show.note(noteOf(call, id));
    },
    [`DELETE ${path}/notes/{note_id}`]: (call) => {
      const [thread, { id }] = [threadOf(call, kind), ownNote(call)];
      thread.comments = thread.comments.filter((comment) => comment.id !== id);
      return new Answer(204);
    },
    [`GET ${path}/resource_label_events`]: (call) => {
      const events = threadOf(call, kind).events.filter(({ type }) => type.endsWith("labeled"));
      return paged(call, events, ({ id, type, actor, at, name }) => ({
        id,
        user: call.show.user(actor),
        created_at: stamp(at),
        label: { name },
        action: type === "labeled" ? "add" : "remove",
      }));
    },
  };
}

export const THREAD_ROUTES: Routes = {
  ...routesFor("pull", "/projects/{id}/merge_requests/{iid}"),
  ...routesFor("issue", "/projects/{id}/issues/{iid}"),
};
