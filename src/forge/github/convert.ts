import { isBotLogin, sameName } from "../../model/names.ts";
import type { GateStatus, Issue, Pull, RequestEvent, Review } from "../../model/pull.ts";
import { nodesOf } from "./graphql.ts";
import {
  askedName,
  type DiscussionNode,
  type EventNode,
  type IssueNode,
  loginOf,
  type PullNode,
  type ReviewNode,
} from "./nodes.ts";

const THREAD_STATES = { OPEN: "open", CLOSED: "closed", MERGED: "merged" } as const;
const REVIEW_STATES = {
  APPROVED: "approved",
  CHANGES_REQUESTED: "changes-requested",
  COMMENTED: "commented",
  DISMISSED: "dismissed",
} as const;
const REQUEST_TYPES: Readonly<Record<string, RequestEvent["type"]>> = {
  ReviewRequestedEvent: "requested",
  ReviewRequestRemovedEvent: "removed",
};

export const stateOf = ({ state }: Pick<IssueNode, "state">): Pull["state"] => THREAD_STATES[state];

const isOwn = ({ actor }: EventNode, viewer: string): boolean => sameName(loginOf(actor), viewer);

/** `viewer` is the account that usher runs as. */
export function threadOf(node: IssueNode, viewer: string): Omit<Issue, "kind"> {
  const { number, url, title, body } = node;
  const author = loginOf(node.author);
  const byOthers = nodesOf(node.timelineItems).filter((event) => !isOwn(event, viewer));
  return {
    ...{ number, url, title, body, author },
    authorIsBot: isBotLogin(author),
    state: stateOf(node),
    labels: nodesOf(node.labels).map(({ name }) => name),
    assignees: nodesOf(node.assignees).map(({ login }) => login),
    removed: {
      labels: [...new Set(byOthers.flatMap(({ label }) => label?.name ?? []))],
      assignees: [...new Set(byOthers.flatMap(({ assignee }) => (assignee?.login ? loginOf(assignee) : [])))],
    },
    ownComments: nodesOf(node.comments)
      .filter((comment) => comment.viewerDidAuthor)
      .map((comment) => ({ id: String(comment.fullDatabaseId), body: comment.body })),
  };
}

export function requestsOf(node: DiscussionNode, viewer: string): Pick<Pull, "requested" | "requestEvents"> {
  return {
    requested: nodesOf(node.reviewRequests).flatMap((request) => {
      const name = askedName(request);
      return name ? [{ name, asCodeOwner: request.asCodeOwner }] : [];
    }),
    requestEvents: nodesOf(node.timelineItems).flatMap((event) => {
      const [type, name] = [REQUEST_TYPES[event.__typename], askedName(event)];
      return type && name
        ? [{ type, name, at: event.createdAt, by: loginOf(event.actor), own: isOwn(event, viewer) }]
        : [];
    }),
  };
}

/** In the order of submission, which is not that in which they were begun. */
export function reviewsOf(pull: DiscussionNode): { review: Omit<Review, "seen">; node: ReviewNode }[] {
  const wereApprovals = nodesOf(pull.timelineItems)
    .filter((event) => event.previousReviewState === "APPROVED")
    .map((event) => String(event.review?.fullDatabaseId));
  const reviews = nodesOf(pull.reviews).flatMap((node) => {
    if (node.state === "PENDING" || !node.submittedAt) return [];
    const [id, author] = [String(node.fullDatabaseId), loginOf(node.author)];
    const untouched = !node.lastEditedAt || (node.editor && loginOf(node.editor) === author);
    const review = {
      ...{ id, author, at: node.submittedAt, own: node.viewerDidAuthor, bot: isBotLogin(author) },
      state: REVIEW_STATES[node.state],
      ...(untouched ? { body: node.body } : { body: "", tampered: true }),
      ...(node.state === "DISMISSED" && wereApprovals.includes(id) && { wasApproval: true }),
    };
    return [{ review, node }];
  });
  return reviews.sort((a, b) => Date.parse(a.review.at) - Date.parse(b.review.at));
}

export function statusOf({ tip, headRefOid }: PullNode): GateStatus | undefined {
  const status = nodesOf(tip).find(({ commit }) => commit.oid === headRefOid)?.commit.status?.context;
  if (!status || status.state === "EXPECTED") return undefined;
  const state = status.state === "SUCCESS" ? "success" : status.state === "PENDING" ? "pending" : "failure";
  return { state, description: status.description ?? "" };
}

/** To many tokens a private member looks like a stranger. A stranger who could push the branch here may well be one. */
export function membershipOf({ authorAssociation, isCrossRepository, author }: PullNode): boolean | undefined {
  if (["MEMBER", "OWNER"].includes(authorAssociation)) return true;
  return isCrossRepository || authorAssociation === "COLLABORATOR" || author?.__typename === "Bot" ? false : undefined;
}
