import { Batch } from "../../batch.ts";
import type { Team } from "../../model/facts.ts";
import { isTeam, keyOf } from "../../model/names.ts";
import type { Directory } from "../forge.ts";
import { type Api, except } from "./api.ts";
import { aliased, type Graph, isDenial, literal, MORE, nodesOf, type Page } from "./graphql.ts";
import { accessOf } from "./people.ts";
import type { Need } from "./refusals.ts";

const NEED: Need = ["read teams", "metadata: read"];
const UNREADABLE: Team = { access: "unknown" };

type Members = Page<{ readonly login: string }>;
interface TeamNode {
  readonly members?: Members;
  readonly repositories: {
    readonly pageInfo: { readonly hasNextPage: boolean };
    readonly edges: readonly ({
      readonly permission: string;
      readonly node: { readonly nameWithOwner: string };
    } | null)[];
  };
}
type OrganizationNode = { readonly teams: { readonly totalCount: number }; readonly team: TeamNode | null } | null;

/** Those of child teams are included. */
const membersField = (after = ""): string =>
  `members(first: 100, membership: ALL ${after}) { ${MORE} nodes { login } }`;

function teamField(name: string, fields: string): string {
  const [organization, ...slug] = name.split("/");
  return `organization(login: ${literal(organization)}) { teams { totalCount } team(slug: ${literal(slug.join("/"))}) { ${fields} } }`;
}

async function allMembers(graph: Graph, name: string, first: Members): Promise<string[] | undefined> {
  const logins: string[] = [];
  for (let page: Members | undefined = first; page && !page.nodes.includes(null); ) {
    logins.push(...nodesOf(page).map(({ login }) => keyOf(login)));
    if (!page.pageInfo?.hasNextPage) return logins;
    const beside: string = teamField(name, membersField(`after: ${literal(page.pageInfo.endCursor)}`));
    page = (await graph.ask<unknown, { organization: OrganizationNode }>("id", { need: NEED, beside })).organization
      ?.team?.members;
  }
  return undefined;
}

async function readTeams(api: Api, graph: Graph, names: readonly string[], withMembers: boolean): Promise<Team[]> {
  const fields = `${withMembers ? membersField() : ""}
    repositories(query: ${literal(api.repo)}, first: 100) { pageInfo { hasNextPage } edges { permission node { nameWithOwner } } }`;
  const answer = await graph
    .ask<{ nameWithOwner: string }, Record<`t${number}`, OrganizationNode>>("nameWithOwner", {
      need: NEED,
      beside: aliased("t", names, (name) => teamField(name, fields)),
      tolerate: isDenial,
    })
    .catch(except(403));
  return Promise.all(
    names.map(async (name, index): Promise<Team> => {
      const organization = answer?.[`t${index}`];
      if (!organization?.team) {
        // To a token that sees no team at all, a hidden team looks just like a missing one.
        const errors = answer?.errors.filter(({ path }) => path?.[0] === `t${index}`) ?? [];
        const missing =
          errors.every(({ type }) => type === "NOT_FOUND") && (errors.length > 0 || organization?.teams.totalCount);
        return missing ? { access: "none", exists: false } : UNREADABLE;
      }
      const { members, repositories } = organization.team;
      const edge = repositories.edges.find((each) => each?.node.nameWithOwner === answer?.repository.nameWithOwner);
      const access = edge ? accessOf(edge.permission) : repositories.pageInfo.hasNextPage ? "unknown" : "none";
      return { access, exists: true, members: members && (await allMembers(graph, name, members)) };
    }),
  );
}

export function teamsReader(api: Api, graph: Graph): Directory["teams"] {
  const full = new Batch(50, (names) => readTeams(api, graph, names, true));
  const bare = new Batch(50, (names) => readTeams(api, graph, names, false));
  return async (names, { members }) => {
    const teams = names.filter(isTeam).map(keyOf);
    return new Map(
      await Promise.all(
        teams.map(async (name) => [name, await (members || full.has(name) ? full : bare).get(name)] as const),
      ),
    );
  };
}
