import type { FakeRequest, Reply } from "../server.ts";
import type { FakeIssue, FakePull } from "../types.ts";
import { type Hub, Refusal } from "./hub.ts";

export interface Call {
  hub: Hub;
  request: FakeRequest;
  /** Decoded, under the description's names. */
  path: Record<string, string>;
  query: Record<string, string>;
  body: any;
}

/** By method and path below the repository, spelt as in GitHub's description. */
export type Routes = Record<string, (call: Call) => Reply>;

export const ok = (body: unknown, status = 200): Reply => ({ status, body });

export function found<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Refusal(404, "Not Found");
  return value;
}

export function pullOf({ hub, path }: Call, level: "read" | "write"): FakePull {
  hub.need("pull-requests", level);
  return found(hub.findPull(Number(path.pull_number)));
}

export function writable(hub: Hub, thread: FakeIssue | undefined): FakeIssue {
  hub.need(found(thread).kind === "pull" ? "pull-requests" : "issues", "write");
  return thread!;
}

/** One page of a list, with GitHub's `Link` header. */
export function paged<Item>({ hub, request, query }: Call, items: Item[], shape: (page: Item[]) => unknown): Reply {
  const size = Math.min(Number(query.per_page ?? 30), 100);
  // The log of pushes goes by a cursor, and the others by a number.
  const key = request.path.endsWith("/activity") ? "after" : "page";
  const page = Number(query[key] ?? 1);
  const next = `${hub.url}${request.path}?${new URLSearchParams({ ...query, [key]: String(page + 1) })}`;
  const headers = page * size < items.length ? { link: `<${next}>; rel="next"` } : undefined;
  return { status: 200, headers, body: shape(items.slice((page - 1) * size, page * size)) };
}

export const user = (login: string) => ({ login, type: login.endsWith("[bot]") ? "Bot" : "User" });
