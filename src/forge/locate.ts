import { readFile } from "node:fs/promises";
import type { Environment } from "../environment.ts";
import { Git } from "../git/git.ts";
import { InputError } from "../model/errors.ts";
import type { ForgeKind } from "../model/facts.ts";
import { type Address, addressOn, homeHost, kindOf, remotesOf } from "./address.ts";

export interface Whereabouts {
  /** A URL or a number. */
  readonly pull?: string | number;
  /** `owner/name`. */
  readonly repository?: string;
  readonly forge?: ForgeKind;
  readonly cwd: string;
  readonly env: Environment;
}

export interface Target {
  readonly kind: "pull" | "issue";
  readonly number: number;
}

const GITLAB_PAGE = /^\/(.+)\/-\/(merge_requests|issues|work_items)\/(\d+)/;
const GITHUB_PAGE = /^\/([^/]+\/[^/]+)\/(pull|issues)\/(\d+)/;

function fromUrl(text: string, env: Environment): { address: Address; target: Target } {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const gitlab = GITLAB_PAGE.exec(url?.pathname ?? "");
  const [, path, page, number] = gitlab ?? GITHUB_PAGE.exec(url?.pathname ?? "") ?? [];
  if (!url?.protocol.startsWith("http") || !path) {
    throw new InputError(`"${text.replace(/\/\/[^/]*@/, "//")}" is neither a number nor the URL of a pull request.`);
  }
  // A self-managed GitLab may live under a path.
  const home = homeHost("gitlab", env).serverUrl;
  const serverUrl = gitlab && url.href.startsWith(`${home}/`) ? home : url.origin;
  const repository = `${url.origin}/${path}`.slice(serverUrl.length + 1);
  const kind = page === "pull" || page === "merge_requests" ? "pull" : "issue";
  return {
    address: addressOn(gitlab ? "gitlab" : "github", serverUrl, repository, env),
    target: { kind, number: Number(number) },
  };
}

function fromCi({ env, forge, repository }: Whereabouts): Address | undefined {
  const stated = { github: env.GITHUB_REPOSITORY, gitlab: env.CI_MERGE_REQUEST_PROJECT_PATH || env.CI_PROJECT_PATH };
  const kind = forge ?? (stated.github ? "github" : stated.gitlab ? "gitlab" : undefined);
  const path = kind && stated[kind];
  return path ? { ...homeHost(kind, env), repository: repository ?? path } : undefined;
}

async function findAddress(where: Whereabouts): Promise<Address> {
  const { env, forge, repository, cwd } = where;
  if (repository !== undefined && !/^[\w.-]+(\/[\w.-]+)+$/.test(repository))
    throw new InputError(`"${repository}" is not a repository; write it as owner/name.`);
  const inCi = fromCi(where);
  if (inCi) return inCi;
  const likely = forge ?? (env.GITLAB_TOKEN && !env.GITHUB_TOKEN && !env.GH_TOKEN ? "gitlab" : "github");
  if (repository) return { ...homeHost(likely, env), repository };
  const git = await Git.find(cwd);
  const [remote] = git ? await remotesOf(git) : [];
  if (!remote)
    throw new InputError(
      "Cannot tell which repository is meant: give the pull request's URL or --repo, or run usher in a clone that has a remote.",
    );
  return addressOn(forge ?? kindOf(remote.serverUrl, env) ?? likely, remote.serverUrl, remote.repository, env);
}

/** The repository, and the pull request or issue if one was named. */
export async function locate(where: Whereabouts): Promise<{ address: Address; target?: Target }> {
  const text = where.pull === undefined ? undefined : String(where.pull).trim();
  if (text !== undefined && !/^[#!]?[1-9]\d{0,8}$/.test(text)) return fromUrl(text, where.env);
  const address = await findAddress(where);
  return {
    address,
    target: text === undefined ? undefined : { kind: "pull", number: Number(text.replace(/^[#!]/, "")) },
  };
}

/** The payload of the GitHub Actions event that started this run, or nothing. */
export async function readEvent(env: Environment): Promise<unknown> {
  if (!env.GITHUB_EVENT_PATH) return undefined;
  try {
    return JSON.parse(await readFile(env.GITHUB_EVENT_PATH, "utf8"));
  } catch (cause) {
    throw new InputError(`GITHUB_EVENT_PATH names ${env.GITHUB_EVENT_PATH}, which cannot be read as JSON.`, { cause });
  }
}

/** What the CI event is about. Only the number is taken from it, as payloads go stale. */
export async function eventTarget(env: Environment): Promise<Target | undefined> {
  const { pull_request: pull, issue } = Object(await readEvent(env));
  const stated = pull?.number ?? issue?.number ?? (env.CI_MERGE_REQUEST_IID || env.PR_NUMBER);
  if (!stated) return undefined;
  const number = Number(stated);
  // To pass over it would be to write to the latest pull request in place of the one that was meant.
  if (!Number.isInteger(number) || number <= 0)
    throw new InputError(`The pull request's number is given as "${stated}"; check PR_NUMBER, or pass the number.`);
  return { kind: issue && !issue.pull_request ? "issue" : "pull", number };
}
