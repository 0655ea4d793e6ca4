// GitHub moves an approval's commit along with a rebase or a merge of the base, so that field alone proves nothing.
// What was seen is worked out from the server's own times. Commit dates are never used: their author sets them.
import { readMarker } from "../../model/markers.ts";
import type { Review } from "../../model/pull.ts";
import { once } from "../../once.ts";
import { type Api, except } from "./api.ts";
import { type Graph, literal, nodesOf, type Page } from "./graphql.ts";
import type { EventNode, PullNode, ReviewNode } from "./nodes.ts";

const MAX_ACTIVITY_PAGES = 5;
const MAX_MERGES = 20;

interface Push {
  readonly before: string;
  readonly after: string;
  readonly timestamp: string;
}

/** Times have whole seconds, so an event in the review's own second may lie on either side of it. */
const since = (at: string, time: string): number => Date.parse(time) - Date.parse(at);

/** By the branch's log of pushes, oldest first. Undefined if that does not cover the review. */
function byPushes(pushes: readonly Push[], commit: string, at: string, forcedLater: boolean): string[] | undefined {
  const later = pushes.filter(({ timestamp }) => since(at, timestamp) >= 0);
  const earlier = pushes.filter((push) => !later.includes(push));
  if (!later.some(({ after }) => after === commit))
    return !forcedLater && earlier.some(({ after }) => after === commit) ? [commit] : undefined;
  const head = earlier.at(-1)?.after;
  if (head === undefined || head !== later[0]?.before || /^0+$/.test(head)) return undefined;
  return [head, ...later.filter(({ timestamp }) => since(at, timestamp) === 0).map(({ after }) => after)];
}

/** What the reviewers of one pull request saw. It asks GitHub only about an approval that may have been moved. */
export class Witness {
  private readonly api: Api;
  private readonly graph: Graph;
  private readonly pull: PullNode;
  private readonly pushes = once(() => this.readPushes().catch(except(403, 404, 410, 422, 451)));

  constructor(api: Api, graph: Graph, pull: PullNode) {
    this.api = api;
    this.graph = graph;
    this.pull = pull;
  }

  /** `stands`: it is its author's last verdict. An overtaken one is not worth a request. */
  async seenBy(review: Omit<Review, "seen">, node: ReviewNode, stands: boolean): Promise<string[]> {
    if (this.after(review.at, "BaseRefChangedEvent").length > 0) return [];
    const commits = [...new Set(await this.commitsOf(review, node, stands))];
    // The head is taken on trust, but a rewritten base can bring commits into its diff that were not there before.
    const rewritten = this.after(review.at, "BaseRefForcePushedEvent").length > 0;
    return rewritten && commits.includes(this.pull.headRefOid) ? [] : commits;
  }

  private after(at: string, type: string): EventNode[] {
    return nodesOf(this.pull.timelineItems).filter(
      (event) => event.__typename === type && since(at, event.createdAt) >= 0,
    );
  }

  private async commitsOf(review: Omit<Review, "seen">, { commit }: ReviewNode, stands: boolean): Promise<string[]> {
    const stated = review.own ? readMarker("approval", review.body)?.commit : undefined;
    if (stated) return [stated];
    if (!commit) return [];
    const forced = this.after(review.at, "HeadRefForcePushedEvent");
    const movedTo = forced.some(({ afterCommit }) => !afterCommit || afterCommit.oid === commit.oid);
    const approval = review.state === "approved" || review.wasApproval;
    if (!approval || !(movedTo || commit.parents.totalCount > 1)) return [commit.oid];
    if (!stands) return [];
    return (
      byPushes((await this.pushes()) ?? [], commit.oid, review.at, movedTo) ??
      this.byTimeline(forced, commit.oid, review.at)
    );
  }

  /** With no log of plain pushes, any merge commit may have come after the review. */
  private async byTimeline(forced: readonly EventNode[], commit: string, at: string): Promise<string[]> {
    const chain = await this.throughMerges(commit);
    if (!forced.some(({ afterCommit }) => !afterCommit || chain.includes(afterCommit.oid))) return chain;
    const doubtful = forced.filter(
      ({ createdAt }, index) => index === 0 || since(at, forced[index - 1]?.createdAt ?? createdAt) === 0,
    );
    const heads = doubtful.map(({ beforeCommit }) => beforeCommit?.oid);
    const chains = await Promise.all(heads.map((head) => (head ? this.throughMerges(head) : [])));
    if (chains.some((each) => each.length === 0)) return [];
    return [...chains.flat(), ...(forced.every(({ createdAt }) => since(at, createdAt) === 0) ? chain : [])];
  }

  /** A commit, and its first parents down to the first that is no merge. Empty if they cannot be read. */
  private async throughMerges(commit: string): Promise<string[]> {
    const chain = [commit];
    while (chain.length <= MAX_MERGES) {
      const { repository } = await this.graph.ask<{ object: { parents: Page<{ oid: string }> } | null }>(
        `object(oid: ${literal(chain.at(-1))}) { ... on Commit { parents(first: 2) { nodes { oid } } } }`,
        { need: ["read a commit", "contents: read"] },
      );
      if (!repository.object) break;
      const [first, second] = nodesOf(repository.object.parents);
      if (!first || !second) return chain;
      chain.push(first.oid);
    }
    return [];
  }

  private async readPushes(): Promise<Push[]> {
    const { headRepository, headRefName } = this.pull;
    const [owner, repo] = headRepository?.nameWithOwner.split("/") ?? [];
    if (!repo) return [];
    const pages: Push[][] = [];
    const where = { owner, repo, ref: `refs/heads/${headRefName}` };
    for await (const page of this.api.pages<Push[]>("GET /activity", where, [
      "read a branch's pushes",
      "contents: read",
    ]))
      if (pages.push(page) === MAX_ACTIVITY_PAGES) break;
    return pages.flat().reverse();
  }
}
