import { Batch } from "../../batch.ts";
import type { Pull } from "../../model/pull.ts";
import { aliased, type Graph, isDenial, literal, newer, nodesOf, type Page, within } from "./graphql.ts";

export const RULES = `refUpdateRule { requiredApprovingReviewCount requiredStatusCheckContexts }
  ${newer("rules(first: 100) { nodes { type parameters { ... on RequiredStatusChecksParameters { requiredStatusChecks { context } } } } }")}`;
export interface RulesNode {
  /** Classic branch protection, as anyone may see it. */
  readonly refUpdateRule: {
    readonly requiredApprovingReviewCount: number | null;
    readonly requiredStatusCheckContexts: readonly (string | null)[] | null;
  } | null;
  readonly rules?: Page<{
    readonly type: string;
    readonly parameters: { readonly requiredStatusChecks?: readonly { readonly context: string }[] } | null;
  }> | null;
}

export const BRANCH = `name target { oid } ${RULES}
  associatedPullRequests(states: OPEN, first: 20) { nodes { isCrossRepository baseRefName } }`;
export interface BranchNode extends RulesNode {
  readonly name: string;
  readonly target: { readonly oid: string };
  /** Those that start from this branch. */
  readonly associatedPullRequests: Page<{ readonly isCrossRepository: boolean; readonly baseRefName: string }>;
}

type Tip = Pull["base"];

/** The usual names of branches that outlive their own pull requests, for repositories that protect none. */
const LONG_LIVED =
  /^(main|master|trunk|dev|develop|development|next|staging|stable|prod|production|releases?([/-]v?\d.*)?)$/i;

export const refField = (branch: string): string => `ref(qualifiedName: ${literal(`refs/heads/${branch}`)})`;

/** The names of the checks that a merge into the branch needs, in lower case. */
export function requiredChecks(branch: RulesNode | null): string[] {
  const byRuleset = nodesOf(branch?.rules).flatMap(({ parameters }) => parameters?.requiredStatusChecks ?? []);
  const names = [
    ...(branch?.refUpdateRule?.requiredStatusCheckContexts ?? []),
    ...byRuleset.map(({ context }) => context),
  ];
  return names.flatMap((name) => name?.toLowerCase() ?? []);
}

function isLongLived(branch: BranchNode): boolean {
  const reviewed =
    Boolean(branch.refUpdateRule?.requiredApprovingReviewCount) ||
    nodesOf(branch.rules).some(({ type }) => type === "PULL_REQUEST");
  return reviewed || requiredChecks(branch).length > 0 || LONG_LIVED.test(branch.name);
}

/** Finds the bottom of stacks, for pull requests that were read at one moment. */
export class Stacks {
  private readonly branches: Batch<BranchNode | null>;
  private readonly main: Tip;

  constructor(graph: Graph, main: Tip, known: readonly BranchNode[]) {
    this.main = main;
    this.branches = new Batch(50, async (names) => {
      const { repository } = await graph.ask<Record<string, BranchNode | null>>(
        aliased("b", names, (name) => `${refField(name)} { ${BRANCH} }`),
        {
          need: ["read a branch", "contents: read"],
          tolerate: (error) => isDenial(error) && within(error, "refUpdateRule", "rules"),
        },
      );
      return names.map((_, index) => repository[`b${index}`] ?? null);
    });
    for (const branch of known) this.branches.prime(branch.name, branch);
  }

  /** Undefined if this base is not itself waiting for review. */
  async trunkBelow(base: BranchNode): Promise<Tip | undefined> {
    const passed = new Set<string>();
    for (let branch: BranchNode | null = base; branch && !passed.has(branch.name); ) {
      passed.add(branch.name);
      const own: string[] = nodesOf(branch.associatedPullRequests)
        .filter((pull) => !pull.isCrossRepository)
        .map((pull) => pull.baseRefName);
      const [below] = own;
      if (below === undefined || branch.name === this.main.branch || isLongLived(branch))
        return branch === base ? undefined : { branch: branch.name, commit: branch.target.oid };
      branch = own.includes(this.main.branch) ? null : await this.branches.get(below);
    }
    // Also for a ring of branches, none of which anyone has reviewed.
    return this.main;
  }
}
