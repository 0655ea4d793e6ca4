import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { github, run as runOn } from "../github/support.ts";
import { CLEAN_ENV, scratchFolder } from "../support/environment.ts";
import { folderWith } from "../support/repository.ts";
import { FORGES, stage } from "./forges.ts";

const owned = { CODEOWNERS: "* @ana\n" };

describe.each(FORGES)("on %s", (kind) => {
  test("a run that cannot judge takes back the green of an earlier one", async () => {
    const { forge, run, request } = await stage(kind, { files: owned });
    const pull = forge.openPull();
    forge.review(pull, "ana");
    await run(pull);
    const noClone = {
      cwd: scratchFolder(),
      env: { ...request().env, USHER_CACHE_DIR: join(folderWith({ file: "" }), "file") },
    };
    await expect(run(pull, { ...noClone, dryRun: true })).rejects.toThrow("Cannot make a clone");
    expect(forge.state(pull).status?.state).toBe("success");
    await expect(run(pull, noClone)).rejects.toThrow("Cannot make a clone");
    expect(forge.state(pull).status?.state).toBe("pending");
    await run(pull);
    expect(forge.state(pull).status?.state).toBe("success");
  });
});

test("a dismissal that is refused does not leave the gate green", async () => {
  const hub = await github({
    files: { ...owned, ".github/usher.yml": "gate: { dismiss: true }\n" },
    protection: { v1: { restrictDismissal: true } },
  });
  hub.moveBranch("v1");
  const pull = hub.openPull();
  hub.review(pull, "ana");
  await runOn(hub, pull);
  hub.changeBase(pull, "v1");
  const { steps } = await runOn(hub, pull);
  expect(steps.filter(({ status }) => status === "failed")).toMatchObject([{ action: { type: "dismiss-review" } }]);
  expect(hub.state(pull).status?.state).toBe("pending");
});

test("the latest pull request does not stand in for one that a check or a variable fails to name", async () => {
  const { forge, command } = await stage("github", {});
  forge.openPull();
  const runs = await Promise.all([command(["check-reviewers"]), command(["run"], { env: { PR_NUMBER: "#x" } })]);
  expect([runs.map(({ code }) => code), forge.server.writes]).toEqual([[2, 2], []]);
});

test("a sparse checkout without credentials is served from the cache, and offline is told what it lacks", async () => {
  const { forge, command } = await stage("github", { files: { ".github/CODEOWNERS": "* @ana\n", "src/a.ts": "1;\n" } });
  const pull = forge.openPull({ files: { "src/a.ts": "2;\n" } });
  const cwd = scratchFolder();
  const git = (...args: string[]) => execFileSync("git", args, { cwd, env: CLEAN_ENV, stdio: "pipe" });
  git("-C", forge.git.dir, "config", "uploadpack.allowFilter", "true");
  git("clone", "--filter=blob:none", "--sparse", `file://${forge.git.dir}`, ".");
  git("remote", "set-url", "origin", forge.cloneUrl.replace(/\/\/.*@/, "//"));
  const [online, offline] = await Promise.all([
    command(["run", `${pull}`], { cwd }),
    command(["plan", "--files", "src/a.ts"], { cwd }),
  ]);
  expect([online.code, forge.state(pull).requested]).toEqual([0, ["ana"]]);
  expect(offline).toMatchObject({ code: 3, stderr: expect.stringContaining("partial clone") });
});

test("a fetch that is cut off does not spoil the cache", async () => {
  const hub = await github({ files: owned });
  const pull = hub.openPull({ files: { "large.txt": randomBytes(200_000).toString("base64") } });
  hub.server.hook = ({ git, method }) => (git && method === "POST" ? "cut-off" : undefined);
  await expect(runOn(hub, pull)).rejects.toThrow("git fetch failed");
  hub.server.hook = undefined;
  expect((await runOn(hub, pull)).ok).toBe(true);
});
