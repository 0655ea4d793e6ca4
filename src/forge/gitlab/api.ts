import * as z from "../../libraries/zod.ts";
import { ForgeError, InputError } from "../../model/errors.ts";
import { hostOf } from "../address.ts";
import type { Connection } from "../connect.ts";
import { type Answer, Http } from "../http/index.ts";

export type Query = Readonly<Record<string, string | number | boolean | readonly number[] | undefined>>;

const PAGE_SIZE = 100;

const GraphAnswer = z.object({
  data: z.unknown().optional(),
  errors: z.array(z.object({ message: z.string() })).optional(),
});

export const hasStatus = (error: unknown, ...statuses: number[]): boolean =>
  error instanceof ForgeError && statuses.includes(error.status ?? 0);

/** For `catch`: these answers mean that there is nothing to see, and any other failure stays one. */
export const nothingOn =
  (...statuses: number[]) =>
  (error: unknown): undefined => {
    if (hasStatus(error, ...statuses)) return undefined;
    throw error;
  };

function jsonOf({ body }: Answer): unknown {
  try {
    return JSON.parse(body.toString());
  } catch {
    return undefined;
  }
}

/** GitLab's REST and GraphQL APIs. Every answer is held to a schema, and every failure is put into words. */
export class Api {
  /** The path of the project's own routes. */
  readonly project: string;
  readonly repository: string;
  private readonly http: Http;
  private readonly address: Connection["address"];

  constructor(connection: Connection) {
    const { address, token, env } = connection;
    if (token === env.CI_JOB_TOKEN || token.startsWith("glcbt-"))
      throw new InputError(
        "The token is a CI job token, which cannot read approvals or write to a merge request; set GITLAB_TOKEN to an access token with the scope api.",
      );
    this.address = address;
    this.repository = address.repository;
    this.project = `/projects/${encodeURIComponent(address.repository)}`;
    this.http = new Http(connection, { authorization: `Bearer ${token}` });
  }

  async get<Value>(path: string, schema: z.ZodType<Value>, query: Query = {}): Promise<Value> {
    return this.parse(path, schema, jsonOf(await this.send("GET", path, query)));
  }

  async bytes(path: string): Promise<Uint8Array> {
    return (await this.send("GET", path, {})).body;
  }

  /** A short page is not the last: GitLab drops rows that the token may not see after it has cut the page. */
  async *pages<Row>(
    path: string,
    schema: z.ZodType<Row>,
    query: Query = {},
  ): AsyncGenerator<{ rows: Row[]; more: boolean; total?: number }> {
    for (let page = 1, more = true; more; page++) {
      const answer = await this.send("GET", path, { per_page: PAGE_SIZE, ...query, page });
      const rows = this.parse(path, z.array(schema), jsonOf(answer));
      const next = answer.headers["x-next-page"];
      // A proxy may have dropped the header.
      more = next === undefined ? rows.length >= PAGE_SIZE : next !== "";
      yield { rows, more, total: Number(answer.headers["x-total"]) || undefined };
    }
  }

  /** All rows, or the first `limit`. */
  async list<Row>(path: string, schema: z.ZodType<Row>, query: Query = {}, limit = Infinity): Promise<Row[]> {
    const all: Row[] = [];
    for await (const { rows } of this.pages(path, schema, query)) if (all.push(...rows) >= limit) break;
    return all.slice(0, limit);
  }

  async write(method: "POST" | "PUT" | "DELETE", path: string, body?: object): Promise<void> {
    await this.send(method, path, {}, body);
  }

  async create<Value>(path: string, schema: z.ZodType<Value>, body: object): Promise<Value> {
    return this.parse(path, schema, jsonOf(await this.send("POST", path, {}, body)));
  }

  async graphql<Value>(query: string, schema: z.ZodType<Value>, variables: object): Promise<Value> {
    const read = !query.startsWith("mutation");
    const answer = await this.http.send({
      method: "POST",
      url: this.address.graphqlUrl,
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ query, variables }),
      read,
    });
    if (answer.status !== 200) throw this.refusal(answer, "a GraphQL request", read);
    const { data, errors = [] } = this.parse("GraphQL", GraphAnswer, jsonOf(answer));
    const [first] = errors;
    if (!first) return this.parse("GraphQL", schema, data);
    if (/permission/i.test(first.message)) throw this.refusal({ ...answer, status: 403 }, "a GraphQL request", read);
    throw new ForgeError(`GitLab could not answer a GraphQL request (${this.http.quote(first.message)}); run again.`);
  }

  private async send(method: string, path: string, query: Query, body?: object): Promise<Answer> {
    const pairs = Object.entries(query).flatMap(([key, value]): [string, string][] => {
      if (typeof value === "object") return value.map((item) => [`${key}[]`, String(item)]);
      return value === undefined ? [] : [[key, String(value)]];
    });
    const answer = await this.http.send({
      method,
      url: `${this.address.apiUrl}${path}${pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : ""}`,
      ...(body && { headers: { "content-type": "application/json" }, body: JSON.stringify(body) }),
    });
    if (answer.status < 300) return answer;
    throw this.refusal(answer, `${method} ${path.replace(`${this.project}/`, "")}`, method === "GET");
  }

  private parse<Value>(what: string, schema: z.ZodType<Value>, value: unknown): Value {
    const result = schema.safeParse(value);
    if (result.success) return result.data;
    const field = result.error.issues[0]?.path.join(".") || "the body";
    throw new ForgeError(
      `The answer to ${what} is not what GitLab sends (${field}); check that ${this.address.apiUrl} is the API of GitLab 16 or later.`,
    );
  }

  private refusal(answer: Answer, what: string, read: boolean): ForgeError {
    const { status } = answer;
    const { message, error, error_description: description, errors } = Object(jsonOf(answer));
    const given: unknown = description ?? message ?? error ?? errors?.[0]?.message ?? `status ${status}`;
    const said = this.http.quote(typeof given === "string" ? given : JSON.stringify(given));
    const host = hostOf(this.address.serverUrl);
    const sentence = (): string => {
      if (status === 401)
        return `${host} does not accept the token; it may have expired or been revoked, so set GITLAB_TOKEN to a new one with the scope api.`;
      if (error === "insufficient_scope") return `The token's scope is too narrow for ${what}; it needs the scope api.`;
      if (status === 403)
        return `GitLab refused ${what} (${said}); the token needs the scope api, its account the ${read ? "Reporter" : "Developer"} role in ${this.repository}, and for a protected branch the right to merge into it.`;
      if (status === 404 && said.includes("Project Not Found"))
        return `${host} has no project ${this.repository} that this token can see; check the path, and that the token's account is a member.`;
      if (status === 405 && said.includes("moved")) return `${this.repository} has moved; use its new path.`;
      return `GitLab answered ${what} with ${status} (${said}).`;
    };
    return new ForgeError(sentence(), status);
  }
}
