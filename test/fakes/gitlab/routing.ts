import type { FakeRequest, Reply } from "../server.ts";
import type { Entities } from "./entities.ts";
import type { GitLabWorld } from "./world.ts";

export interface Call {
  world: GitLabWorld;
  show: Entities;
  request: FakeRequest;
  /** What stands for the `{names}` of the route, decoded. */
  at: Record<string, string>;
  /** The query and the body together, as GitLab takes them. */
  params: Record<string, any>;
}

/** By method and path below /api/v4. What a route gives is sent as JSON. */
export type Routes = Record<string, (call: Call) => unknown>;

/** Thrown, or returned, for any answer but the usual 200 or 201. */
export class Answer {
  readonly reply: Reply;

  constructor(status: number, body?: unknown, headers?: Reply["headers"]) {
    this.reply = { status, body, headers };
  }
}

export function refuse(status: number, message: string): never {
  throw new Answer(status, { message });
}

export const notFound = (what?: string): never => refuse(404, what ? `404 ${what} Not Found` : "404 Not found");

export function required({ params }: Call, ...names: string[]): void {
  const missing = names.find((name) => params[name] === undefined);
  if (missing) throw new Answer(400, { error: `${missing} is missing` });
}

/** Only the rows of this page are shown, so that a long list costs no more than a short one. */
export function paged<Row>(
  { world, request, params }: Call,
  rows: Row[],
  show: (row: Row) => unknown = (row) => row,
): Answer {
  const size = Math.min(Number(params.per_page ?? 20), world.settings.maxPageSize);
  const page = Number(params.page ?? 1);
  const more = page * size < rows.length;
  const next = new URLSearchParams(request.query);
  next.set("page", `${page + 1}`);
  return new Answer(200, rows.slice((page - 1) * size, page * size).map(show), {
    "x-page": `${page}`,
    "x-per-page": `${size}`,
    "x-next-page": more ? `${page + 1}` : "",
    ...(rows.length <= 10_000 && {
      "x-total": `${rows.length}`,
      "x-total-pages": `${Math.ceil(rows.length / size) || 1}`,
    }),
    ...(more && { link: `<http://${request.headers.host}${request.path}?${next}>; rel="next"` }),
  });
}

export function paramsOf({ query, json }: FakeRequest): Call["params"] {
  const asked = [...query.keys()].map((key) =>
    key.endsWith("[]") ? [key.slice(0, -2), query.getAll(key)] : [key, query.get(key)],
  );
  return { ...Object.fromEntries(asked), ...json };
}

export function matcher(routes: Routes) {
  const compiled = Object.entries(routes).map(([route, handle]) => ({
    route,
    handle,
    pattern: new RegExp(`^${route.replace(/\{(\w+)\}/g, "(?<$1>[^/]+)")}$`),
  }));
  return (method: string, path: string) => {
    for (const { route, handle, pattern } of compiled) {
      const match = pattern.exec(`${method} ${path}`);
      if (!match) continue;
      const at = Object.fromEntries(
        Object.entries(match.groups ?? {}).map(([key, value]) => [key, decodeURIComponent(value)]),
      );
      return { route, handle, at };
    }
    return undefined;
  };
}
