import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { backport } from "../../src/jobs/backport.ts";
import type { MergeMethod } from "../fakes/types.ts";
import { CLEAN_ENV, scratchFolder } from "../support/environment.ts";
import { FORGES, type Kind, stage } from "./forges.ts";

const sh = (script: string, cwd: string) =>
  execFileSync("sh", ["-c", script], {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
    env: { ...CLEAN_ENV, GIT_EDITOR: "true" },
  }).trim();

/** A merged pull request of two commits, and a release branch that lacks what else the main one has. */
async function merged(
  kind: Kind,
  { method = "squash" as MergeMethod, labels = ["backport/release/1"], policy = "", title = "Mend it" } = {},
) {
  const scene = await stage(kind, {
    files: { ".github/usher.yml": policy, "src/a.txt": "old\n", "docs/a.md": "Old.\n" },
  });
  const { forge } = scene;
  forge.advance({ VERSION: "1\n" }, { branch: "release/1" });
  const pull = forge.openPull({ title, labels, files: { "src/a.txt": "new\n" }, message: "Mend the code" });
  forge.push(pull, { "docs/a.md": "New.\n" }, { message: "Mend the docs" });
  forge.advance({ "src/unreleased.txt": "x\n" });
  forge.review(pull, "ana");
  forge.review(pull, "bo", "commented");
  forge.review(pull, "helper[bot]");
  forge.merge(pull, method);
  const clone = () => {
    const folder = scratchFolder();
    execFileSync("git", ["init", "--quiet", folder], { env: CLEAN_ENV });
    sh(
      `git remote add origin ${forge.git.dir} && git config user.name t && git config user.email t@example.com`,
      folder,
    );
    return folder;
  };
  const carried = (head: string) =>
    sh(
      `git fetch -q origin && git diff --name-only origin/release/1 origin/${head} && git rev-list --count origin/release/1..origin/${head}`,
      clone(),
    ).split("\n");
  return { ...scene, pull, clone, carried, go: (more = {}) => backport({ ...scene.request(pull), ...more }) };
}

describe.each(FORGES)("a backport on %s", (kind) => {
  test.each([
    ["squash", "1"],
    ["merge", "1"],
    ["rebase", "2"],
  ] as const)("carries a %s, asks the original reviewers, and a rerun opens nothing", async (method, commits) => {
    const { forge, go, carried, pull } = await merged(kind, { method });
    expect((await go()).backports).toMatchObject([{ branch: "release/1", state: "opened" }]);
    expect(forge.pulls().at(-1)).toMatchObject({
      base: "release/1",
      branch: `usher/backport-${pull}-to-release/1`,
      requested: ["ana"],
    });
    expect(carried(forge.pulls().at(-1)!.branch)).toEqual(["docs/a.md", "src/a.txt", commits]);

    forge.server.clear();
    expect((await go()).backports).toMatchObject([{ state: "exists" }]);
    expect(forge.server.writes).toEqual([]);
  });

  test("carries just the documentation to the listed branches", async () => {
    const { forge, go, carried } = await merged(kind, {
      labels: [],
      policy: "backport: { docs: { branches: [release/1] } }",
    });
    await go();
    expect(carried(forge.pulls().at(-1)!.branch)).toEqual(["docs/a.md", "1"]);
  });

  test("documentation that is merged into a feature branch stays there", async () => {
    const { forge, go } = await merged(kind, { labels: [], policy: "backport: { docs: { branches: [release/1] } }" });
    const pull = forge.openPull({ on: forge.openPull(), files: { "docs/b.md": "Not yet true.\n" } });
    forge.merge(pull, "squash");
    expect((await go({ pull })).backports).toEqual([]);
  });

  test("a conflict leaves nothing but one comment, whose commands finish the job", async () => {
    const { forge, command, comments, pull, clone, go } = await merged(kind, { method: "merge" });
    forge.advance({ "src/a.txt": "other\n" }, { branch: "release/1" });
    const refs = [...forge.git.refs.keys()];
    expect(await command(["backport", `${pull}`])).toMatchObject({
      code: 1,
      stdout: "release/1: conflicts in src/a.txt; nothing was pushed\n",
    });
    await go();
    expect([[...forge.git.refs.keys()], comments(pull, "backport").length]).toEqual([refs, 1]);

    const commands = /```sh\n(.*)\n```/s.exec(comments(pull, "backport")[0]!)![1]!;
    sh(commands.replace(/^#.*/m, "echo both > src/a.txt; git add src/a.txt"), clone());
    forge.receivePush();
    expect((await go()).backports).toMatchObject([{ state: "opened" }]);
    expect(comments(pull, "backport")).toEqual([expect.stringContaining("No backport needs a hand")]);
  });

  test("a label that names no branch does not stop the others, and a title mentions nobody", async () => {
    const { forge, go } = await merged(kind, {
      labels: ["backport/--upload-pack=x", "backport/*", "backport/release/1"],
      title: "Ping @all",
    });
    expect((await go()).backports.map(({ state }) => state)).toEqual(["no-branch", "no-branch", "opened"]);
    expect(forge.pulls().at(-1)!.title).toMatch(/^\[release\/1\] Ping `@all` \([#!]\d+\)$/);
  });

  test("a dry run, an open pull request and a change that is already there write nothing", async () => {
    const { forge, go, request } = await merged(kind);
    expect((await go({ dryRun: true })).backports).toMatchObject([{ state: "would-open" }]);
    expect((await backport(request(forge.openPull({ labels: ["backport/release/1"] })))).skipped).toBe(
      "it is not merged",
    );
    forge.advance({ "src/a.txt": "new\n", "docs/a.md": "New.\n" }, { branch: "release/1" });
    expect((await go()).backports).toMatchObject([{ state: "nothing" }]);
    expect(forge.server.writes).toEqual([]);
  });
});
