import type { FakeEvent, FakeIssue, FakePull, FakeReview } from "../types.ts";
import { actor, commit, connection, type Slice, team } from "./graph-parts.ts";
import type { Hub } from "./hub.ts";
import { MAX_FILES, REVIEW_STATES } from "./rest-pulls.ts";

const MAX_COMMITS = 250;
const EVENT_TYPES: Partial<Record<FakeEvent["type"], string>> = {
  requested: "ReviewRequestedEvent",
  unrequested: "ReviewRequestRemovedEvent",
  labeled: "LabeledEvent",
  unlabeled: "UnlabeledEvent",
  assigned: "AssignedEvent",
  unassigned: "UnassignedEvent",
  dismissed: "ReviewDismissedEvent",
  "force-pushed": "HeadRefForcePushedEvent",
  "base-changed": "BaseRefChangedEvent",
  "base-force-pushed": "BaseRefForcePushedEvent",
  drafted: "ConvertToDraftEvent",
  ready: "ReadyForReviewEvent",
};

const ids = (id: number) => ({ databaseId: id, fullDatabaseId: String(id) });
const reviewer = (hub: Hub, name: string) => (name.includes("/") ? team(hub, name) : actor(hub, name));

function event(hub: Hub, thread: FakeIssue, { type, at, actor: by, name = "", before, after }: FakeEvent) {
  const review = () => (thread as FakePull).reviews.find(({ id }) => String(id) === name)!;
  return {
    ...{ __typename: EVENT_TYPES[type], createdAt: at, actor: actor(hub, by), label: { name } },
    assignee: () => actor(hub, name),
    requestedReviewer: () => reviewer(hub, name),
    review: () => ids(review().id),
    previousReviewState: () => REVIEW_STATES[review().was!],
    beforeCommit: () => commit(hub, before!),
    afterCommit: () => commit(hub, after!),
  };
}

export function issue(hub: Hub, thread: FakeIssue) {
  const { number, title, body, createdAt, updatedAt, state, kind } = thread;
  return {
    ...{ __typename: "Issue", id: `thread-${number}`, number, title, body, createdAt, updatedAt },
    state: state.toUpperCase(),
    closed: state !== "open",
    url: `${hub.url}/${hub.repository}/${kind === "pull" ? "pull" : "issues"}/${number}`,
    author: () => actor(hub, thread.author),
    repository: { id: "repository", nameWithOwner: hub.repository },
    labels: (slice: Slice) => connection(thread.labels, slice, (name) => ({ name })),
    assignees: (slice: Slice) => connection(thread.assignees, slice, (login) => ({ login })),
    comments: (slice: Slice) =>
      connection(thread.comments, slice, ({ id, body, author }) => ({
        ...ids(id),
        body,
        author: () => actor(hub, author),
        viewerDidAuthor: author === hub.self,
      })),
    timelineItems: ({ itemTypes, ...slice }: Slice & { itemTypes?: string[] }) => {
      const wanted = itemTypes?.map((type) => type.replaceAll("_", ""));
      const events = thread.events.filter(
        ({ type }) => EVENT_TYPES[type] && (wanted?.includes(EVENT_TYPES[type].toUpperCase()) ?? true),
      );
      return connection(events, slice, (each) => event(hub, thread, each));
    },
  };
}

function review(hub: Hub, { id, author, state, body, editor, at, commit: oid }: FakeReview) {
  return {
    ...{
      ...ids(id),
      body,
      state: REVIEW_STATES[state],
      author: actor(hub, author),
      viewerDidAuthor: author === hub.self,
    },
    submittedAt: state === "pending" ? null : at,
    editor: editor && actor(hub, editor),
    lastEditedAt: editor && at,
    commit: () => (hub.git.resolve(oid) ? commit(hub, oid) : null),
  };
}

