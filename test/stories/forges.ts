import { onTestFinished } from "vitest";
import { once } from "../../src/once.ts";
import { type RunRequest, reconcile } from "../../src/run/reconcile.ts";
import { startGitHub } from "../fakes/github/index.ts";
import { startGitLab } from "../fakes/gitlab/index.ts";
import type { FakeForge, WorldOptions } from "../fakes/types.ts";
import { type CliOptions, usher } from "../support/cli.ts";
import { CLEAN_ENV, scratchFolder } from "../support/environment.ts";

import { writeFiles } from "../support/repository.ts";

export const FORGES = ["github", "gitlab"] as const;
export type Kind = (typeof FORGES)[number];

/** A fake forge for the length of one test, with usher pointed at it in this process and as the built command. */
export async function stage(kind: Kind, options: WorldOptions, variables: Record<string, string> = {}) {
  const forge: FakeForge = await (kind === "github" ? startGitHub(options) : startGitLab(options));
  onTestFinished(() => forge.stop());
  const env = { ...CLEAN_ENV, ...forge.env, USHER_CACHE_DIR: scratchFolder(), ...variables };
  const clone = once(() => {
    const folder = scratchFolder();
    const config = `[core]\nbare = true\n[remote "origin"]\nurl = ${forge.cloneUrl}\n`;
    return writeFiles(folder, {
      HEAD: "ref: refs/heads/main\n",
      config,
      "refs/.keep": "",
      "objects/info/alternates": `${forge.git.dir}/objects\n`,
    });
  });
  /** A clone that already holds every commit, which spares a run the dozen processes of a fetch. */
  const fullClone = () => forge.git.dir && clone();
  const request = (pull?: number, more: Partial<RunRequest> = {}): RunRequest => ({
    pull,
    cwd: fullClone(),
    env,
    ...more,
  });
  return {
    forge,
    request,
    fullClone,
    /** On GitLab usher's status joins the project's own pipeline, so every head has one that passed. */
    async run(pull: number, more?: Partial<RunRequest>) {
      if (forge.checksOf(forge.pull(pull).head).length === 0) forge.setCheck(pull, "build", "success");
      return (await reconcile(request(pull, more)))[0]!.result;
    },
    command: (args: string[], more: CliOptions = {}) => usher(args, { ...more, env: { ...env, ...more.env } }),
    /** The bodies of the comments with this kind of marker. */
    comments: (pull: number, marker = "comment") =>
      forge
        .thread(pull)
        .comments.map(({ body }) => body)
        .filter((body) => body.includes(`<!-- usher:${marker} `)),
  };
}

export type Stage = Awaited<ReturnType<typeof stage>>;
