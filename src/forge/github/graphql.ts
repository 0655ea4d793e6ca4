import { ForgeError } from "../../model/errors.ts";
import type { Api } from "./api.ts";
import { type Need, refusal } from "./refusals.ts";

export interface GraphError {
  readonly type?: string;
  readonly message: string;
  readonly path?: readonly (string | number)[];
  readonly extensions?: { readonly fieldName?: string; readonly argumentName?: string };
}

export interface Page<Node> {
  readonly nodes: readonly (Node | null)[];
  readonly pageInfo?: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

export interface Question {
  readonly need: Need;
  /** Fields beside `repository`. */
  readonly beside?: string;
  /** Errors that leave the rest of the answer usable. */
  readonly tolerate?: (error: GraphError) => boolean;
}

export type Answered<Repository, Beside = unknown> = Beside & {
  readonly repository: Repository;
  /** The tolerated ones. */
  readonly errors: readonly GraphError[];
};

export const MORE = "pageInfo { hasNextPage endCursor }";
const STATUS_OF: Readonly<Record<string, number>> = {
  NOT_FOUND: 404,
  FORBIDDEN: 403,
  INSUFFICIENT_SCOPES: 403,
  UNPROCESSABLE: 422,
  RATE_LIMITED: 429,
  RATE_LIMIT: 429,
};

/** JSON's strings are GraphQL's too. */
export const literal = (value: string | null | undefined): string => JSON.stringify(value ?? null);

export const nodesOf = <Node>(page: Page<Node> | null | undefined): Node[] =>
  page?.nodes.filter((node) => node !== null) ?? [];

/** A field that an older GitHub Enterprise Server lacks, and what to ask for there. */
export const newer = (field: string, otherwise = ""): string => `\0${field}\0${otherwise}\0`;

/** One field for each key, under the names `PREFIX0`, `PREFIX1` and so on. */
export function aliased<Key>(prefix: string, keys: readonly Key[], field: (key: Key) => string): string {
  return keys.map((key, index) => `${prefix}${index}: ${field(key)}`).join(" ");
}

/** Whether an error lies in or below one of these fields. */
export const within = (error: GraphError, ...fields: string[]): boolean =>
  fields.some((field) => error.path?.includes(field));

/** GitHub's word that something is absent or hidden, as opposed to a failure on its side. */
export const isDenial = ({ type = "" }: GraphError): boolean =>
  ["NOT_FOUND", "FORBIDDEN", "INSUFFICIENT_SCOPES"].includes(type);

/** GraphQL questions about one repository. */
export class Graph {
  private readonly api: Api;
  private readonly lacking = new Set<string>();

  constructor(api: Api) {
    this.api = api;
  }

  async ask<Repository, Beside = unknown>(
    fields: string,
    { need, beside = "", tolerate }: Question,
  ): Promise<Answered<Repository, Beside>> {
    const { owner, repo, repository } = this.api;
    const query = `query { repository(owner: ${literal(owner)}, name: ${literal(repo)}) { ${fields} } ${beside} }`;
    const { data, errors } = await this.send<Beside & { repository: Repository | null }>(query, need);
    if (errors.some(({ type, path }) => type === "NOT_FOUND" && path?.join() === "repository"))
      throw new ForgeError(`There is no repository ${repository}, or the token has no access to it.`, 404);
    const fatal = errors.find((error) => !data?.repository || !tolerate?.(error));
    if (fatal || !data?.repository) throw this.failure(fatal, need);
    return { ...data, repository: data.repository, errors };
  }

  /** The nodes of a connection, page by page. `pick` finds it in the answer to `fields`. */
  async *pages<Repository, Node>(
    fields: (after: string) => string,
    pick: (repository: Repository) => Page<Node> | null | undefined,
    question: Question,
    from?: string | null,
  ): AsyncGenerator<Node[]> {
    for (let cursor = from, more = true; more; ) {
      const page = pick((await this.ask<Repository>(fields(`after: ${literal(cursor)}`), question)).repository);
      yield nodesOf(page);
      cursor = page?.pageInfo?.endCursor;
      more = page?.pageInfo?.hasNextPage === true;
    }
  }

  async mutate(field: string, need: Need): Promise<void> {
    const { data, errors } = await this.send(`mutation { ${field} }`, need);
    if (errors.length > 0 || !data) throw this.failure(errors[0], need);
  }

  failure(error: GraphError | undefined, need: Need): ForgeError {
    const said = this.api.http.quote(error?.message ?? "the answer was empty");
    const status = STATUS_OF[error?.type ?? ""];
    if (!error || !status) return new ForgeError(`GitHub failed to ${need[0]}: ${said}`);
    const lacks: Need = within(error, "target", "object", "baseRef", "defaultBranchRef")
      ? ["read the repository's files", "contents: read"]
      : need;
    return refusal(status, said, lacks, this.api.repository);
  }

  /** One unknown field fails a whole query before any of it runs, so it is sent again without. */
  private async send<Data>(text: string, need: Need): Promise<{ data?: Data | null; errors: readonly GraphError[] }> {
    for (;;) {
      const tried = new Set<string>();
      const query = text.replace(
        /\0((\w+)[^\0]*)\0([^\0]*)\0/g,
        (_, field: string, name: string, otherwise: string) => {
          if (this.lacking.has(name)) return otherwise;
          tried.add(name);
          return field;
        },
      );
      const { data, errors = [] } = Object(await this.api.graphql(query.replace(/\n\s*/g, " "), {}, need)) as {
        data?: Data | null;
        errors?: GraphError[];
      };
      const unknown = errors.flatMap(({ extensions }) => extensions?.fieldName ?? []).filter((name) => tried.has(name));
      if (unknown.length === 0) return { data, errors };
      for (const name of unknown) this.lacking.add(name);
    }
  }
}
