import { Octokit } from "../../libraries/octokit.ts";
import { ForgeError } from "../../model/errors.ts";
import type { Connection } from "../connect.ts";
import { type Answer, Http, linkOf } from "../http/index.ts";
import { type Need, refusal } from "./refusals.ts";

export const PAGE = 100;

type Parameters = Readonly<Record<string, unknown>>;
type Fetching = { method: string; headers: Record<string, string>; body?: string };

/** As much of a `Response` as Octokit reads. */
function asResponse({ status, url, headers, body }: Answer): object {
  return { status, url, body, headers: new Map(Object.entries(headers)), text: async () => body.toString() };
}

/** Whether GitHub said no with one of these, as opposed to failing. */
export function hasStatus(error: unknown, ...statuses: number[]): boolean {
  return error instanceof ForgeError && statuses.includes(error.status ?? 0);
}

/** For `catch`: these refusals give undefined. */
export function except(...statuses: number[]): (error: unknown) => undefined {
  return (error) => {
    if (!hasStatus(error, ...statuses)) throw error;
    return undefined;
  };
}

/** One repository's part of GitHub's API: Octokit, on the shared retry policy. */
export class Api {
  readonly owner: string;
  readonly repo: string;
  readonly repository: string;
  readonly http: Http;
  private readonly graphqlUrl: string;
  private readonly octokit: Octokit;

  constructor(connection: Connection) {
    const { repository, apiUrl, graphqlUrl } = connection.address;
    [this.owner = "", this.repo = ""] = repository.split("/");
    this.repository = repository;
    this.graphqlUrl = graphqlUrl;
    this.http = new Http(connection, { "x-github-api-version": "2022-11-28" });
    const silent = (): void => {};
    this.octokit = new Octokit({ auth: connection.token, baseUrl: apiUrl, request: { log: { warn: silent } } });
  }

  /** `route` is a method and a path below the repository, such as `GET /pulls/{number}`. */
  async rest<Data>(route: string, parameters: Parameters, need: Need): Promise<Data> {
    return (await this.send<Data>(this.below(route), parameters, need)).data;
  }

  /** The pages of a list, one after the other. */
  async *pages<Data>(route: string, parameters: Parameters, need: Need): AsyncGenerator<Data> {
    let page = await this.send<Data>(this.below(route), { per_page: PAGE, ...parameters }, need);
    yield page.data;
    while (page.next) {
      page = await this.send<Data>(`GET ${page.next}`, {}, need);
      yield page.data;
    }
  }

  async graphql<Data>(query: string, variables: Parameters, need: Need): Promise<Data> {
    const read = !query.startsWith("mutation");
    return (await this.send<Data>(`POST ${this.graphqlUrl}`, { query, variables }, need, read)).data;
  }

  private below(route: string): string {
    return route.replace(" ", " /repos/{owner}/{repo}");
  }

  private async send<Data>(
    route: string,
    parameters: Parameters,
    need: Need,
    read?: boolean,
  ): Promise<{ data: Data; next?: string }> {
    const fetch = async (url: string, { method, headers, body }: Fetching): Promise<object> =>
      asResponse(await this.http.send({ url, method, headers, body, read }));
    const place = route.includes("{owner}") ? { owner: this.owner, repo: this.repo } : {};
    const { data, status, headers } = await this.octokit
      .request(route, { ...place, ...parameters, request: { fetch, parseSuccessResponseBody: false } })
      .catch((error: unknown) => Promise.reject(this.explain(error, need)));
    try {
      return {
        data: status === 204 ? undefined : JSON.parse(data.toString()),
        next: linkOf({ link: headers.link }, "next"),
      };
    } catch {
      throw new ForgeError(
        `The answer with status ${status} is not from GitHub's API; check GITHUB_API_URL or GH_HOST.`,
      );
    }
  }

  /** Octokit's own error holds the request, so nothing of it is kept but words. */
  private explain(error: unknown, need: Need): ForgeError {
    const { cause, status, message, response } = Object(error);
    if (cause instanceof ForgeError) return cause;
    const { message: said = message, errors } = Object(response?.data);
    const details = Array.isArray(errors)
      ? errors.map((each) => Object(each).message ?? Object(each).code ?? each)
      : [];
    return refusal(status, this.http.quote([said, ...details].join(": ")), need, this.repository);
  }
}
