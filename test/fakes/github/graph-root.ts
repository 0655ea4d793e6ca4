import { actor, commit, connection, missing, type Slice, team } from "./graph-parts.ts";
import { issue, pullRequest, ref } from "./graph-threads.ts";
import { type Hub, Refusal } from "./hub.ts";
import { checkMergeable } from "./rest-pulls.ts";

type Search = Slice & { query?: string };
type Numbered = { number: number };
type PullChoice = Slice & { states?: string[]; headRefName?: string; orderBy?: { field: string; direction: string } };

/** The cursor is a place in the order, so a page neither skips nor repeats when earlier ones have been closed. */
function pullRequests(hub: Hub, { states, headRefName, orderBy, after, ...slice }: PullChoice) {
  hub.need("pull-requests");
  const sign = orderBy?.direction === "DESC" ? -1 : 1;
  const byUpdate = orderBy?.field === "UPDATED_AT";
  const chosen = hub
    .pulls()
    .filter(
      ({ state, branch }) => (states?.includes(state.toUpperCase()) ?? true) && branch === (headRefName ?? branch),
    );
  const placed = chosen.map((pull) => ({
    pull,
    place: sign * (pull.number + (byUpdate ? Date.parse(pull.updatedAt) * 1000 : 0)),
  }));
  const rest = placed.filter(({ place }) => !after || place > Number(after)).sort((a, b) => a.place - b.place);
  const page = connection(rest, slice, ({ pull }) => pullRequest(hub, pull));
  const pageInfo = () => ({ ...page.pageInfo(), endCursor: rest.slice(0, slice.first).at(-1)?.place.toString() });
  return { ...page, pageInfo, totalCount: chosen.length };
}

function withAccess(hub: Hub, query = ""): string[] {
  // Anyone whom the world has not been told about has access too, but can be found only by name.
  const all = new Set([...hub.collaborators(), ...(query && hub.isCollaborator(query) ? [query] : [])]);
  return [...all].filter((login) => login.includes(query));
}

function collaborators(hub: Hub, { query, ...slice }: Search) {
  const { listed } = hub.settings;
  if (listed === "nobody") throw new Refusal(403, "You do not have permission to view repository collaborators.");
  const inTeams = listed === "direct" ? [...hub.data.teams.values()].flatMap(({ members }) => members) : [];
  const shown = withAccess(hub, query).filter((login) => !inTeams.includes(login));
  return connection(
    shown,
    slice,
    (login) => actor(hub, login),
    (login) => ({ permission: hub.person(login).access.toUpperCase() }),
  );
}

function repository(hub: Hub) {
  const threadOf = (number: number, kind: string, what: string) => {
    const thread = hub.data.threads.get(number);
    if (!thread?.kind.match(kind)) return missing(`${what} with the number of ${number}`);
    if (thread.kind === "pull") return pullRequest(hub, hub.pull(number));
    hub.need("issues");
    return issue(hub, thread);
  };
  return {
    id: "repository",
    nameWithOwner: hub.repository,
    defaultBranchRef: () => ref(hub, hub.defaultBranch),
    ref: ({ qualifiedName }: { qualifiedName: string }) => ref(hub, qualifiedName.replace("refs/heads/", "")),
    object: ({ oid }: { oid: string }) => {
      hub.need("contents");
      return hub.git.resolve(oid) && commit(hub, oid);
    },
    pullRequest: ({ number }: Numbered) => threadOf(number, "pull", "a PullRequest"),
    issue: ({ number }: Numbered) => threadOf(number, "issue", "an Issue"),
    issueOrPullRequest: ({ number }: Numbered) => threadOf(number, "", "an issue or pull request"),
    pullRequests: (choice: PullChoice) => pullRequests(hub, choice),
    collaborators: (search: Search) => collaborators(hub, search),
    assignableUsers: ({ query, ...slice }: Search) =>
      connection(withAccess(hub, query), slice, (login) => actor(hub, login)),
  };
}

export function root(hub: Hub) {
  const teamsOf = (login: string) =>
    [...hub.data.teams.keys()].filter((name) => name.startsWith(`${login.toLowerCase()}/`));
  return {
    viewer: { login: hub.self },
    repository: ({ owner, name }: Record<string, string>) =>
      `${owner}/${name}`.toLowerCase() === hub.repository.toLowerCase()
        ? repository(hub)
        : missing(`a Repository with the name '${owner}/${name}'`),
    user: ({ login }: { login: string }) =>
      (!hub.person(login).bot && actor(hub, login)) || missing(`a User with the login of '${login}'`),
    organization: ({ login }: { login: string }) => {
      if (login !== hub.owner && teamsOf(login).length === 0) missing(`an Organization with the login of '${login}'`);
      return {
        teams: (slice: Slice) => connection(hub.may("members") ? teamsOf(login) : [], slice, (name) => team(hub, name)),
        team: ({ slug }: { slug: string }) => team(hub, `${login}/${slug}`),
      };
    },
    // An address that a test states outright is taken to be on the profile.
    search: ({ query, ...slice }: Slice & { query: string }) => {
      const profiles = [...hub.data.people].map(([login, { emails }]) => ({
        __typename: "User",
        login,
        email: emails?.[0],
      }));
      return connection(
        profiles.filter(({ email }) => email && query.includes(email)),
        slice,
        (profile) => profile,
      );
    },
    enqueuePullRequest: ({ input }: { input: { pullRequestId: string; expectedHeadOid?: string } }) => {
      const pull = hub.pull(Number(input.pullRequestId.replace("thread-", "")));
      checkMergeable(hub, pull, input.expectedHeadOid);
      if (!hub.rules(pull.base).queue || hub.queue.includes(pull.number))
        throw new Refusal(422, "Pull request cannot be added to the queue");
      hub.queue.push(pull.number);
      return {};
    },
  };
}
