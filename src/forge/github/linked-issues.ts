import { Batch } from "../../batch.ts";
import type { LinkedIssue } from "../../model/facts.ts";
import type { Pull } from "../../model/pull.ts";
import { closedIssues } from "../closing.ts";
import type { Detail, Details } from "./details.ts";
import { aliased, type Graph, nodesOf, type Page } from "./graphql.ts";
import { READ_ISSUES } from "./lists.ts";

/** A text that claims to close more is a changelog. */
const MAX_ISSUES = 50;

interface LinksNode {
  readonly body: string;
  readonly repository: { readonly id: string };
  readonly detailIssues: Page<{ readonly number: number; readonly repository: { readonly id: string } }> | null;
  readonly detailCommits: Page<{ readonly commit: { readonly message: string } }>;
}

type IssueNode = { readonly number?: number; readonly closed: boolean; readonly labels: Page<{ name: string }> | null };

// GitHub's own list has the links made by hand, but none from commits, and none at all off the default branch.
const LINKS: Detail<LinksNode> = {
  fields: `body repository { id } detailIssues: closingIssuesReferences(first: 25) { nodes { number repository { id } } }
    detailCommits: commits(last: 100) { nodes { commit { message } } }`,
};

function numbersOf({ body, repository, detailIssues, detailCommits }: LinksNode): string[] {
  const linked = nodesOf(detailIssues).filter((issue) => issue.repository.id === repository.id);
  const written = closedIssues([body, ...nodesOf(detailCommits).map(({ commit }) => commit.message)]);
  return [...new Set([...linked.map(({ number }) => number), ...written])].slice(0, MAX_ISSUES).map(String);
}

export function linkedIssuesReader(graph: Graph, details: Details): (pull: Pull) => Promise<LinkedIssue[]> {
  const issues = new Batch<LinkedIssue | undefined>(100, async (numbers) => {
    const { repository } = await graph.ask<Record<string, IssueNode | null>>(
      aliased(
        "i",
        numbers,
        (number) =>
          `issueOrPullRequest(number: ${number}) { ... on Issue { number closed labels(first: 100) { nodes { name } } } }`,
      ),
      { need: READ_ISSUES, tolerate: ({ type }) => type === "NOT_FOUND" },
    );
    return numbers.map((_, index) => {
      const { number, closed, labels } = repository[`i${index}`] ?? {};
      return number ? { number, open: !closed, labels: nodesOf(labels).map(({ name }) => name) } : undefined;
    });
  });
  return async (pull) => {
    const { own, all } = await details.of(pull.number, LINKS);
    const wanted = numbersOf(own.node);
    // Those of the whole page go in the same request.
    if (!wanted.every((number) => issues.has(number))) await issues.all(all.flatMap(({ node }) => numbersOf(node)));
    return [...(await issues.all(wanted)).values()].filter((issue) => issue !== undefined);
  };
}
