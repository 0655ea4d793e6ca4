import type { FakeComment, FakeIssue } from "../types.ts";
import { Refusal } from "./hub.ts";
import { type Call, found, ok, type Routes, user, writable } from "./route.ts";

const MAX_COMMENT = 65_536;
const MAX_ASSIGNEES = 10;

const threadOf = ({ hub, path }: Call) => writable(hub, hub.data.threads.get(Number(path.issue_number)));
const commentBody = ({ id, author, body, at }: FakeComment) => ({ id, user: user(author), body, created_at: at });
const issueBody = ({ number, title, assignees }: FakeIssue) => ({ number, title, assignees: assignees.map(user) });
const labelsBody = ({ labels }: FakeIssue) => labels.map((name) => ({ name }));

function commentOf({ hub, path }: Call): { thread: FakeIssue; comment: FakeComment } {
  const isIt = ({ id }: FakeComment) => id === Number(path.comment_id);
  const thread = writable(
    hub,
    [...hub.data.threads.values()].find(({ comments }) => comments.some(isIt)),
  );
  return { thread, comment: thread.comments.find(isIt)! };
}

function textOf({ body: { body } }: Call): string {
  if (!body.trim() || body.length > MAX_COMMENT)
    throw new Refusal(422, `Body is blank or too long (maximum is ${MAX_COMMENT} characters)`);
  return body;
}

export const issueRoutes: Routes = {
  "POST /issues/{issue_number}/comments": (call) =>
    ok(commentBody(call.hub.comment(threadOf(call).number, call.hub.self, textOf(call))), 201),

  "PATCH /issues/comments/{comment_id}": (call) =>
    ok(commentBody(Object.assign(commentOf(call).comment, { body: textOf(call) }))),

  "DELETE /issues/comments/{comment_id}": (call) => {
    const { thread, comment } = commentOf(call);
    thread.comments.splice(thread.comments.indexOf(comment), 1);
    return { status: 204 };
  },

  "POST /issues/{issue_number}/labels": (call) => {
    const thread = threadOf(call);
    for (const label of call.body.labels) call.hub.label(thread.number, label, { by: call.hub.self });
    return ok(labelsBody(thread));
  },

  "DELETE /issues/{issue_number}/labels/{name}": (call) => {
    const thread = threadOf(call);
    const label = found(thread.labels.find((name) => name.toLowerCase() === call.path.name!.toLowerCase()));
    call.hub.unlabel(thread.number, label, { by: call.hub.self });
    return ok(labelsBody(thread));
  },

  "POST /issues/{issue_number}/assignees": (call) => {
    const { hub, body } = call;
    const thread = threadOf(call);
    for (const login of body.assignees) {
      const assignable = hub.isCollaborator(login) || (login === thread.author && !hub.person(login).bot);
      if (assignable && thread.assignees.length < MAX_ASSIGNEES) hub.assign(thread.number, login, { by: hub.self });
    }
    return ok(issueBody(thread), 201);
  },

  "DELETE /issues/{issue_number}/assignees": (call) => {
    const thread = threadOf(call);
    for (const login of call.body.assignees) call.hub.unassign(thread.number, login, { by: call.hub.self });
    return ok(issueBody(thread));
  },
};
