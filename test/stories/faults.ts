import type { ChildProcess } from "node:child_process";
import { expect, test } from "vitest";
import { backport } from "../../src/jobs/backport.ts";
import { UsherError } from "../../src/model/errors.ts";
import { type RunRequest, reconcile } from "../../src/run/reconcile.ts";
import type { Fault } from "../fakes/server.ts";
import { scratchFolder } from "../support/environment.ts";
import { type Kind, type Stage, stage } from "./forges.ts";

interface Story {
  command: "run" | "backport";
  /** Sets the world up, and gives the pull request to run on. */
  prepare(kind: Kind): Promise<Stage & { pull: number }>;
  /** Of the clean run's end state, so that two runs that both did nothing cannot pass. */
  expected: object[];
}

const policy = "approve: { upTo: low }\nturn: true\nmerge: true\nlabels: { risk: true }\n";
const history = [{ author: "ana", files: { "pay/terms.md": "Terms.\n" } }];

const STORIES: Record<string, Story> = {
  "withdrawing an approval and asking people": {
    command: "run",
    async prepare(kind) {
      const scene = await stage(kind, { history, files: { ".github/usher.yml": policy, CODEOWNERS: "/pay/ @bo\n" } });
      const pull = scene.forge.openPull({ files: { "README.md": "Words.\n" }, labels: ["hold"] });
      await scene.run(pull);
      scene.forge.push(pull, { "pay/terms.md": "Other terms.\n" });
      scene.forge.setCheck(pull, "build", "success");
      return { ...scene, pull };
    },
    expected: [
      { requested: ["bo"], assignees: ["bo"], status: { state: "pending" }, reviews: [{ state: "dismissed" }] },
    ],
  },
  "approving and merging": {
    command: "run",
    async prepare(kind) {
      const scene = await stage(kind, { files: { ".github/usher.yml": policy } });
      const pull = scene.forge.openPull({ files: { "README.md": "Words.\n" } });
      scene.forge.setCheck(pull, "build", "success");
      return { ...scene, pull };
    },
    expected: [{ merged: true, labels: ["risk: very-low"], reviews: [{ state: "approved" }] }],
  },
  backporting: {
    command: "backport",
    async prepare(kind) {
      const scene = await stage(kind, { history });
      const { forge } = scene;
      forge.moveBranch("one");
      forge.advance({ "pay/terms.md": "Conflicting.\n" }, { branch: "two" });
      const pull = forge.openPull({ files: { "pay/terms.md": "New.\n" }, labels: ["backport/one", "backport/two"] });
      forge.review(pull, "ana");
      forge.merge(pull, "squash");
      return { ...scene, pull };
    },
    expected: [{ comments: [{ body: expect.stringContaining("conflicts") }] }, { requested: ["ana"] }],
  },
};

/** Spoils every request of a full run in turn, runs again, and wants the clean run's end state each time. */
export function faultTests(kind: Kind, faults: (Fault | "killed")[]) {
  const cases = Object.keys(STORIES).flatMap((name) => faults.map((fault) => [name, fault] as const));
  test.each(cases)(
    `on ${kind}, %s survives %s at every request`,
    async (name, fault) => {
      const story = STORIES[name]!;
      const { forge, request, command, pull } = await story.prepare(kind);
      const restore = forge.snapshot();
      const job: (request: RunRequest) => Promise<unknown> = story.command === "run" ? reconcile : backport;
      const go = (env: object) => job(request(pull, { env: { ...request().env, ...env } }));
      const endState = () => forge.pulls().map(({ number }) => forge.state(number));

      forge.server.clear();
      await go({ USHER_CACHE_DIR: scratchFolder() });
      const requests = forge.server.requests.length;
      const clean = endState();
      expect(clean).toMatchObject(story.expected);

      for (let index = 1; index <= requests; index++) {
        restore();
        forge.server.clear();
        const env = { USHER_CACHE_DIR: scratchFolder() };
        if (fault === "killed") {
          let child: ChildProcess;
          // The request takes effect, and its answer comes too late.
          forge.server.hook = (sent) => (sent.index === index && child.kill("SIGKILL") ? "502-after" : undefined);
          await command([story.command, `${pull}`], { env, onSpawn: (spawned) => (child = spawned) });
        } else {
          forge.server.fail(index, fault);
          await go({ ...env, ...(fault.startsWith("hang") && { USHER_TIMEOUT: "0.3" }) }).catch((error) => {
            if (!(error instanceof UsherError)) throw error;
          });
        }
        const { method, path } = forge.server.requests[index - 1] ?? {};
        forge.server.clear();
        await go(env);
        expect(endState(), `request ${index}, ${method} ${path}`).toEqual(clean);
      }
    },
    600_000,
  );
}