/** Only the body counts, and only on the way into the default branch. */
function closingIssues(hub: Hub, { base, body }: FakePull): FakeIssue[] {
  const numbers = [...body.matchAll(/\b(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?):? #(\d+)/gi)].map((match) =>
    Number(match[1]),
  );
  const threads = base === hub.defaultBranch ? numbers.flatMap((number) => hub.data.threads.get(number) ?? []) : [];
  return threads.filter(({ kind }) => kind === "issue" && hub.may("issues"));
}

function stack(hub: Hub, members: FakePull[] | undefined) {
  const entry = (member: FakePull) => ({
    position: members!.indexOf(member) + 1,
    pullRequest: () => pullRequest(hub, member),
  });
  return members && { baseRefName: members[0]!.base, entries: (slice: Slice) => connection(members, slice, entry) };
}

export function pullRequest(hub: Hub, pull: FakePull): object {
  hub.need("pull-requests");
  const { settings } = hub;
  const author = hub.person(pull.author);
  return {
    ...issue(hub, pull),
    ...{ __typename: "PullRequest", isDraft: pull.draft, isCrossRepository: pull.fork, mergedAt: pull.merged?.at },
    ...{ baseRefName: pull.base, baseRefOid: hub.baseOf(pull), headRefName: pull.branch, headRefOid: pull.head },
    authorAssociation: author.member ? "MEMBER" : hub.isCollaborator(pull.author) ? "COLLABORATOR" : "CONTRIBUTOR",
    baseRef: () => ref(hub, pull.base),
    headRef: () => sharing(hub, `${hub.headRepository(pull)}:${pull.branch}`),
    headRepository: { nameWithOwner: hub.headRepository(pull) },
    mergeCommit: () => pull.merged && commit(hub, pull.merged.commit),
    changedFiles: () => hub.filesOf(pull).length,
    files: (slice: Slice) =>
      connection(hub.filesOf(pull).slice(0, MAX_FILES), slice, (file) => ({
        ...file,
        changeType: file.status.toUpperCase(),
      })),
    commits: (slice: Slice) => {
      const all = hub.commitsOf(pull);
      const listed = slice.last ? all.slice(-MAX_COMMITS) : all.slice(0, MAX_COMMITS);
      return {
        ...connection(listed, slice, (oid) => ({ commit: { ...commit(hub, oid), ...sharing(hub, oid) } })),
        totalCount: all.length,
      };
    },
    reviewRequests: (slice: Slice) =>
      connection(pull.requested, slice, (name) => ({
        asCodeOwner: pull.asCodeOwner?.includes(name) ?? false,
        requestedReviewer: reviewer(hub, name),
      })),
    reviews: ({ states, ...slice }: Slice & { states?: string[] }) =>
      connection(
        pull.reviews.filter(({ state }) => states?.includes(REVIEW_STATES[state]) ?? true),
        slice,
        (each) => review(hub, each),
      ),
    suggestedReviewers: pull.suggested?.map((login) => ({ reviewer: { login } })) ?? [],
    closingIssuesReferences: (slice: Slice) => connection(closingIssues(hub, pull), slice, (each) => issue(hub, each)),
    mergeable: () => (settings.computing-- > 0 ? "UNKNOWN" : hub.conflicts(pull) ? "CONFLICTING" : "MERGEABLE"),
    mergeStateStatus: () => hub.mergeState(pull),
    reviewDecision: () => hub.reviewDecision(pull),
    isInMergeQueue: () => hub.queue.includes(pull.number),
    isMergeQueueEnabled: hub.rules(pull.base).queue === true,
    stack: () => stack(hub, hub.stackOf(pull)),
  };
}

export function ref(hub: Hub, name: string) {
  hub.need("contents");
  const tip = hub.git.refs.get(`refs/heads/${name}`);
  if (!tip) return null;
  const { checks, approvals, ruleset } = hub.rules(name);
  const classic =
    name in hub.settings.protection && !ruleset
      ? { requiredApprovingReviewCount: approvals, requiredStatusCheckContexts: checks }
      : null;
  const requiredStatusChecks = checks?.map((context) => ({ context }));
  const rules = [
    checks && {
      type: "REQUIRED_STATUS_CHECKS",
      parameters: { __typename: "RequiredStatusChecksParameters", requiredStatusChecks },
    },
    approvals && { type: "PULL_REQUEST" },
  ];
  return {
    name,
    target: () => commit(hub, tip),
    refUpdateRule: classic,
    branchProtectionRule: () => hub.deny(),
    rules: (slice: Slice) => connection(ruleset ? rules.filter(Boolean) : [], slice, (rule) => rule),
    ...sharing(hub, `${hub.repository}:${name}`),
  };
}

function sharing(hub: Hub, head: string) {
  const associatedPullRequests = ({ states, ...slice }: Slice & { states?: string[] }) => {
    const pulls = hub.pullsAt(head).filter(({ state }) => states?.includes(state.toUpperCase()) ?? true);
    return connection(pulls.toReversed(), slice, (pull) => pullRequest(hub, pull));
  };
  return { associatedPullRequests };
}
