import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { ACTION_INPUTS, TOKEN_INPUTS } from "../../src/policy/tools/action-inputs.ts";
import { under } from "../decide/scenarios.ts";
import { usher } from "../support/cli.ts";
import { type Files, TestRepository } from "../support/repository.ts";
import { planFor } from "../support/scenario.ts";
import { githubErrors } from "./workflow-parser.ts";

function project(files: Files, remote = "git@github.com:acme/shop.git") {
  const repository = new TestRepository({ "README.md": "Shop\n", ...files });
  repository.git("remote", "add", "origin", remote);
  return {
    init: (...args: string[]) => usher(["init", ...args], { cwd: repository.dir }),
    read: (path: string) => readFileSync(join(repository.dir, path), "utf8"),
    changed: () =>
      repository
        .git("status", "--porcelain", "--untracked-files=all")
        .split("\n")
        .filter(Boolean)
        .map((line) => line.split(" ").at(-1)!),
  };
}

const manifest = parse(readFileSync("action.yml", "utf8"));

describe("usher init", () => {
  test("writes a policy and workflows, and says what a person must set", async () => {
    const { init, read, changed } = project({ CODEOWNERS: "* @acme/web\n" });
    const { code, stdout } = await init();
    expect([code, changed()]).toEqual([
      0,
      [".github/usher.yml", ".github/workflows/usher-relay.yml", ".github/workflows/usher.yml"],
    ]);
    for (const words of [
      "GitHub, acme/shop",
      "CODEOWNERS",
      'status check "usher"',
      "USHER_TOKEN",
      "not published",
      "--trial",
    ])
      expect(stdout.replace(/\s+/g, " ")).toContain(words);
    expect(parse(read(".github/workflows/usher.yml")).jobs.route.permissions).toEqual({
      contents: "read",
      "pull-requests": "write",
      statuses: "write",
      issues: "read",
    });

    const switchedOn = read(".github/usher.yml").replace(/#(?=\w| {2})/g, "");
    expect(Object.keys(parse(switchedOn))).toEqual(["version", "reviewers", "rules", "approve", "turn", "merge"]);
    expect((await planFor(under(switchedOn))).sources).toEqual([".github/usher.yml"]);
  });

  test("every workflow passes GitHub's parser, has least privilege and a concurrency group, and checks nothing out", async () => {
    const { init, read, changed } = project({
      ".github/usher.yml": "merge: true\n",
      ".github/auto_assign.yml": "addAssignees: true\nassignees: [ana]\n",
    });
    await init("--trial", "--backport", "--source", "acme/tools@v0");
    expect(changed()).toHaveLength(3);
    for (const path of changed()) {
      expect(await githubErrors(path, read(path))).toEqual([]);
      const { permissions, jobs } = parse(read(path));
      expect(permissions).toEqual({});
      for (const job of Object.values<any>(jobs)) {
        expect(job.concurrency).toMatch(/^usher-/);
        expect(job.steps).toMatchObject([
          path.includes("relay") ? { run: "true" } : { uses: "acme/tools@v0", with: { "dry-run": true } },
        ]);
        expect(Object.keys(manifest.inputs)).toEqual(expect.arrayContaining(Object.keys(job.steps[0].with ?? {})));
      }
    }
    const route = parse(read(".github/workflows/usher.yml"));
    expect(route.on.workflow_run.workflows).toEqual([parse(read(".github/workflows/usher-relay.yml")).name]);
    expect(Object.keys(route.on)).toEqual([
      "pull_request_target",
      "workflow_run",
      "merge_group",
      "issues",
      "schedule",
      "workflow_dispatch",
    ]);
    expect(route.jobs.route.permissions).toMatchObject({ contents: "write", issues: "write" });
  });

  test("overwrites nothing unasked, and a dry run writes nothing", async () => {
    const { init, read, changed } = project({
      ".github/workflows/usher.yml": "name: mine\n",
      ".github/usher.yml": "turn: true\n",
    });
    expect((await init("--dry-run")).stdout).toContain("name: usher relay");
    expect(changed()).toEqual([]);
    expect((await init()).stdout).toContain(".github/workflows/usher.yml differs and was left alone");
    expect(read(".github/workflows/usher.yml")).toBe("name: mine\n");
    await init("--force");
    expect([read(".github/workflows/usher.yml").includes("name: usher"), read(".github/usher.yml")]).toEqual([
      true,
      "turn: true\n",
    ]);
  });

  test("a folder that cannot be written leaves no file behind", async () => {
    const { init, changed } = project({ ".github/workflows": "a file\n" });
    expect(await init()).toMatchObject({ code: 2, stderr: expect.stringMatching(/^Cannot write the files: /) });
    expect(changed()).toEqual([]);
  });

  test("--migrate writes one policy from another tool's file and workflow", async () => {
    const workflow =
      "on: pull_request\njobs:\n  a:\n    steps:\n      - uses: necojackarc/auto-request-review@v0.13.0\n        with: { config: .github/reviewers.yml }\n";
    const { init, read, changed } = project({
      ".github/reviewers.yml": "files:\n  'src/**': [ana]\n",
      ".github/workflows/ask.yml": workflow,
    });
    expect((await init("--migrate")).stdout).toContain("delete .github/reviewers.yml");
    expect(changed()).toEqual([".github/usher.yml"]);
    expect((await planFor(under(read(".github/usher.yml")))).actions).toEqual([
      { type: "request-review", reviewers: ["ana"] },
    ]);
  });

  test("on GitLab it writes the CI job and leaves the project's pipeline alone", async () => {
    const { init, read, changed } = project(
      { ".gitlab-ci.yml": "stages: [build, ship]\n" },
      "git@gitlab.com:acme/web/shop.git",
    );
    expect((await init("--force", "--trial")).stdout).toContain("- local: .gitlab/usher-ci.yml");
    expect(changed()).toEqual([".gitlab/usher-ci.yml", ".gitlab/usher.yml"]);
    expect(parse(read(".gitlab/usher-ci.yml"))["usher-sweep"]).toMatchObject({
      stage: "build",
      variables: { DRY_RUN: "true" },
    });
  });

  test("--claude puts the plugin's skills into the project", async () => {
    const { init, read, changed } = project({});
    await init("--claude");
    expect(changed()).toEqual([
      ".claude/skills/assign-reviewers/SKILL.md",
      ".claude/skills/auto-assign-reviewer/SKILL.md",
    ]);
    for (const path of changed()) expect(read(path)).toBe(readFileSync(path.replace(".claude/", ""), "utf8"));
  });
});

test("action.yml and our own workflows pass GitHub's parser, which does catch a misspelt key", async () => {
  for (const path of ["action.yml", ...readdirSync(".github/workflows").map((file) => `.github/workflows/${file}`)]) {
    const text = readFileSync(path, "utf8");
    expect(await githubErrors(path, text)).toEqual([]);
    expect(await githubErrors(path, text.replace(/using:|runs-on:/, "usign:"))).not.toEqual([]);
  }
});

test("action.yml takes the inputs of the actions that it replaces, with no default", () => {
  for (const name of [...Object.keys(ACTION_INPUTS), ...TOKEN_INPUTS, "github-token"])
    expect(Object.keys(manifest.inputs[name]), name).toEqual(["description"]);
});

test.each(readdirSync("skills"))("the skill %s is started by people only, and is pre-approved only to plan", (name) => {
  const frontmatter = parse(readFileSync(`skills/${name}/SKILL.md`, "utf8").split("---")[1]!);
  expect(frontmatter).toEqual({
    name,
    description: expect.any(String),
    "argument-hint": expect.any(String),
    "disable-model-invocation": true,
    "allowed-tools": "Bash(usher plan *)",
  });
});

test("the plugin's version is the package's", () => {
  const versionIn = (path: string) => JSON.parse(readFileSync(path, "utf8")).version;
  expect(versionIn(".claude-plugin/plugin.json")).toBe(versionIn("package.json"));
});
