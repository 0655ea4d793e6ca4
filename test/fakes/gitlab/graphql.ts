import { buildSchema, type DocumentNode, executeSync, parse, validate } from "graphql";
import { remembered } from "../../../src/once.ts";
import type { FakePull } from "../types.ts";
import { stamp, stateWord } from "./entities.ts";
import { type Seat, seated, setSeats } from "./seats.ts";
import { type GitLabWorld, same } from "./world.ts";

/** The corner of GitLab's schema that the fake serves. */
const SCHEMA = buildSchema(`
  scalar Time
  enum AvailabilityEnum { NOT_SET BUSY }
  enum UserState { active blocked deactivated }
  enum MergeRequestState { all opened closed locked merged }
  enum MergeRequestSort { CREATED_DESC MERGED_AT_DESC }
  enum MergeRequestReviewState { UNREVIEWED REVIEW_STARTED REVIEWED REQUESTED_CHANGES APPROVED UNAPPROVED }
  enum MutationOperationMode { REPLACE APPEND REMOVE }
  type PageInfo { hasNextPage: Boolean! endCursor: String }
  type UserStatus { availability: AvailabilityEnum! }
  type UserMergeRequestInteraction { reviewState: MergeRequestReviewState }
  type UserCore { id: ID! username: String! bot: Boolean! state: UserState! status: UserStatus }
  type UserCoreConnection { nodes: [UserCore] }
  type MergeRequestReviewer { username: String! bot: Boolean! mergeRequestInteraction: UserMergeRequestInteraction }
  type MergeRequestReviewerConnection { nodes: [MergeRequestReviewer] }
  type Issue { assignees: UserCoreConnection }
  type MergeRequest {
    iid: String! createdAt: Time! mergedAt: Time mergeCommitSha: String diffHeadSha: String author: UserCore
    approvedBy: UserCoreConnection assignees: UserCoreConnection reviewers: MergeRequestReviewerConnection
  }
  type MergeRequestConnection { pageInfo: PageInfo! nodes: [MergeRequest] }
  type Commit { authorEmail: String author: UserCore }
  type Tree { lastCommit: Commit }
  type Repository { tree(ref: String): Tree }
  type Project {
    repository: Repository
    mergeRequests(state: MergeRequestState, sort: MergeRequestSort, first: Int, after: String): MergeRequestConnection
  }
  type Query { project(fullPath: ID!): Project users(usernames: [String!], first: Int): UserCoreConnection }
  input ReviewersInput { projectPath: ID! iid: String! reviewerUsernames: [String!]! operationMode: MutationOperationMode }
  input AssigneesInput { projectPath: ID! iid: String! assigneeUsernames: [String!]! operationMode: MutationOperationMode }
  type MergeRequestPayload { errors: [String!]! mergeRequest: MergeRequest }
  type IssuePayload { errors: [String!]! issue: Issue }
  type Mutation {
    mergeRequestSetReviewers(input: ReviewersInput!): MergeRequestPayload
    mergeRequestSetAssignees(input: AssigneesInput!): MergeRequestPayload
    issueSetAssignees(input: AssigneesInput!): IssuePayload
  }
`);

const DENIED =
  "The resource that you are attempting to access does not exist or you don't have permission to perform this action";

function rootOf(world: GitLabWorld) {
  const user = (login: string) => ({
    id: `gid://gitlab/User/${world.idOf(login)}`,
    username: login,
    bot: world.person(login).bot,
    state: world.settings.blocked.includes(login) ? "blocked" : "active",
    status: world.person(login).busy ? { availability: "BUSY" } : null,
  });
  const users = (logins: string[]) => ({ nodes: logins.map(user) });
  const mergeRequest = (pull: FakePull) => ({
    iid: `${pull.number}`,
    createdAt: stamp(pull.createdAt),
    mergedAt: pull.merged && stamp(pull.merged.at),
    mergeCommitSha: pull.merged?.commit,
    diffHeadSha: pull.head,
    author: user(pull.author),
    approvedBy: users(world.approvalsOf(pull).map(({ author }) => author)),
    assignees: users(pull.assignees),
    reviewers: {
      nodes: world
        .reviewersOf(pull.number)
        .map(({ login, state }) => ({ ...user(login), mergeRequestInteraction: { reviewState: state.toUpperCase() } })),
    },
  });
  const mergeRequests = ({ state = "all", sort, first = 100, after }: any) => {
    const pulls = world
      .pulls()
      .filter((pull) => ["all", stateWord(pull)].includes(state))
      .reverse();
    if (sort === "MERGED_AT_DESC") pulls.sort((a, b) => (b.merged?.at ?? "").localeCompare(a.merged?.at ?? ""));
    const end = Number(after ?? 0) + Math.min(first, world.settings.maxPageSize);
    const pageInfo = { hasNextPage: end < pulls.length, endCursor: `${end}` };
    return { pageInfo, nodes: pulls.slice(Number(after ?? 0), end).map(mergeRequest) };
  };
  const tree = ({ ref }: { ref: string }) => {
    const commit = world.git.resolve(ref);
    const email = commit && world.git.commit(commit).author.email;
    const login = email && world.loginOf(email);
    return { lastCommit: commit ? { authorEmail: email, author: login ? user(login) : null } : null };
  };
  const setter =
    (kind: "pull" | "issue", seat: Seat) =>
    ({ input }: any) => {
      const thread = world.data.threads.get(Number(input.iid));
      const allowed = world.settings.scope === "api" && world.levelOf(world.self) >= 30;
      if (thread?.kind !== kind || !same(input.projectPath, world.repository) || !allowed) throw new Error(DENIED);
      const names: string[] = input.reviewerUsernames ?? input.assigneeUsernames;
      const rest = seated(world, thread.number, seat);
      const lists: Record<string, string[]> = {
        REPLACE: names,
        APPEND: [...rest, ...names.filter((name) => !rest.some((login) => same(login, name)))],
        REMOVE: rest.filter((login) => !names.some((name) => same(login, name))),
      };
      setSeats(world, thread.number, seat, lists[input.operationMode ?? "REPLACE"]!);
      const shown = kind === "pull" ? mergeRequest(thread as FakePull) : { assignees: users(thread.assignees) };
      return { errors: [], mergeRequest: shown, issue: shown };
    };
  return {
    users: ({ usernames = world.users() }) => {
      const found = usernames.filter((login) => world.isUser(login)).slice(0, 100);
      return users(found.map((login) => world.nameOf(world.idOf(login))!));
    },
    project: ({ fullPath }: any) => (same(fullPath, world.repository) ? { repository: { tree }, mergeRequests } : null),
    mergeRequestSetReviewers: setter("pull", "reviewers"),
    mergeRequestSetAssignees: setter("pull", "assignees"),
    issueSetAssignees: setter("issue", "assignees"),
  };
}

const documents = new Map<string, DocumentNode>();

/** A query that the schema refuses is a broken contract, and fails the test. */
export function answerGraphql(world: GitLabWorld, { query, variables }: any) {
  const document = remembered(documents, query, () => {
    const parsed = parse(query);
    const [invalid] = validate(SCHEMA, parsed);
    if (invalid) throw invalid;
    return parsed;
  });
  const result = executeSync({ schema: SCHEMA, document, variableValues: variables, rootValue: rootOf(world) });
  const fault = result.errors?.find(({ message }) => message !== DENIED);
  if (fault) throw fault;
  return result;
}
