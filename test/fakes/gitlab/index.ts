import { serveGit } from "../git-http.ts";
import { type FakeRequest, FakeServer, type Reply } from "../server.ts";
import type { FakeForge, WorldOptions } from "../types.ts";
import { Entities } from "./entities.ts";
import { PROJECT_ID } from "./extra.ts";
import { answerGraphql } from "./graphql.ts";
import { MERGE_REQUEST_ROUTES } from "./merge-request-routes.ts";
import { PEOPLE_ROUTES } from "./people-routes.ts";
import { REPOSITORY_ROUTES } from "./repository-routes.ts";
import { Answer, matcher, notFound, paramsOf, refuse } from "./routing.ts";
import type { Settings } from "./settings.ts";
import { THREAD_ROUTES } from "./thread-routes.ts";
import { GitLabWorld, same } from "./world.ts";

const TOKEN = "glpat-of-the-fake";

export const ROUTES = { ...PEOPLE_ROUTES, ...REPOSITORY_ROUTES, ...THREAD_ROUTES, ...MERGE_REQUEST_ROUTES };
const match = matcher(ROUTES);

export interface GitLabOptions extends WorldOptions, Partial<Settings> {
  port?: number;
  /** Sees each REST request with its route and its answer. */
  onAnswer?: (route: string, request: FakeRequest, reply: Reply) => void;
}

export type FakeGitLab = FakeForge & GitLabWorld;

function answerRest(
  world: GitLabWorld,
  show: Entities,
  request: FakeRequest,
  found: NonNullable<ReturnType<typeof match>>,
): Reply {
  const { route, handle, at } = found;
  try {
    if (request.write && world.settings.scope !== "api")
      throw new Answer(403, {
        error: "insufficient_scope",
        error_description: "The request requires higher privileges.",
      });
    if (route.includes(" /projects/") && at.id !== `${PROJECT_ID}` && !same(at.id!, world.repository))
      notFound("Project");
    if (request.write && !route.includes("/notes") && world.levelOf(world.self) < 30) refuse(403, "403 Forbidden");
    const result = handle({ world, show, request, at, params: paramsOf(request) });
    return result instanceof Answer ? result.reply : { status: request.method === "POST" ? 201 : 200, body: result };
  } catch (thrown) {
    if (thrown instanceof Answer) return thrown.reply;
    throw thrown;
  }
}

/** A GitLab with one project, on loopback. It is Premium and gives each push a pipeline that passes, unless told otherwise. */
export async function startGitLab(options: GitLabOptions = {}): Promise<FakeGitLab> {
  const world = new GitLabWorld(options);
  const show = new Entities(world, () => server.url);
  const server: FakeServer = new FakeServer((request) => {
    const { method, path, headers } = request;
    if (request.git) return serveGit(world, request, { token: TOKEN, mayPush: world.settings.scope === "api" });
    if (headers["private-token"] !== TOKEN && headers.authorization !== `Bearer ${TOKEN}`)
      return { status: 401, body: { message: "401 Unauthorized" } };
    if (path === "/api/graphql") return { status: 200, body: answerGraphql(world, request.json) };
    const found = match(method, path.replace(/^\/api\/v4/, ""));
    if (!found) throw new Error("There is no such route.");
    const reply = answerRest(world, show, request, found);
    options.onAnswer?.(found.route, request, reply);
    return reply;
  });
  const { url } = await server.start(options);
  const project = `${url}/${world.repository}`;
  return Object.assign(world, {
    kind: "gitlab" as const,
    server,
    token: TOKEN,
    env: { CI_SERVER_URL: url, CI_API_V4_URL: `${url}/api/v4`, CI_PROJECT_PATH: world.repository, GITLAB_TOKEN: TOKEN },
    cloneUrl: `${project.replace("://", `://oauth2:${TOKEN}@`)}.git`,
    pullUrl: (number: number) => `${project}/-/merge_requests/${number}`,
    issueUrl: (number: number) => `${project}/-/issues/${number}`,
    stop: () => server.stop(),
  });
}
