import { ForgeError, messageOf } from "../../model/errors.ts";
import { STATUS_CONTEXT } from "../../model/markers.ts";
import { includesName } from "../../model/names.ts";
import type { Subject } from "../../model/pull.ts";
import type { ForgeAction, Outcome } from "../forge.ts";
import { type Api, except, hasStatus } from "./api.ts";
import { deleteComment, needOn, writeComment } from "./comments.ts";
import type { Graph } from "./graphql.ts";
import { merge } from "./merge.ts";
import { requestReview, reviewerFields } from "./request-review.ts";

async function submit(
  api: Api,
  number: number,
  event: "APPROVE" | "REQUEST_CHANGES",
  { commit, body }: { commit: string; body: string },
): Promise<void> {
  const purpose = event === "APPROVE" ? "approve" : "request changes";
  await api.rest("POST /pulls/{number}/reviews", { number, event, commit_id: commit, body }, [
    purpose,
    "pull-requests: write",
  ]);
}

async function dismiss(api: Api, number: number, reviews: readonly string[], message: string): Promise<void> {
  for (const id of reviews) {
    try {
      await api.rest("PUT /pulls/{number}/reviews/{id}/dismissals", { number, id, message }, [
        "dismiss a review",
        "pull-requests: write",
      ]);
    } catch (error) {
      // Another run, or a person, was faster.
      if (hasStatus(error, 422) && /dismiss a dismissed/i.test(messageOf(error))) continue;
      if (!hasStatus(error, 403, 404, 422)) throw error;
      throw new ForgeError(
        'The token may not dismiss a review: it needs the permission `pull-requests: write` and, on a protected branch, a place under "Restrict who can dismiss pull request reviews".',
        403,
      );
    }
  }
}

/** GitHub leaves out whom it cannot assign, and says nothing. */
async function assign(api: Api, subject: Subject, users: readonly string[]): Promise<string[]> {
  const { assignees } = await api.rest<{ assignees?: { login: string }[] | null }>(
    "POST /issues/{number}/assignees",
    { number: subject.number, assignees: users },
    needOn(subject, "assign people"),
  );
  return users.filter((user) => !includesName(assignees?.map(({ login }) => login) ?? [], user));
}

export async function perform(api: Api, graph: Graph, subject: Subject, action: ForgeAction): Promise<Outcome> {
  const { number } = subject;
  switch (action.type) {
    case "request-review":
      return { refused: await requestReview(api, graph, subject, action.reviewers) };
    case "unrequest-review":
      await api.rest(
        "DELETE /pulls/{number}/requested_reviewers",
        { number, ...reviewerFields(api, action.reviewers) },
        needOn(subject, "withdraw review requests"),
      );
      return {};
    case "assign":
      return { refused: await assign(api, subject, action.users) };
    case "unassign":
      await api.rest(
        "DELETE /issues/{number}/assignees",
        { number, assignees: action.users },
        needOn(subject, "unassign people"),
      );
      return {};
    case "approve":
      await submit(api, number, "APPROVE", action);
      return {};
    case "withdraw-approval":
      await (action.how === "dismiss"
        ? dismiss(api, number, action.reviews, action.body)
        : submit(api, number, "REQUEST_CHANGES", action));
      return {};
    case "lift-objection":
      try {
        await dismiss(api, number, action.reviews, action.body);
        return {};
      } catch (error) {
        if (!hasStatus(error, 403)) throw error;
        await submit(api, number, "APPROVE", action);
        return { remark: "by approving, as the token may not dismiss reviews" };
      }
    case "dismiss-review":
      await dismiss(api, number, [action.review], action.body);
      return {};
    case "add-labels":
      await api.rest("POST /issues/{number}/labels", { number, labels: action.labels }, needOn(subject, "add labels"));
      return {};
    case "remove-labels":
      for (const name of action.labels)
        await api
          .rest("DELETE /issues/{number}/labels/{name}", { number, name }, needOn(subject, "remove labels"))
          .catch(except(404));
      return {};
    case "comment":
      await writeComment(api, graph, subject, action.body, action.id);
      return {};
    case "delete-comment":
      await deleteComment(api, subject, action.id);
      return {};
    case "set-status": {
      const { commit, state, description } = action;
      await api.rest("POST /statuses/{commit}", { commit, state, description, context: STATUS_CONTEXT }, [
        "set a commit status",
        "statuses: write",
      ]);
      return {};
    }
    case "merge":
      return merge(api, graph, subject, action);
  }
}
