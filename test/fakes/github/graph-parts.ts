// Resolvers are plain objects. A field that is a function is called with its arguments, and only if it is asked for.

import { ancestry } from "../git-graph.ts";
import { type Entry, FOLDER } from "../git-store.ts";
import type { FakeCheck } from "../types.ts";
import { type Hub, Refusal } from "./hub.ts";
import { typeOf } from "./rest-repository.ts";

const MAX_TEXT = 512_000;

export interface Slice {
  first?: number;
  last?: number;
  after?: string;
}

/** As on GitHub, anything but the count needs `first` or `last`, of at most 100. */
export function connection<Item>(
  items: Item[],
  { first, last, after }: Slice,
  shape: (item: Item) => unknown,
  edge = (_: Item) => ({}),
) {
  const start = last === undefined ? Number(after ?? 0) : Math.max(items.length - last, 0);
  const size = first ?? last;
  const page = () => {
    if (size === undefined || size > 100) throw new Error("A connection needs a `first` or `last` of at most 100.");
    return items.slice(start, start + size);
  };
  return {
    totalCount: items.length,
    pageInfo: () => ({ hasNextPage: start + page().length < items.length, endCursor: String(start + page().length) }),
    nodes: () => page().map(shape),
    edges: () => page().map((item) => ({ node: shape(item), ...edge(item) })),
  };
}

export function missing(what: string): never {
  throw new Refusal(404, `Could not resolve to ${what}.`);
}

export function actor(hub: Hub, login: string) {
  if (login.endsWith("[bot]")) return { __typename: "Bot", login: login.slice(0, -5) };
  const { exists, busy } = hub.person(login);
  return exists
    ? { __typename: "User", login, email: "", status: busy ? { indicatesLimitedAvailability: true } : null }
    : null;
}

export function team(hub: Hub, name: string) {
  const found = hub.team(name);
  if (!found || !hub.may("members")) return null;
  // A member that is itself `org/slug` is a child team.
  const members = (of: string): string[] =>
    hub.team(of)!.members.flatMap((member) => (member.includes("/") ? members(member) : member));
  return {
    __typename: "Team",
    combinedSlug: name,
    members: (slice: Slice) => connection([...new Set(members(name))], slice, (login) => ({ login })),
    repositories: (slice: Slice) =>
      connection(
        found.access === "none" ? [] : [hub.repository],
        slice,
        (nameWithOwner) => ({ nameWithOwner }),
        () => ({ permission: found.access.toUpperCase() }),
      ),
  };
}

function treeEntry(hub: Hub, entry: Entry) {
  const blob = () => {
    const bytes = hub.git.read(entry.oid);
    return {
      __typename: "Blob",
      byteSize: bytes.length,
      text: bytes.includes(0) ? null : bytes.toString("utf8", 0, MAX_TEXT),
    };
  };
  const object = entry.mode === FOLDER ? { __typename: "Tree" } : typeOf(entry) === "blob" ? blob : null;
  return { mode: Number.parseInt(entry.mode, 8), oid: entry.oid, type: typeOf(entry), object };
}

function checkRun(hub: Hub, { name, state, run: id }: FakeCheck) {
  const run = hub.runs.find((each) => each.id === id);
  const workflowRun = () => {
    hub.need("actions");
    return run && { createdAt: run.at, workflow: { id: run.workflow, name: run.workflow } };
  };
  const conclusion = state === "running" ? null : state.toUpperCase();
  return {
    __typename: "CheckRun",
    name,
    conclusion,
    detailsUrl: `${hub.url}/${hub.repository}/actions/runs/${id}/job/1`,
    checkSuite: { workflowRun },
  };
}

export function commit(hub: Hub, oid: string): object {
  const { tree, parents, author, message } = hub.git.commit(oid);
  const statuses = () => {
    hub.need("statuses");
    return hub
      .statusesOf(oid)
      .map((status) => ({ __typename: "StatusContext", ...status, state: status.state.toUpperCase() }));
  };
  return {
    ...{ __typename: "Commit", oid, message, tree: { oid: tree } },
    author: () => {
      const login = hub.loginOf(author.email);
      return { ...author, user: login && { login } };
    },
    parents: (slice: Slice) => connection(parents, slice, (parent) => commit(hub, parent)),
    history: ({ author: by, ...slice }: Slice & { author?: { emails: string[] } }) => {
      const all = [...ancestry(hub.git, oid)]
        .reverse()
        .filter((each) => by?.emails.includes(hub.git.commit(each).author.email) ?? true);
      return connection(all, slice, (each) => commit(hub, each));
    },
    file: ({ path }: { path: string }) =>
      treeEntry(hub, hub.git.entry(oid, path) ?? missing(`a file for path '${path}'`)),
    status: () =>
      statuses().length === 0
        ? null
        : { context: ({ name }: { name: string }) => statuses().find(({ context }) => context === name) },
    statusCheckRollup: () => {
      hub.need("checks");
      const all = [...statuses(), ...hub.checksOf(oid).map((check) => checkRun(hub, check))];
      return all.length === 0 ? null : { contexts: (slice: Slice) => connection(all, slice, (each) => each) };
    },
  };
}
