import { Batch } from "../../batch.ts";
import type { Person } from "../../model/facts.ts";
import { isBotLogin, keyOf } from "../../model/names.ts";
import { untilSuccess } from "../../once.ts";
import { type Api, except, hasStatus } from "./api.ts";
import { aliased, type Graph, isDenial, literal, type Page, within } from "./graphql.ts";
import type { Need } from "./refusals.ts";

const NEED: Need = ["see who has access", "metadata: read"];
const STATUS = "status { indicatesLimitedAvailability expiresAt }";

interface UserNode {
  readonly login: string;
  readonly status?: { readonly indicatesLimitedAvailability: boolean; readonly expiresAt: string | null } | null;
}
type Collaborators = {
  readonly edges: readonly ({ readonly permission: string; readonly node: UserNode } | null)[];
} | null;

type Users = Record<`u${number}`, UserNode | null>;
type Searches = Record<`c${number}`, Collaborators> & Record<`a${number}`, Page<UserNode> | null>;

/** Roles below write, whatever they are called, can only read. */
export function accessOf(permission: string): Person["access"] {
  const role = permission.toLowerCase();
  return role === "admin" || role === "none" ? role : role === "write" || role === "maintain" ? "write" : "read";
}

function isBusy(user: UserNode | null | undefined): boolean {
  const { indicatesLimitedAvailability = false, expiresAt } = user?.status ?? {};
  return indicatesLimitedAvailability && !(expiresAt && Date.parse(expiresAt) < Date.now());
}

/** Who has which access, and who is busy. */
export class People {
  private readonly api: Api;
  private readonly graph: Graph;
  private readonly nearby: () => readonly string[];
  private readonly access = new Batch(100, (logins) => this.readAccess(logins));
  private readonly busy = new Batch(100, (logins) => this.readBusy(logins));

  /** `nearby` are those who will probably be asked about next. They ride along when a request is needed anyway. */
  constructor(api: Api, graph: Graph, nearby: () => readonly string[]) {
    this.api = api;
    this.graph = graph;
    this.nearby = nearby;
  }

  /** Learns the first hundred collaborators, which in most repositories is everyone. False if the token may not list them. */
  readonly survey = untilSuccess(async (): Promise<boolean> => {
    const answer = await this.graph
      .ask<{ collaborators: Collaborators }>(
        `collaborators(first: 100) { edges { permission node { login ${STATUS} } } }`,
        { need: NEED, tolerate: isDenial },
      )
      .catch(except(403));
    for (const edge of answer?.repository.collaborators?.edges ?? []) {
      if (!edge) continue;
      this.access.prime(keyOf(edge.node.login), { access: accessOf(edge.permission), exists: true });
      this.busy.prime(keyOf(edge.node.login), isBusy(edge.node));
    }
    return Boolean(answer?.repository.collaborators);
  });

  async lookUp(logins: readonly string[], { busy }: { busy: boolean }): Promise<Map<string, Person>> {
    const keys = logins.map(keyOf);
    if (keys.length === 0) return new Map();
    const listable = await this.survey();
    const withNearby = (batch: Batch<unknown>): string[] =>
      keys.every((key) => batch.has(key)) ? keys : [...keys, ...this.nearby()];
    const [people, busyOnes] = await Promise.all([
      this.access.all(listable ? withNearby(this.access) : keys),
      busy && !listable ? this.busy.all(withNearby(this.busy)) : undefined,
    ]);
    const statuses = busyOnes ?? (busy ? await this.busy.all(keys) : undefined);
    return new Map(
      keys.map((key) => [
        key,
        {
          access: "unknown",
          ...people.get(key),
          ...(isBotLogin(key) && { bot: true }),
          ...(busy && { busy: statuses?.get(key) }),
        },
      ]),
    );
  }

  private async readAccess(logins: readonly string[]): Promise<Person[]> {
    if (!(await this.survey())) return Promise.all(logins.map((login) => this.readPermission(login)));
    const fields = [
      aliased(
        "c",
        logins,
        (login) => `collaborators(query: ${literal(login)}, first: 100) { edges { permission node { login } } }`,
      ),
      aliased("a", logins, (login) => `assignableUsers(query: ${literal(login)}, first: 100) { nodes { login } }`),
    ];
    const answer = await this.graph.ask<Searches, Users>(fields.join(" "), {
      need: NEED,
      beside: userFields(logins),
      tolerate: isDenial,
    });
    return Promise.all(
      logins.map((login, index) => {
        const user = answer[`u${index}`];
        this.busy.prime(login, isBusy(user));
        const isThem = (other?: UserNode | null): boolean => other?.login.toLowerCase() === login;
        const edge = answer.repository[`c${index}`]?.edges.find((each) => isThem(each?.node));
        if (edge) return { access: accessOf(edge.permission), exists: true };
        // A token may not see who has access through a team, but every writer can be assigned. The search also finds
        // longer names, so a full page without this one proves nothing.
        const assignable = answer.repository[`a${index}`]?.nodes;
        if (!assignable || assignable.length === 100 || assignable.some(isThem)) return this.readPermission(login);
        const absent = answer.errors.some((error) => error.type === "NOT_FOUND" && within(error, `u${index}`));
        return { access: "none", exists: !absent } as const;
      }),
    );
  }

  private async readPermission(login: string): Promise<Person> {
    try {
      const { permission } = await this.api.rest<{ permission: string }>(
        "GET /collaborators/{login}/permission",
        { login },
        NEED,
      );
      return { access: accessOf(permission), exists: true };
    } catch (error) {
      if (hasStatus(error, 404)) return { access: "none", exists: false };
      if (hasStatus(error, 403)) return { access: "unknown" };
      throw error;
    }
  }

  /** Whoever cannot be seen counts as free. */
  private async readBusy(logins: readonly string[]): Promise<boolean[]> {
    const answer = await this.graph
      .ask<unknown, Users>("id", {
        need: NEED,
        beside: userFields(logins),
        tolerate: isDenial,
      })
      .catch(except(403));
    return logins.map((_, index) => isBusy(answer?.[`u${index}`]));
  }
}

const userFields = (logins: readonly string[]): string =>
  aliased("u", logins, (login) => `user(login: ${literal(login)}) { login ${STATUS} }`);
