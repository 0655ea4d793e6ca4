import { onTestFinished } from "vitest";
import { homeHost } from "../../src/forge/address.ts";
import type { Forge } from "../../src/forge/forge.ts";
import { connectGitHub } from "../../src/forge/github/index.ts";
import { reconcile } from "../../src/run/reconcile.ts";
import { type FakeGitHub, type GitHubOptions, startGitHub } from "../fakes/github/index.ts";
import { usher } from "../support/cli.ts";
import { CLEAN_ENV, scratchFolder } from "../support/environment.ts";

/** A fake that is stopped, and held to GitHub's descriptions, when the test ends. */
export async function github(options: GitHubOptions = {}): Promise<FakeGitHub> {
  const hub = await startGitHub(options);
  hub.env.USHER_CACHE_DIR = scratchFolder();
  onTestFinished(() => hub.stop());
  return hub;
}

export function client(hub: FakeGitHub, env: Record<string, string> = {}): Forge {
  const address = { ...homeHost("github", hub.env), repository: hub.repository };
  return connectGitHub({ address, token: hub.token, env });
}

/** `usher run` within this process. */
export async function run(hub: FakeGitHub, pull: number, options: Partial<Parameters<typeof reconcile>[0]> = {}) {
  return (await reconcile({ pull, cwd: CLEAN_ENV.HOME!, env: { ...CLEAN_ENV, ...hub.env }, ...options }))[0]!.result;
}

export const command = (hub: FakeGitHub, args: string[], env: Record<string, string | undefined> = {}, cwd?: string) =>
  usher(args, { env: { ...hub.env, ...env }, cwd });

export const filesNamed = (count: number, folder = "src") =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`${folder}/file-${index}.js`, `// ${index}\n`]));
