import { type Graph, nodesOf, type Page } from "./graphql.ts";
import { type IssueNode, isHarmless, LISTS } from "./nodes.ts";
import type { Need } from "./refusals.ts";

const MAX_PAGES = 30;

export const READ_PULLS: Need = ["read pull requests", "pull-requests: read"];
export const READ_ISSUES: Need = ["read issues", "issues: read"];

type Lists = Record<string, Page<unknown> | null | undefined>;

/** Follows each list of a pull request or issue to its end, side by side. `cut` says that one could not be. */
export async function withWholeLists<Node extends IssueNode>(
  graph: Graph,
  kind: keyof typeof LISTS,
  node: Node,
): Promise<{ node: Node; cut: boolean }> {
  let cut = false;
  const question = { need: kind === "issue" ? READ_ISSUES : READ_PULLS, tolerate: isHarmless };
  const lists = Object.entries(LISTS[kind]).map(async ([name, field]) => {
    const first = node[name as "comments"] as Page<unknown> | null;
    if (!first || first.nodes.includes(null)) cut = true;
    if (!first?.pageInfo?.hasNextPage) return [name, first];
    const pages = [nodesOf(first)];
    const further = graph.pages<Record<string, Lists>, unknown>(
      (after) => `${kind}(number: ${node.number}) { ${field(after)} }`,
      (repository) => repository[kind]?.[name],
      question,
      first.pageInfo.endCursor,
    );
    for await (const page of further) {
      if (pages.push(page) <= MAX_PAGES) continue;
      cut = true;
      break;
    }
    return [name, { nodes: pages.flat() }];
  });
  return { node: { ...node, ...Object.fromEntries(await Promise.all(lists)) }, cut };
}
