import { ForgeError } from "../../model/errors.ts";
import { readMarker, STATUS_CONTEXT } from "../../model/markers.ts";
import type { ForgeExtras, Landing, PullRecord } from "../extras.ts";
import type { Api } from "./api.ts";
import { RULES, type RulesNode, refField, requiredChecks } from "./branches.ts";
import { requestsOf, reviewsOf, stateOf, threadOf } from "./convert.ts";
import { type Graph, isDenial, literal, MORE, nodesOf, type Page, within } from "./graphql.ts";
import { READ_PULLS, withWholeLists } from "./lists.ts";
import { DISCUSSION, type DiscussionNode, loginOf } from "./nodes.ts";
import { LATEST_FIRST, pullPages } from "./past.ts";
import { workflowRuns } from "./runs.ts";
import { openPullsAt } from "./twins.ts";

type Oid = { readonly oid: string };

async function landing(graph: Graph, number: number): Promise<Landing> {
  type Node = { mergeCommit: Oid | null; commits: Page<{ commit: Oid }> & { totalCount: number } };
  const commits: string[] = [];
  let last: Node | undefined;
  const pages = graph.pages<{ pullRequest: Node }, { commit: Oid }>(
    (after) =>
      `pullRequest(number: ${number}) { mergeCommit { oid } commits(first: 100 ${after}) { totalCount ${MORE} nodes { commit { oid } } } }`,
    ({ pullRequest }) => {
      last = pullRequest;
      return pullRequest.commits;
    },
    { need: READ_PULLS },
  );
  for await (const page of pages) commits.push(...page.map(({ commit }) => commit.oid));
  if (!last?.mergeCommit) throw new ForgeError(`GitHub names no commit by which #${number} was merged.`);
  if (commits.length < last.commits.totalCount)
    throw new ForgeError(
      `GitHub lists only ${commits.length} of the ${last.commits.totalCount} commits of #${number}, so it has to be backported by hand.`,
    );
  return { commit: last.mergeCommit.oid, commits };
}

async function pullFrom(graph: Graph, branch: string): ReturnType<ForgeExtras["pullFrom"]> {
  type Node = Pick<DiscussionNode, "number" | "state" | "url"> & { isCrossRepository: boolean };
  const choice = `headRefName: ${literal(branch)}, first: 100, orderBy: { field: CREATED_AT, direction: DESC }`;
  for await (const page of pullPages<Node>(graph, choice, "number state url isCrossRepository")) {
    const own = page.find((pull) => !pull.isCrossRepository);
    if (own) return { number: own.number, state: stateOf(own), url: own.url };
  }
  return undefined;
}

async function requiresGate(graph: Graph, branch: string): Promise<boolean | "unknown"> {
  type Node = RulesNode & { branchProtectionRule: RulesNode["refUpdateRule"] };
  // An administrator, whom the rules may not bind, sees them only in `branchProtectionRule`; nobody else sees that.
  const {
    repository: { ref },
    errors,
  } = await graph.ask<{ ref: Node | null }>(
    `${refField(branch)} { ${RULES} branchProtectionRule { requiredApprovingReviewCount requiredStatusCheckContexts } }`,
    { need: ["read a branch's rules", "contents: read"], tolerate: isDenial },
  );
  if (!ref) return "unknown";
  const required = [...requiredChecks(ref), ...requiredChecks({ refUpdateRule: ref.branchProtectionRule })];
  return (
    required.includes(STATUS_CONTEXT) || (errors.some((error) => !within(error, "branchProtectionRule")) && "unknown")
  );
}

interface RecordNode extends DiscussionNode {
  readonly createdAt: string;
  readonly updatedAt: string;
  readonly mergedAt: string | null;
  readonly mergeCommit: Oid | null;
}

async function recordOf(graph: Graph, first: RecordNode, viewer: string): Promise<PullRecord> {
  const { node } = await withWholeLists(graph, "pullRequest", first);
  const { number, url, title, author, authorIsBot, state, labels } = threadOf(node, viewer);
  const { requested, requestEvents } = requestsOf(node, viewer);
  const comment = nodesOf(node.comments).find(({ body }) => readMarker("comment", body));
  return {
    ...{ number, url, title, author, authorIsBot, state, labels, requestEvents },
    draft: node.isDraft,
    createdAt: node.createdAt,
    readyAt: nodesOf(node.timelineItems).findLast((event) => event.__typename === "ReadyForReviewEvent")?.createdAt,
    mergedAt: node.mergedAt ?? undefined,
    mergeCommit: node.mergeCommit?.oid,
    requested: requested.map(({ name }) => name),
    reviews: reviewsOf(node).map(({ review }) => review),
    usherComment: comment?.body,
    usherAccount: comment && loginOf(comment.author),
  };
}

async function records(graph: Graph, { since, limit }: { since: string; limit: number }): Promise<PullRecord[]> {
  const fields = `${DISCUSSION} createdAt updatedAt mergedAt mergeCommit { oid }`;
  const collect = async (states: string, earliest: number): Promise<RecordNode[]> => {
    const found: RecordNode[] = [];
    for await (const page of pullPages<RecordNode>(graph, `states: [${states}], first: 50, ${LATEST_FIRST}`, fields)) {
      const recent = page.filter(({ updatedAt }) => Date.parse(updatedAt) >= earliest);
      if (found.push(...recent) >= limit || recent.length < page.length) break;
    }
    return found;
  };
  const [open, others, { viewer }] = await Promise.all([
    collect("OPEN", 0),
    collect("CLOSED, MERGED", Date.parse(since)),
    graph.ask<unknown, { viewer: { login: string } }>("id", { need: READ_PULLS, beside: "viewer { login }" }),
  ]);
  const distinct = [...new Map([...open, ...others].map((node) => [node.number, node])).values()];
  const newest = distinct.slice(0, limit).sort((a, b) => b.number - a.number);
  return Promise.all(newest.map((node) => recordOf(graph, node, viewer.login)));
}

export function extrasOf(api: Api, graph: Graph): ForgeExtras {
  return {
    landing: ({ number }) => landing(graph, number),
    pullFrom: (branch) => pullFrom(graph, branch),
    async openPull({ head, base, title, body }) {
      const { number, html_url: url } = await api.rest<{ number: number; html_url: string }>(
        "POST /pulls",
        { head, base, title, body },
        ["open a pull request", "pull-requests: write"],
      );
      return { number, url };
    },
    openPullsAt: (commit) => openPullsAt(graph, commit),
    requiresGate: (branch) => requiresGate(graph, branch),
    records: (options) => records(graph, options),
    runs: workflowRuns(api, graph),
  };
}
