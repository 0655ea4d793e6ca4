import { expect, onTestFinished } from "vitest";
import { connect } from "../../src/forge/connect.ts";
import { locate } from "../../src/forge/locate.ts";
import { reconcile } from "../../src/run/reconcile.ts";
import { type GitLabOptions, startGitLab } from "../fakes/gitlab/index.ts";
import { usher } from "../support/cli.ts";
import { CLEAN_ENV, scratchFolder } from "../support/environment.ts";

/** Only the gate and its owners: nothing here needs a clone. */
export const QUIET = "reviewers: { count: 0, history: false }\ncomment: false\n";

export const owned = (owners: string, policy = QUIET) => ({ CODEOWNERS: owners, ".gitlab/usher.yml": policy });

/** A GitLab for the length of one test. */
export async function gitlab(options: GitLabOptions = {}, variables: Record<string, string> = {}) {
  const fake = await startGitLab(options);
  onTestFinished(() => fake.stop());
  const where = {
    cwd: CLEAN_ENV.HOME!,
    env: { ...CLEAN_ENV, ...fake.env, USHER_CACHE_DIR: scratchFolder(), ...variables },
  };
  /** A fresh client, which remembers nothing. */
  const client = async () => connect((await locate(where)).address, undefined, where.env);
  const run = async (pull: number) => (await reconcile({ ...where, pull }))[0]!.result;
  return {
    fake,
    client,
    /** Holds the first two requests to a path that ends so until both have come. */
    together(ending: string) {
      const waiting: (() => void)[] = [];
      fake.server.hook = async ({ write, path }) => {
        if (!write || !path.endsWith(ending) || waiting.length === 2) return undefined;
        await new Promise<void>((go) => waiting.push(go) === 2 && waiting.map((release) => release()));
        return undefined;
      };
    },
    run,
    read: async (number: number) => (await client()).pull(number),
    async perform(number: number, action: any) {
      const forge = await client();
      return forge.perform(await forge.pull(number), action);
    },
    /** Runs twice: the first must not fail, and the second must write nothing. */
    async settle(pull: number) {
      const result = await run(pull);
      expect(result.steps.filter(({ status }) => status === "failed")).toEqual([]);
      fake.server.clear();
      await run(pull);
      expect(fake.server.writes.map(({ method, path }) => `${method} ${path}`)).toEqual([]);
      return result;
    },
    command: (args: string[], env: Record<string, string | undefined> = {}) =>
      usher(args, { env: { ...where.env, ...env } }),
  };
}
