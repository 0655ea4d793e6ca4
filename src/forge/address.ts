import type { Environment } from "../environment.ts";
import type { Git } from "../git/git.ts";
import type { ForgeKind } from "../model/facts.ts";

/** A repository on a forge. URLs have no trailing slash. */
export interface Address {
  readonly kind: ForgeKind;
  /** Where its pages and git are. */
  readonly serverUrl: string;
  readonly apiUrl: string;
  readonly graphqlUrl: string;
  /** `owner/name`, with any subgroups. */
  readonly repository: string;
}

type Host = Omit<Address, "repository">;

const trimmed = (url: string): string => url.replace(/\/+$/, "");
const asUrl = (host: string): string => trimmed(host.includes("://") ? host : `https://${host}`);
export const hostOf = (url: string): string => (URL.canParse(url) ? new URL(url).host : url);

export function hostAt(kind: ForgeKind, serverUrl: string): Host {
  if (kind === "gitlab")
    return { kind, serverUrl, apiUrl: `${serverUrl}/api/v4`, graphqlUrl: `${serverUrl}/api/graphql` };
  const host = hostOf(serverUrl);
  if (host !== "github.com" && !host.endsWith(".ghe.com"))
    return { kind, serverUrl, apiUrl: `${serverUrl}/api/v3`, graphqlUrl: `${serverUrl}/api/graphql` };
  return { kind, serverUrl, apiUrl: `https://api.${host}`, graphqlUrl: `https://api.${host}/graphql` };
}

/** The host that the environment's token for this forge is meant for. */
export function homeHost(kind: ForgeKind, env: Environment): Host {
  const [server, api, graphql, fallback] =
    kind === "github"
      ? [env.GITHUB_SERVER_URL || env.GH_HOST, env.GITHUB_API_URL, env.GITHUB_GRAPHQL_URL, "github.com"]
      : [env.CI_SERVER_URL || env.GITLAB_HOST, env.CI_API_V4_URL, env.CI_API_GRAPHQL_URL, "gitlab.com"];
  const apiUrl = api && trimmed(api);
  const implied = apiUrl?.replace(/\/api\/v\d$/, "").replace("://api.", "://");
  const host = hostAt(kind, asUrl(server || implied || fallback));
  if (!apiUrl) return host;
  return { ...host, apiUrl, graphqlUrl: graphql || `${apiUrl.replace(/\/v\d$/, "")}/graphql` };
}

/** The environment knows better than a URL where a host's API is, and on which port. */
export function addressOn(kind: ForgeKind, serverUrl: string, repository: string, env: Environment): Address {
  const home = homeHost(kind, env);
  return { ...(hostOf(home.serverUrl) === hostOf(serverUrl) ? home : hostAt(kind, serverUrl)), repository };
}

/** Takes apart `https://host/a/b.git`, `ssh://git@host:22/a/b` and `git@host:a/b.git`. */
export function parseRemote(remote: string): { serverUrl: string; repository: string } | undefined {
  const url = remote.includes("://") ? remote : remote.replace(/^([^/:]+):\/?/, "ssh://$1/");
  if (!URL.canParse(url)) return undefined;
  const { protocol, origin, hostname, pathname } = new URL(url);
  const repository = pathname.replace(/^\/|(\.git)?\/?$/g, "");
  if (!hostname || !repository.includes("/")) return undefined;
  return {
    serverUrl: protocol.startsWith("http") ? origin : `https://${hostname.replace(/^(alt)?ssh\./, "")}`,
    repository,
  };
}

/** The clone's remotes, the one that pull requests go to first. */
export async function remotesOf(git: Git): Promise<{ name: string; serverUrl: string; repository: string }[]> {
  const lines = (await git.text(["config", "--get-regexp", "^remote\\..*\\.url$"], { accept: [1] })).split("\n");
  const rank = (name: string): number => ["origin", "upstream"].indexOf(name);
  return lines
    .flatMap((line) => {
      const [, name, url = ""] = /^remote\.(\S+)\.url (.*)$/.exec(line) ?? [];
      const parsed = parseRemote(url);
      return name && parsed ? [{ name, ...parsed }] : [];
    })
    .sort((a, b) => rank(b.name) - rank(a.name));
}

/** Which forge a host is, where its name or the environment says. */
export function kindOf(serverUrl: string, env: Environment): ForgeKind | undefined {
  const host = hostOf(serverUrl);
  const stated = (["github", "gitlab"] as const).find((kind) => hostOf(homeHost(kind, env).serverUrl) === host);
  return stated ?? (host.includes("gitlab") ? "gitlab" : /github|\.ghe\.com$/.test(host) ? "github" : undefined);
}
