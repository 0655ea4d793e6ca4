import type { Environment } from "../../environment.ts";
import type { Readiness } from "../../model/facts.ts";
import { STATUS_CONTEXT } from "../../model/markers.ts";
import type { Pull } from "../../model/pull.ts";
import { listed } from "../../render/words.ts";
import { RULES, type RulesNode, requiredChecks } from "./branches.ts";
import type { Detail, Details } from "./details.ts";
import { type Graph, isDenial, literal, MORE, newer, nodesOf, type Page, within } from "./graphql.ts";

/** A commit status, or a check run. */
interface CheckNode {
  readonly context?: string;
  readonly state?: string;
  readonly name?: string;
  readonly conclusion?: string | null;
  readonly detailsUrl?: string | null;
  readonly checkSuite?: {
    readonly workflowRun: {
      readonly createdAt: string;
      readonly workflow: { readonly id: string; readonly name: string };
    } | null;
  };
}
type Rollup = { readonly statusCheckRollup: { readonly contexts: Page<CheckNode> } | null };

interface StateNode {
  readonly state: string;
  readonly isDraft: boolean;
  readonly headRefOid: string;
  readonly detailMergeable: string;
  readonly detailMergeState: string;
  readonly detailDecision: string | null;
  readonly isInMergeQueue?: boolean;
  readonly isMergeQueueEnabled?: boolean;
  readonly detailRules: RulesNode | null;
  readonly detailChecks: Page<{ readonly commit: Rollup & { readonly oid: string } }>;
}

interface Check {
  readonly name: string;
  readonly state: "passed" | "running" | "failed";
}

const rollup = (after: string): string => `statusCheckRollup { contexts(first: 100 ${after}) { ${MORE} nodes {
  ... on StatusContext { context state }
  ... on CheckRun { name conclusion detailsUrl checkSuite { workflowRun { createdAt workflow { id name } } } } } } }`;

const STATE: Detail<StateNode> = {
  fields: `state isDraft headRefOid detailMergeable: mergeable detailMergeState: mergeStateStatus detailDecision: reviewDecision
    ${newer("isInMergeQueue")} ${newer("isMergeQueueEnabled")} detailRules: baseRef { ${RULES} }
    detailChecks: commits(last: 1) { nodes { commit { oid ${rollup("")} } } }`,
  unsettled: (node) =>
    node.state === "OPEN" && !node.isDraft && [node.detailMergeable, node.detailMergeState].includes("UNKNOWN"),
};

function checkOf({ context, state, name, conclusion }: CheckNode): Check {
  const result = state ?? conclusion ?? "PENDING";
  const passed = ["SUCCESS", "NEUTRAL", "SKIPPED"].includes(result);
  return {
    name: context ?? name ?? "",
    state: passed ? "passed" : ["PENDING", "EXPECTED"].includes(result) ? "running" : "failed",
  };
}

/** A job of an earlier run stays on the commit beside the same job of a later one. */
function withoutOvertaken(checks: readonly CheckNode[]): CheckNode[] {
  return checks.filter(({ name, conclusion, checkSuite }) => {
    const run = checkSuite?.workflowRun;
    return !checks.some((other) => {
      const later = other.checkSuite?.workflowRun;
      if (!run || other.conclusion === "SKIPPED" || other.name !== name || later?.workflow.id !== run.workflow.id)
        return false;
      // Events of one second start runs of one second, and a concurrency group cancels all but one of those that wait.
      const displaced = conclusion === "CANCELLED" && other.conclusion !== "CANCELLED";
      return later.createdAt > run.createdAt || (displaced && later.createdAt === run.createdAt);
    });
  });
}

