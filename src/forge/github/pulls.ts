import { ForgeError } from "../../model/errors.ts";
import type { Issue, Pull } from "../../model/pull.ts";
import type { Forge } from "../forge.ts";
import { type Api, except, hasStatus } from "./api.ts";
import { Stacks } from "./branches.ts";
import { membershipOf, requestsOf, reviewsOf, statusOf, threadOf } from "./convert.ts";
import { type Details, isDetailError } from "./details.ts";
import { type CommitFiles, type Files, fileFields, isAbsentFile } from "./files.ts";
import { type Answered, type Graph, type GraphError, literal, MORE, nodesOf, type Page } from "./graphql.ts";
import { hiddenTeams, type TeamRequests } from "./hidden-teams.ts";
import { READ_ISSUES, READ_PULLS, withWholeLists } from "./lists.ts";
import { ISSUE, type IssueNode, isHarmless, PULL, type PullNode } from "./nodes.ts";
import { Witness } from "./seen.ts";
import { twinsOf } from "./twins.ts";

/** Pull requests in one answer of a sweep. It is halved when GitHub cannot make that much in time. */
const SWEEP_PAGE = 50;
const SMALLEST_PAGE = 6;

interface Main {
  readonly defaultBranchRef: { readonly name: string; readonly target: CommitFiles } | null;
}
type Viewer = { readonly viewer: { readonly login: string } };
type OpenPage = Main & { readonly pullRequests: Page<PullNode> & { readonly totalCount: number } };

const VIEWER = "viewer { login }";
const mainField = (paths: readonly string[]): string => `defaultBranchRef { name target { ${fileFields(paths)} } }`;
const isBearable = (error: GraphError): boolean => isHarmless(error) || isAbsentFile(error);

/** What the pull requests of one answer share. */
interface Reading {
  readonly viewer: string;
  readonly stacks: Stacks;
  readonly teams: TeamRequests;
}

/** Reads pull requests and issues, with the policy's files in the same round trip. */
export class Pulls {
  private readonly api: Api;
  private readonly graph: Graph;
  private readonly files: Files;
  private readonly details: Details;
  private main?: Pull["base"];

  constructor(api: Api, graph: Graph, files: Files, details: Details) {
    this.api = api;
    this.graph = graph;
    this.files = files;
    this.details = details;
  }

  async defaultBranch(): Promise<Pull["base"]> {
    return (
      this.main ?? this.learnMain((await this.graph.ask<Main>(mainField([]), { need: READ_PULLS })).repository, [])
    );
  }

  async pull(number: number, paths: readonly string[]): Promise<Pull> {
    type Found = Main & { pullRequest: (PullNode & { policy: { target: CommitFiles } | null }) | null };
    const { repository, viewer } = await this.graph.ask<Found, Viewer>(
      `${mainField([])} pullRequest(number: ${number}) { ${PULL} policy: baseRef { target { ${fileFields(paths)} } } }`,
      { need: READ_PULLS, beside: VIEWER, tolerate: (error) => isBearable(error) || isAbsent(error) },
    );
    const node = repository.pullRequest;
    if (!node) throw new ForgeError(`${this.api.repository} has no pull request #${number}.`, 404);
    if (node.policy) this.files.learn(node.policy.target, paths);
    const stacks = new Stacks(this.graph, this.learnMain(repository, []), []);
    this.details.keep([node]);
    return this.convert(node, { viewer: viewer.login, stacks, teams: hiddenTeams(this.api, "one") });
  }

  async issue(number: number, paths: readonly string[]): Promise<Issue> {
    const { repository, viewer } = await this.graph.ask<Main & { issue: IssueNode | null }, Viewer>(
      `${mainField(paths)} issue(number: ${number}) { ${ISSUE} }`,
      { need: READ_ISSUES, beside: VIEWER, tolerate: (error) => isAbsentFile(error) || isAbsent(error) },
    );
    if (!repository.issue) throw new ForgeError(`${this.api.repository} has no issue #${number}.`, 404);
    this.learnMain(repository, paths);
    return {
      kind: "issue",
      ...threadOf((await withWholeLists(this.graph, "issue", repository.issue)).node, viewer.login),
    };
  }

