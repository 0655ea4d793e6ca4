// What is asked about a pull request or an issue, each beside the shape of its answer.
import { STATUS_CONTEXT } from "../../model/markers.ts";
import { BRANCH, type BranchNode } from "./branches.ts";
import { type GraphError, isDenial, literal, MORE, newer, type Page, within } from "./graphql.ts";

export const ACTOR = "{ __typename login }";
export type Actor = { readonly __typename: string; readonly login: string } | null;

export const ASKED = "requestedReviewer { __typename ... on Actor { login } ... on Team { combinedSlug } }";
export interface Asked {
  /** Null for a team that the token cannot see. */
  readonly requestedReviewer?: {
    readonly __typename: string;
    readonly login?: string;
    readonly combinedSlug?: string;
  } | null;
}

/** REST's spelling: `x[bot]` where GraphQL says `x`. A deleted account is `ghost`. */
export function loginOf(actor: Actor | undefined): string {
  if (!actor) return "ghost";
  return actor.__typename === "Bot" && !actor.login.endsWith("[bot]") ? `${actor.login}[bot]` : actor.login;
}

export function askedName({ requestedReviewer: who }: Asked): string | undefined {
  return who?.login ? loginOf({ ...who, login: who.login }) : who?.combinedSlug;
}

const ID = newer("fullDatabaseId", "fullDatabaseId: databaseId");

export interface CommentNode {
  readonly fullDatabaseId: string | number;
  readonly body: string;
  readonly author: Actor;
  readonly viewerDidAuthor: boolean;
}

export interface ReviewNode extends CommentNode {
  readonly state: "APPROVED" | "CHANGES_REQUESTED" | "COMMENTED" | "DISMISSED" | "PENDING";
  readonly submittedAt: string | null;
  readonly lastEditedAt: string | null;
  readonly editor: Actor;
  readonly commit: { readonly oid: string; readonly parents: { readonly totalCount: number } } | null;
}

export interface EventNode extends Asked {
  readonly __typename: string;
  readonly createdAt: string;
  readonly actor?: Actor;
  readonly label?: { readonly name: string };
  readonly assignee?: Actor;
  readonly previousReviewState?: string;
  readonly review?: Pick<CommentNode, "fullDatabaseId"> | null;
  readonly beforeCommit?: { readonly oid: string } | null;
  readonly afterCommit?: { readonly oid: string } | null;
}

const BY = `actor ${ACTOR}`;
const ISSUE_EVENTS = {
  UnlabeledEvent: `${BY} label { name }`,
  UnassignedEvent: `${BY} assignee { __typename ... on Actor { login } }`,
};
const PULL_EVENTS = {
  ...ISSUE_EVENTS,
  ReviewRequestedEvent: `${BY} ${ASKED}`,
  ReviewRequestRemovedEvent: `${BY} ${ASKED}`,
  ReviewDismissedEvent: `previousReviewState review { ${ID} }`,
  HeadRefForcePushedEvent: "beforeCommit { oid } afterCommit { oid }",
  BaseRefChangedEvent: "",
  BaseRefForcePushedEvent: "",
  ReadyForReviewEvent: "",
};

function timeline(events: Readonly<Record<string, string>>): (after: string) => string {
  const types = Object.keys(events).map((type) => type.replace(/\B[A-Z]/g, "_$&").toUpperCase());
  const fields = Object.entries(events).map(([type, more]) => `... on ${type} { createdAt ${more} }`);
  return (after) =>
    `timelineItems(first: 100, itemTypes: [${types}] ${after}) { ${MORE} nodes { __typename ${fields.join(" ")} } }`;
}

export const COMMENT = `${ID} body author ${ACTOR} viewerDidAuthor`;
const comments = (after: string): string => `comments(first: 100 ${after}) { ${MORE} nodes { ${COMMENT} } }`;