/** usher's status and job, in this run and others. Other jobs of the same workflow are somebody else's checks. */
function ownChecks(
  checks: readonly CheckNode[],
  { GITHUB_RUN_ID: run, GITHUB_JOB: job, GITHUB_WORKFLOW: workflow }: Environment,
): CheckNode[] {
  const running = checks.filter((check) => run && !check.conclusion && check.detailsUrl?.includes(`/runs/${run}/`));
  // A job's check bears its id unless it was given a name. If only one job of this run is running, it is this one.
  const self = running.length === 1 ? running[0] : running.find(({ name }) => name === job);
  return checks.filter(
    (check) =>
      check === self ||
      check.context?.toLowerCase() === STATUS_CONTEXT ||
      (workflow && check.name === (self?.name ?? job) && check.checkSuite?.workflowRun?.workflow.name === workflow),
  );
}

function obstacle(node: StateNode, all: readonly CheckNode[], env: Environment): string | undefined {
  const own = ownChecks(all, env);
  const others = withoutOvertaken(all.filter((check) => !own.includes(check))).map(checkOf);
  const names = (state: Check["state"]): string[] =>
    others.filter((check) => check.state === state).map(({ name }) => name);
  if (node.isInMergeQueue) return "it is already in the merge queue";
  if (node.detailMergeable === "CONFLICTING" || node.detailMergeState === "DIRTY")
    return "it has conflicts with its base branch";
  if (names("failed").length > 0) return `${listed(names("failed"), 3)} failed`;
  if (names("running").length > 0) return `${listed(names("running"), 3)} has not finished`;
  if (node.detailDecision && node.detailDecision !== "APPROVED")
    return "the branch's rules want another approving review";
  if (STATE.unsettled?.(node)) return "GitHub has not yet worked out whether it can be merged";
  if (node.detailMergeState === "BEHIND" && !node.isMergeQueueEnabled) return "it is behind its base branch";
  if (node.detailMergeState !== "BLOCKED") return undefined;

  // An administrator's token could merge past the rules, so a block is excused only where usher is shown to be a cause.
  const passed = all
    .map(checkOf)
    .filter(({ state }) => state === "passed")
    .map(({ name }) => name.toLowerCase());
  const unmet = requiredChecks(node.detailRules).filter((name) => !passed.includes(name));
  const ours = [STATUS_CONTEXT, ...own.map((check) => checkOf(check).name.toLowerCase())];
  const theirs = unmet.filter((name) => !ours.includes(name));
  if (theirs.length > 0) return `${listed(theirs, 3)} has not started`;
  return unmet.length > 0 ? undefined : "the branch's rules block it";
}

async function allChecks(graph: Graph, commit: string, first: Page<CheckNode> | undefined): Promise<CheckNode[]> {
  const checks = nodesOf(first);
  if (!first?.pageInfo?.hasNextPage) return checks;
  const pages = graph.pages<{ object: Rollup | null }, CheckNode>(
    (after) => `object(oid: ${literal(commit)}) { ... on Commit { ${rollup(after)} } }`,
    ({ object }) => object?.statusCheckRollup?.contexts,
    { need: ["read checks", "checks: read"], tolerate: (error) => within(error, "workflowRun") },
    first.pageInfo.endCursor,
  );
  for await (const page of pages) checks.push(...page);
  return checks;
}

export async function readReadiness(graph: Graph, details: Details, pull: Pull, env: Environment): Promise<Readiness> {
  const { node, errors } = (await details.of(pull.number, STATE)).own;
  const [tip] = nodesOf(node.detailChecks);
  const gaps = errors.filter((error) => !within(error, "workflowRun", "detailRules"));
  const reason = async (): Promise<string | undefined> => {
    if (node.state !== "OPEN") return "it is not open";
    if (node.isDraft) return "it is a draft";
    if (gaps.some(isDenial))
      return "the token may not read its checks, which takes the permissions `checks: read` and `statuses: read`";
    if (gaps.length > 0) return "GitHub failed to give its checks";
    if (node.headRefOid !== pull.head.commit || tip?.commit.oid !== pull.head.commit)
      return "it changed after it was judged";
    return obstacle(node, await allChecks(graph, pull.head.commit, tip.commit.statusCheckRollup?.contexts), env);
  };
  const found = await reason();
  return found === undefined ? { ready: true } : { ready: false, reason: found };
}
