import { type MarkerKind, readMarker } from "../../model/markers.ts";
import type { Subject } from "../../model/pull.ts";
import { type Api, except } from "./api.ts";
import { type Graph, nodesOf, type Page } from "./graphql.ts";
import { COMMENT, type CommentNode } from "./nodes.ts";
import type { Need } from "./refusals.ts";

/** Comments, labels and assignees go through the issues' API, under the permission of whichever they are on. */
export const needOn = ({ kind }: Subject, purpose: string): Need => [
  purpose,
  kind === "pull" ? "pull-requests: write" : "issues: write",
];

export async function deleteComment(api: Api, subject: Subject, id: string): Promise<void> {
  await api.rest("DELETE /issues/comments/{id}", { id }, needOn(subject, "delete a comment")).catch(except(404));
}

const kindOf = (body: string): MarkerKind | undefined =>
  (["comment", "backport"] as const).find((kind) => readMarker(kind, body));

async function removeTwins(api: Api, graph: Graph, subject: Subject, kind: MarkerKind): Promise<void> {
  const { repository } = await graph.ask<{ thread: { comments: Page<CommentNode> } }>(
    `thread: ${subject.kind === "pull" ? "pullRequest" : "issue"}(number: ${subject.number}) { comments(last: 30) { nodes { ${COMMENT} } } }`,
    { need: needOn(subject, "read comments") },
  );
  const twins = nodesOf(repository.thread.comments).filter(
    ({ viewerDidAuthor, body }) => viewerDidAuthor && kindOf(body) === kind,
  );
  for (const { fullDatabaseId } of twins.slice(1)) await deleteComment(api, subject, String(fullDatabaseId));
}

/** Edits the comment `id`, or adds one if there is none or it has been deleted since. */
export async function writeComment(api: Api, graph: Graph, subject: Subject, body: string, id?: string): Promise<void> {
  const need = needOn(subject, "comment");
  if (id && (await api.rest("PATCH /issues/comments/{id}", { id, body }, need).catch(except(404)))) return;
  await api.rest("POST /issues/{number}/comments", { number: subject.number, body }, need);
  const kind = kindOf(body);
  // The comment is there, and the next run removes a twin that this one could not.
  if (kind) await removeTwins(api, graph, subject, kind).catch(() => {});
}
