import { remembered } from "../../../src/once.ts";
import type { FakeRequest, Reply } from "../server.ts";
import { type Hub, Refusal } from "./hub.ts";
import { BELOW, Description } from "./openapi.ts";
import { issueRoutes } from "./rest-issues.ts";
import { pullRoutes } from "./rest-pulls.ts";
import { repositoryRoutes } from "./rest-repository.ts";

const ROUTES = { ...pullRoutes, ...issueRoutes, ...repositoryRoutes };
const PATTERNS = Object.keys(ROUTES).map((route) => {
  const source = route
    .replace(" ", ` ${BELOW}`)
    .replace(/\{(\w+)\}/g, (_, name) => `(?<${name}>${name === "path" ? "." : "[^/]"}+)`);
  return { route, pattern: new RegExp(`^${source}$`) };
});

const descriptions = new Map<string, Description>();
export const describe = (file: string) =>
  remembered(descriptions, file, () => new Description(file, Object.keys(ROUTES)));

/** `place` is the path below the API's root. `report` gets whatever breaks GitHub's description, from either side. */
export function serveRest(hub: Hub, request: FakeRequest, place: string, report: (problem: string) => void): Reply {
  const description = describe(hub.settings.edition === "github.com" ? "api.github.com" : "ghes-3.17");
  const line = `${request.method} ${place}`;
  const { route, pattern } = PATTERNS.find(({ route, pattern }) => pattern.test(line) && description.has(route)) ?? {};
  if (!route || !pattern) {
    report(`${line}: there is no such route`);
    return { status: 404, body: { message: "Not Found" } };
  }
  const path = Object.fromEntries(
    Object.entries(pattern.exec(line)!.groups!).map(([name, text]) => [name, decodeURIComponent(text)]),
  );
  const query = Object.fromEntries(request.query);
  const wrong = description.checkRequest(route, { path, query }, request.json);
  for (const problem of wrong) report(`${line}: ${problem}`);
  try {
    if (wrong.length > 0) throw new Refusal(422, `Invalid request: ${wrong}`);
    // Forks have their own log of pushes, and nothing else here.
    if (`${path.owner}/${path.repo}`.toLowerCase() !== hub.repository.toLowerCase() && route !== "GET /activity")
      throw new Refusal(404, "Not Found");
    const reply = ROUTES[route]!({ hub, request, path, query, body: request.json });
    const { body, problems } = description.complete(route, reply.status, reply.body);
    for (const problem of problems) report(`${line}: ${problem}`);
    return { ...reply, body };
  } catch (error) {
    // The description leaves out many of the refusals that GitHub gives, so these are not held to it.
    if (!(error instanceof Refusal)) throw error;
    return {
      status: error.status,
      body: { message: error.message, documentation_url: "https://docs.github.com/rest" },
    };
  }
}