/** The lists that may run past one page, by the field that holds each. */
export const LISTS = {
  issue: { comments, timelineItems: timeline(ISSUE_EVENTS) },
  pullRequest: {
    comments,
    timelineItems: timeline(PULL_EVENTS),
    reviewRequests: (after: string) => `reviewRequests(first: 100 ${after}) { ${MORE} nodes { asCodeOwner ${ASKED} } }`,
    reviews: (after: string) => `reviews(first: 100 ${after}) { ${MORE} nodes {
      ${COMMENT} state submittedAt lastEditedAt editor ${ACTOR} commit { oid parents { totalCount } } } }`,
  },
} as const;

const firstPages = (kind: keyof typeof LISTS): string =>
  Object.values(LISTS[kind])
    .map((list) => list(""))
    .join(" ");

const THREAD = `number url title body state author ${ACTOR} labels(first: 100) { nodes { name } } assignees(first: 100) { nodes { login } }`;
export const ISSUE = `${THREAD} ${firstPages("issue")}`;
export interface IssueNode {
  readonly number: number;
  readonly url: string;
  readonly title: string;
  readonly body: string;
  readonly state: "OPEN" | "CLOSED" | "MERGED";
  readonly author: Actor;
  readonly labels: Page<{ readonly name: string }> | null;
  readonly assignees: Page<{ readonly login: string }>;
  readonly comments: Page<CommentNode>;
  readonly timelineItems: Page<EventNode>;
}

/** The people's side of a pull request. */
export const DISCUSSION = `${THREAD} isDraft ${firstPages("pullRequest")}`;
export interface DiscussionNode extends IssueNode {
  readonly isDraft: boolean;
  readonly reviewRequests: Page<Asked & { readonly asCodeOwner: boolean }> | null;
  readonly reviews: Page<ReviewNode> | null;
}

/** A commit's list cannot be limited to the open ones. */
const sharing = (filter = ""): string =>
  `associatedPullRequests(first: 20, ${filter} orderBy: { field: CREATED_AT, direction: DESC }) {
    ${MORE} nodes { number state headRefOid repository { id } } }`;
interface Sharing {
  readonly associatedPullRequests: Page<{
    readonly number: number;
    readonly state: string;
    readonly headRefOid: string;
    readonly repository: { readonly id: string };
  }> | null;
}

export const PULL = `${DISCUSSION} isCrossRepository authorAssociation changedFiles
  baseRefName baseRefOid baseRef { ${BRANCH} } headRefName headRefOid headRepository { nameWithOwner }
  headRef { ${sharing("states: OPEN,")} } repository { id }
  suggestedReviewers { reviewer { login } }
  files(first: 100) { nodes { path additions deletions ${newer("changeType")} } }
  tip: commits(last: 1) { nodes { commit { oid ${sharing()}
    status { context(name: ${literal(STATUS_CONTEXT)}) { state description } } } } }`;
export interface FileNode {
  readonly path: string;
  readonly additions: number;
  readonly deletions: number;
  readonly changeType?: string;
}
export interface PullNode extends DiscussionNode {
  readonly isCrossRepository: boolean;
  readonly authorAssociation: string;
  readonly changedFiles: number;
  readonly baseRefName: string;
  readonly baseRefOid: string;
  readonly baseRef: BranchNode | null;
  readonly headRefName: string;
  readonly headRefOid: string;
  readonly headRef: Sharing | null;
  readonly repository: { readonly id: string };
  readonly headRepository: { readonly nameWithOwner: string } | null;
  readonly suggestedReviewers: readonly ({ readonly reviewer: { readonly login: string } } | null)[];
  readonly files: Page<FileNode> | null;
  readonly tip: Page<{
    readonly commit: Sharing & {
      readonly oid: string;
      readonly status: {
        readonly context: { readonly state: string; readonly description: string | null } | null;
      } | null;
    };
  }>;
}

/** A gap that opens no gate: what is missing is a hint, or is read another way. */
export function isHarmless(error: GraphError): boolean {
  const hidden = ["requestedReviewer", "status", "headRepository", "headRef", "refUpdateRule", "rules"];
  return within(error, "suggestedReviewers", "files") || (isDenial(error) && within(error, ...hidden));
}
