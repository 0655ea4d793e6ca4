import type { ChildProcess } from "node:child_process";
import { expect, test } from "vitest";
import { backport } from "../../src/jobs/backport.ts";
import { UsherError } from "../../src/model/errors.ts";
import { type RunRequest, reconcile } from "../../src/run/reconcile.ts";
import type { FakeRequest, Fault } from "../fakes/server.ts";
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

type Spoiler = Fault | "killed";
const SPOILERS: Spoiler[] = ["500", "502-after", "403-retry", "429-retry", "hang", "killed"];
const classOf = ({ git, write }: FakeRequest) => (git ? "git" : write ? "write" : "read");

/**
 * `npm run test:faults` gives every request every fault, which takes many minutes. Otherwise the faults take turns over
 * the requests, and each write to the API also gets the one that leaves it in doubt.
 */
function spoilersFor(request: FakeRequest, index: number): Spoiler[] {
  if (process.env.VITEST_ALL_FAULTS) return SPOILERS;
  return [
    ...new Set<Spoiler>([
      SPOILERS[index % SPOILERS.length]!,
      ...(classOf(request) === "write" ? (["502-after"] as const) : []),
    ]),
  ];
}

/** Spoils every request of a full run in turn, runs again, and wants the clean run's end state each time. */
export function faultTests(kind: Kind) {
  test.each(Object.keys(STORIES))(
    `on ${kind}, %s survives a fault at every request`,
    async (name) => {
      const story = STORIES[name]!;
      const { forge, request, command, pull, fullClone } = await story.prepare(kind);
      const { server } = forge;
      const restore = forge.snapshot();
      const job: (request: RunRequest) => Promise<unknown> = story.command === "run" ? reconcile : backport;
      const go = (cwd: string, env: object) => job(request(pull, { cwd, env: { ...request().env, ...env } }));
      const endState = () => forge.pulls().map(({ number }) => forge.state(number));

      const nowhere = scratchFolder();
      server.clear();
      await go(nowhere, { USHER_CACHE_DIR: scratchFolder() });
      const log = server.requests;
      const clean = endState();
      expect(clean).toMatchObject(story.expected);

      for (const [index, target] of log.entries()) {
        // Requests that go side by side arrive in any order, so one is known by its place among its own class.
        const place = log.slice(0, index).filter((earlier) => classOf(earlier) === classOf(target)).length;
        for (const spoiler of spoilersFor(target, index)) {
          restore();
          server.clear();
          const [cwd, env] = target.git ? [nowhere, { USHER_CACHE_DIR: scratchFolder() }] : [fullClone(), {}];
          let child: ChildProcess | undefined;
          let [passed, spoilt] = [0, ""];
          server.hook = (sent) => {
            if (classOf(sent) !== classOf(target) || passed++ !== place) return undefined;
            spoilt = `${spoiler} at ${sent.method} ${sent.path}`;
            child?.kill("SIGKILL");
            // A killed process's request still takes effect.
            return spoiler === "killed" ? "502-after" : spoiler;
          };
          if (spoiler === "killed")
            await command([story.command, `${pull}`], { cwd, env, onSpawn: (spawned) => (child = spawned) });
          else {
            await go(cwd, { ...env, ...(spoiler === "hang" && { USHER_TIMEOUT: "0.5" }) }).catch((error) => {
              if (!(error instanceof UsherError)) throw error;
            });
          }
          // Only a request before it that also timed out, on a slow machine, may keep a hang from being reached.
          if (spoiler !== "hang") expect(spoilt, `request ${index} was reached`).not.toBe("");
          server.clear();
          await go(cwd, env);
          expect(endState(), spoilt).toEqual(clean);
        }
      }
    },
    1_800_000,
  );
}
