import { InputError } from "../../model/errors.ts";
import { isBotLogin, isTeam, keyOf } from "../../model/names.ts";
import type { Pull } from "../../model/pull.ts";
import { once, untilSuccess } from "../../once.ts";
import type { Connection } from "../connect.ts";
import type { Forge, Remote } from "../forge.ts";
import { USUAL_CAPABILITIES } from "../offline.ts";
import { Api } from "./api.ts";
import { MOVED, readChange } from "./change.ts";
import { Details } from "./details.ts";
import { Files } from "./files.ts";
import { Graph, nodesOf } from "./graphql.ts";
import { linkedIssuesReader } from "./linked-issues.ts";
import { READ_PULLS } from "./lists.ts";
import { loginsReader } from "./logins.ts";
import { askedName, loginOf, type PullNode } from "./nodes.ts";
import { LATEST_FIRST, pullPages, readPastReviews, readRecentRequests, readWorkload } from "./past.ts";
import { People } from "./people.ts";
import { perform } from "./perform.ts";
import { Pulls } from "./pulls.ts";
import { readReadiness } from "./readiness.ts";
import { teamsReader } from "./teams.ts";

function remoteOf({ address, token }: Connection): Remote {
  return {
    url: `${address.serverUrl}/${address.repository}.git`,
    authorization: `Basic ${Buffer.from(`x-access-token:${token}`).toString("base64")}`,
    pullRef: (number) => `refs/pull/${number}/head`,
  };
}

function peopleOn({ author, reviews, timelineItems, suggestedReviewers }: PullNode): string[] {
  const names = [
    ...[author, ...nodesOf(reviews).map((review) => review.author)].map(loginOf),
    ...nodesOf(timelineItems).flatMap((event) => askedName(event) ?? []),
    ...suggestedReviewers.flatMap((each) => each?.reviewer.login ?? []),
  ];
  return names.filter((name) => !isTeam(name) && !isBotLogin(name)).map(keyOf);
}

/** For github.com, GitHub Enterprise Cloud with data residency, and GitHub Enterprise Server. */
export function connectGitHub(connection: Connection): Forge {
  const {
    address: { repository },
    env,
  } = connection;
  if (repository.split("/").length !== 2)
    throw new InputError(`"${repository}" is not a repository on GitHub; write it as owner/name.`);
  const api = new Api(connection);
  const graph = new Graph(api);
  const files = new Files(api, graph);
  const details = new Details(graph);
  const pulls = new Pulls(api, graph, files, details);
  const people = new People(api, graph, () => details.current().flatMap(peopleOn));

  /** A policy is about to be read, so what nearly every one needs sets out now, beside the first request. */
  const lookAhead = (paths: readonly string[], branch = "HEAD"): void => {
    if (paths.length === 0) return;
    files.expect(branch);
    people.survey().catch(() => {});
  };

  const headOf: Forge["headOf"] = async (number) => {
    type Head = { pullRequest: Pick<PullNode, "headRefOid" | "baseRefName"> };
    const { pullRequest } = (
      await graph.ask<Head>(`pullRequest(number: ${number}) { headRefOid baseRefName }`, { need: READ_PULLS })
    ).repository;
    return { commit: pullRequest.headRefOid, baseBranch: pullRequest.baseRefName };
  };

  const change: Forge["change"] = async ({ number, head, base }: Pull) => {
    const isSame = (commit?: string, branch?: string): boolean => commit === head.commit && branch === base.branch;
    if (!details.node(number)) await pulls.pull(number, []);
    const node = details.node(number);
    if (!node || !isSame(node.headRefOid, node.baseRefName)) return MOVED;
    return readChange(api, node, () => headOf(number).then(({ commit, baseBranch }) => isSame(commit, baseBranch)));
  };

  return {
    kind: "github",
    repository,
    remote: remoteOf(connection),
    capabilities: async () => USUAL_CAPABILITIES.github,
    pull(number, paths = []) {
      lookAhead(paths, env.GITHUB_BASE_REF || undefined);
      return pulls.pull(number, paths);
    },
    issue(number, paths = []) {
      lookAhead(paths);
      return pulls.issue(number, paths);
    },
    openPulls(paths = []) {
      lookAhead(paths);
      return pulls.open(paths);
    },
    async latestOpen() {
      for await (const [latest] of pullPages<{ number: number }>(
        graph,
        `states: OPEN, first: 1, ${LATEST_FIRST}`,
        "number",
      ))
        return latest?.number;
      return undefined;
    },
    defaultBranch: () => pulls.defaultBranch(),
    change,
    headOf,
    files: (commit) => files.of(commit),
    linkedIssues: linkedIssuesReader(graph, details),
    readiness: (pull) => readReadiness(graph, details, pull, env),
    people: (logins, options) => people.lookUp(logins, options),
    teams: teamsReader(api, graph),
    logins: loginsReader(graph),
    workload: untilSuccess(() => readWorkload(graph)),
    recentRequests: untilSuccess(() => readRecentRequests(graph)),
    pastReviews: (options) => readPastReviews(graph, options),
    perform: (subject, action) => perform(api, graph, subject, action).finally(() => details.forget(subject.number)),
    extras: once(async () => (await import("./extras.ts")).extrasOf(api, graph)),
  };
}