  /** Oldest first: that order holds while the sweep writes and people open more. */
  async *open(paths: readonly string[]): ReturnType<Forge["openPulls"]> {
    const teams = hiddenTeams(this.api, "all");
    let cursor: string | null | undefined;
    for (let size = SWEEP_PAGE, more = true; more; ) {
      const wanted = cursor ? [] : paths;
      const answer = await this.page(size, cursor, wanted).catch((error: unknown) => {
        if (size <= SMALLEST_PAGE || hasStatus(error, 401, 403, 404, 429)) throw error;
      });
      if (!answer) {
        size >>= 1;
        continue;
      }
      const { pullRequests } = answer.repository;
      const nodes = nodesOf(pullRequests);
      const stacks = new Stacks(
        this.graph,
        this.learnMain(answer.repository, wanted),
        nodes.flatMap(({ baseRef }) => baseRef ?? []),
      );
      const reading = { viewer: answer.viewer.login, stacks, teams };
      this.details.turnPage(nodes, answer.errors.some(isDetailError));
      const pulls = pullRequests.nodes.map(async (node, index) => {
        const broken = answer.errors.find(
          (error) => error.path?.[3] === index && !isBearable(error) && !isDetailError(error),
        );
        const number = node?.number ?? (await this.numberAt(cursor, index));
        try {
          return node && !broken
            ? await this.convert(node, reading)
            : { number, error: this.graph.failure(broken, READ_PULLS) };
        } catch (error) {
          return { number, error: error as Error };
        }
      });
      yield { total: pullRequests.totalCount, pulls: await Promise.all(pulls) };
      cursor = pullRequests.pageInfo?.endCursor;
      more = pullRequests.pageInfo?.hasNextPage === true;
    }
  }

  private page(
    size: number,
    cursor: string | null | undefined,
    paths: readonly string[],
  ): Promise<Answered<OpenPage, Viewer>> {
    return this.graph.ask<OpenPage, Viewer>(
      `${mainField(paths)} ${openField(size, cursor)} { totalCount ${MORE} nodes { ${PULL} ${this.details.inDemand()} } }`,
      {
        need: READ_PULLS,
        beside: VIEWER,
        tolerate: (error) => isAbsentFile(error) || typeof error.path?.[3] === "number",
      },
    );
  }

  /** Which pull request it was that GitHub could not give. */
  private async numberAt(cursor: string | null | undefined, index: number): Promise<number> {
    const { repository } = await this.graph.ask<{ pullRequests: Page<{ number: number }> }>(
      `${openField(index + 1, cursor)} { nodes { number } }`,
      { need: READ_PULLS, tolerate: () => true },
    );
    return repository.pullRequests.nodes[index]?.number ?? 0;
  }

  private learnMain({ defaultBranchRef: ref }: Main, paths: readonly string[]): Pull["base"] {
    if (!ref)
      throw new ForgeError(
        `${this.api.repository} has no commit yet, or the token lacks the permission \`contents: read\`.`,
      );
    this.files.learn(ref.target, paths);
    this.main = { branch: ref.name, commit: ref.target.oid };
    return this.main;
  }

  private async convert(first: PullNode, { viewer, stacks, teams }: Reading): Promise<Pull> {
    const { node, cut } = await withWholeLists(this.graph, "pullRequest", first);
    const witness = new Witness(this.api, this.graph, node);
    const given = reviewsOf(node);
    const verdicts = new Map(
      given.filter(({ review }) => review.state !== "commented").map(({ review }) => [review.author, review]),
    );
    const { requested, requestEvents } = requestsOf(node, viewer);
    const hidden = nodesOf(node.reviewRequests).filter((request) => !request.requestedReviewer);
    const [twins, trunk, teamNames = [], reviews] = await Promise.all([
      node.state === "OPEN" ? twinsOf(this.graph, node) : [],
      node.baseRef && node.state === "OPEN" ? stacks.trunkBelow(node.baseRef) : undefined,
      hidden.length > 0 ? teams(node.number).catch(except(403, 404)) : [],
      Promise.all(
        given.map(async ({ review, node }) => ({
          ...review,
          seen: await witness.seenBy(review, node, verdicts.get(review.author) === review),
        })),
      ),
    ]);
    const asCodeOwner = hidden.every((request) => request.asCodeOwner);
    const unnamed = teamNames.filter((team) => !requested.some(({ name }) => name === team));
    return {
      kind: "pull",
      ...threadOf(node, viewer),
      draft: node.isDraft,
      fork: node.isCrossRepository,
      authorIsMember: membershipOf(node),
      base: { branch: node.baseRefName, commit: node.baseRef?.target.oid ?? node.baseRefOid },
      head: { branch: node.headRefName, commit: node.headRefOid },
      ...{ twins, trunk, requestEvents, reviews },
      requested: [...requested, ...unnamed.map((name) => ({ name, asCodeOwner }))],
      suggested: node.suggestedReviewers.flatMap((each) => each?.reviewer.login ?? []),
      status: statusOf(node),
      incomplete: cut ? "GitHub did not give all its reviews and events" : undefined,
    };
  }
}

const isAbsent = ({ type, path }: GraphError): boolean => type === "NOT_FOUND" && path?.length === 2;

function openField(size: number, cursor: string | null | undefined): string {
  return `pullRequests(states: OPEN, first: ${size}, after: ${literal(cursor)}, orderBy: { field: CREATED_AT, direction: ASC })`;
}
