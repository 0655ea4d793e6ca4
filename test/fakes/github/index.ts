import { serveGit } from "../git-http.ts";
import { type FakeRequest, FakeServer, type Reply } from "../server.ts";
import type { FakeForge } from "../types.ts";
import { serveGraphql } from "./graphql.ts";
import { type GitHubOptions, Hub } from "./hub.ts";
import { serveRest } from "./rest.ts";

export type { GitHubOptions };
export type FakeGitHub = FakeForge & Hub;

const TOKEN = "fake-github-token";

/** A GitHub on loopback. `stop` rejects if any request or answer broke GitHub's published descriptions. */
export async function startGitHub(options: GitHubOptions = {}): Promise<FakeGitHub> {
  const hub = new Hub(options);
  const [restRoot, graphqlPath] =
    hub.settings.edition === "github.com" ? ["", "/graphql"] : ["/api/v3", "/api/graphql"];
  const report = (problem: string) => server.violations.push(problem);

  const server: FakeServer = new FakeServer((request: FakeRequest): Reply | Promise<Reply> => {
    if (request.git) return serveGit(hub, request, { token: TOKEN, mayPush: hub.may("contents", "write") });
    if (request.headers.authorization?.replace(/^(token|bearer) /i, "") !== TOKEN)
      return { status: 401, body: { message: "Bad credentials" } };
    if (request.path === graphqlPath && request.method === "POST") return serveGraphql(hub, request, report);
    return serveRest(
      hub,
      request,
      request.path.startsWith(`${restRoot}/`) ? request.path.slice(restRoot.length) : `${request.path}?`,
      report,
    );
  });
  const { url } = await server.start(options);

  return Object.assign(hub, {
    ...{ kind: "github" as const, server, url, token: TOKEN },
    env: {
      GITHUB_SERVER_URL: url,
      GITHUB_API_URL: url + restRoot,
      GITHUB_REPOSITORY: hub.repository,
      GITHUB_TOKEN: TOKEN,
    },
    cloneUrl: `${url.replace("//", `//x-access-token:${TOKEN}@`)}/${hub.repository}.git`,
    pullUrl: (number: number) => `${url}/${hub.repository}/pull/${number}`,
    issueUrl: (number: number) => `${url}/${hub.repository}/issues/${number}`,
    stop: () => server.stop(),
  });
}
