import type { Environment } from "../environment.ts";
import { InputError } from "../model/errors.ts";
import { type Address, homeHost, hostOf } from "./address.ts";

const GH_TIMEOUT_MS = 10_000;

async function fromGh(host: string, env: Environment): Promise<string | undefined> {
  const { execFile } = await import("node:child_process");
  // gh would hand back these variables for any host that is asked about.
  const clean = Object.fromEntries(
    Object.entries(env).filter(([name]) => !/^(GH|GITHUB)_(ENTERPRISE_)?TOKEN$/.test(name)),
  );
  return new Promise((done) => {
    execFile("gh", ["auth", "token", "--hostname", host], { env: clean, timeout: GH_TIMEOUT_MS }, (error, stdout) =>
      done(error ? undefined : stdout),
    );
  });
}

function missing({ kind, serverUrl }: Address, env: Environment, atHome: boolean): string {
  const host = hostOf(serverUrl);
  const [variable, hostVariable] = kind === "github" ? ["GITHUB_TOKEN", "GH_HOST"] : ["GITLAB_TOKEN", "GITLAB_HOST"];
  if (!atHome)
    return `No token for ${host}: ${variable} goes there only if ${hostVariable} is ${host}, so set both or pass --token.`;
  if (kind === "github")
    return `No token for ${host}: set GITHUB_TOKEN or GH_TOKEN, pass --token, or log in with \`gh auth login\`.`;
  const jobToken = env.CI_JOB_TOKEN ? "; CI_JOB_TOKEN cannot read approvals or write to a merge request" : "";
  return `No token for ${host}: set GITLAB_TOKEN to one with the scope api${jobToken}.`;
}

/** A token from the environment goes only to the host that the environment names, or else to the public one. */
export async function findToken(address: Address, given: string | undefined, env: Environment): Promise<string> {
  const { kind, serverUrl, apiUrl } = address;
  const atHome = homeHost(kind, env).apiUrl === apiUrl;
  const stored = kind === "github" ? env.GITHUB_TOKEN || env.GH_TOKEN || env.GH_ENTERPRISE_TOKEN : env.GITLAB_TOKEN;
  const usable =
    atHome && !(hostOf(serverUrl) === "github.com" && stored === env.GH_ENTERPRISE_TOKEN) ? stored : undefined;
  const token = (given || usable || (kind === "github" ? await fromGh(hostOf(serverUrl), env) : undefined))?.trim();
  if (!token) throw new InputError(missing(address, env, atHome));
  if (/[^\x21-\x7e]/.test(token))
    throw new InputError("The token holds a space or a character that no token has; copy it again.");
  return token;
}
