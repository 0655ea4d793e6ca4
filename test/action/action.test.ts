import { execFile, execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { parse } from "yaml";
import type { FakeGitHub } from "../fakes/github/index.ts";
import { github } from "../github/support.ts";
import { CLEAN_ENV, scratchFolder } from "../support/environment.ts";
import { folderWith } from "../support/repository.ts";

const RUNTIMES = resolve("test/action/node24/node_modules");
const EXAMPLES: any[] = createRequire(import.meta.url)("@octokit/webhooks-examples");
const example = (name: string, action: string) =>
  structuredClone(
    EXAMPLES.find((event) => event.name === name).examples.find((payload: any) => payload.action === action),
  );

let node: string;
let main: string;

// What a runner has: a checkout of the release tag, far from any node_modules.
beforeAll(() => {
  node = join(RUNTIMES, readdirSync(RUNTIMES).find((name) => name.startsWith("node-"))!, "bin/node");
  const [out, checkout] = [join(scratchFolder(), "release"), scratchFolder()];
  execFileSync(process.execPath, ["--import", "tsx", "scripts/release.ts", "--no-build", "--out", out], {
    env: CLEAN_ENV,
  });
  execFileSync("git", ["clone", "--quiet", "--branch", "v0", out, checkout], { env: CLEAN_ENV, stdio: "pipe" });
  main = join(checkout, parse(readFileSync(join(checkout, "action.yml"), "utf8")).runs.main);
});

async function step(
  hub: FakeGitHub,
  event: string,
  payload: object,
  inputs: Record<string, string> = {},
  more: Record<string, string> = {},
) {
  const folder = folderWith({ "event.json": JSON.stringify(payload), output: "", summary: "" });
  const { GITHUB_TOKEN: _token, ...host } = hub.env;
  const given = Object.entries({ "job-token": hub.token, ...inputs }).map(([name, value]) => [
    `INPUT_${name.toUpperCase()}`,
    value,
  ]);
  const files = {
    GITHUB_EVENT_PATH: join(folder, "event.json"),
    GITHUB_OUTPUT: join(folder, "output"),
    GITHUB_STEP_SUMMARY: join(folder, "summary"),
  };
  const env = {
    ...CLEAN_ENV,
    ...host,
    ...files,
    GITHUB_EVENT_NAME: event,
    GITHUB_WORKSPACE: folder,
    ...Object.fromEntries(given),
    ...more,
  };
  const { code, log } = await new Promise<{ code: number; log: string }>((done) =>
    execFile(node, [main], { env, cwd: folder }, (error, stdout, stderr) =>
      done({ code: Number(error?.code ?? 0), log: stdout + stderr }),
    ),
  );
  const outputs = Object.fromEntries(
    [...readFileSync(files.GITHUB_OUTPUT, "utf8").matchAll(/^(\w+)<<.*\n(.*)$/gm)].map(([, name, value]) => [
      name,
      value,
    ]),
  );
  return { code, log, outputs, summary: readFileSync(files.GITHUB_STEP_SUMMARY, "utf8") };
}

/** The example payloads are about issue 1 and pull request 2. */
async function shop(files: Record<string, string>, pull: object = {}, settings: object = {}) {
  const history = [1, 2].map((n) => ({
    author: "ana",
    files: { "src/auth/login.ts": `// Trie ${n}.\nexport const tries = ${n};\n` },
  }));
  const hub = await github({ history, files, ...settings });
  hub.openIssue();
  hub.openPull({ files: { "src/auth/login.ts": "// Trie 2.\nexport const tries = 9;\n" }, ...pull });
  return hub;
}

const opened = example("pull_request", "opened");
const owned = { CODEOWNERS: "* @bo\n" };

test("the runtime is Node 24", () => {
  expect(execFileSync(node, ["--version"]).toString()).toMatch(/^v24\./);
});

test("it routes the event's pull request from a checkout of one commit, with outputs and a summary", async () => {
  const hub = await shop(owned, { title: "<b>@all</b>\n::error::x" });
  const workspace = scratchFolder();
  await new Promise((done) =>
    execFile("git", ["clone", "--quiet", "--depth=1", hub.cloneUrl, workspace], { env: CLEAN_ENV }, done),
  );
  const { code, log, outputs, summary } = await step(
    hub,
    "pull_request_target",
    opened,
    {},
    { GITHUB_WORKSPACE: workspace },
  );
  expect([code, hub.state(2).requested]).toEqual([0, ["ana", "bo"]]);
  expect(outputs).toMatchObject({ reviewers: "bo,ana", gate: "pending", risk: JSON.parse(outputs.plan!).risk.tier });
  expect(summary).toContain("<code>src/auth/login.ts</code>");
  expect(summary).not.toContain("<b>");
  expect(log).not.toMatch(/^\s*::/m);
  expect(log).not.toContain(hub.token);
});

test("its grammars load: a comment's typo is approved", async () => {
  const hub = await shop(
    { ".github/usher.yml": "approve: { upTo: very-low }\n" },
    { files: { "src/auth/login.ts": "// Try 2.\nexport const tries = 2;\n" } },
  );
  expect((await step(hub, "pull_request_target", opened)).outputs.risk).toBe("very-low");
  expect(hub.state(2).reviews).toMatchObject([{ state: "approved" }]);
});

test("a review of a fork's pull request is a dry run, and the relayed event turns the gate green", async () => {
  const hub = await shop(owned, { fork: true });
  hub.review(2, "bo");
  const review = example("pull_request_review", "submitted");
  review.pull_request.head.repo.full_name = "cy/shop";
  expect(await step(hub, "pull_request_review", review)).toMatchObject({
    code: 0,
    log: expect.stringContaining("dry run"),
  });
  expect(hub.server.writes).toEqual([]);

  const relayed = example("workflow_run", "completed");
  expect((await step(hub, "workflow_run", relayed)).log).toContain("no open pull request");
  Object.assign(relayed.workflow_run, { head_sha: hub.pull(2).head, pull_requests: [] });
  await step(hub, "workflow_run", relayed);
  expect(hub.state(2).status?.state).toBe("success");
});

test("a merge queue's commit gets the status of its pull request, and nothing else is written", async () => {
  const hub = await shop(owned);
  const queued = example("merge_group", "checks_requested");
  const commit = hub.advance({ a: "a" }, { branch: "queue" });
  Object.assign(queued.merge_group, {
    head_sha: commit,
    head_ref: queued.merge_group.head_ref.replace("pr-104", "pr-2"),
  });
  await step(hub, "merge_group", queued, { command: "assign-reviewers" });
  await step(hub, "merge_group", queued);
  hub.review(2, "bo");
  await step(hub, "merge_group", queued);
  expect([hub.data.statuses.get(commit)!.map(({ state }) => state), hub.server.writes.length]).toEqual([
    ["pending", "success"],
    2,
  ]);
});

test("a schedule sweeps, and a trial writes nothing", async () => {
  const hub = await shop(owned);
  expect((await step(hub, "schedule", { schedule: "17 * * * *" }, { "dry-run": "true" })).summary).toContain(
    "1 open pull request: 1 would change",
  );
  expect(hub.server.writes).toEqual([]);
});

test("auto-request-review's inputs work in a workflow that may not post statuses", async () => {
  const hub = await shop(
    { ...owned, ".github/reviewers.yml": "files:\n  'src/**': [di]\n" },
    {},
    { permissions: { statuses: "read" } },
  );
  const { code, log } = await step(hub, "pull_request", opened, {
    token: hub.token,
    "job-token": "",
    config: ".github/reviewers.yml",
  });
  expect([code, hub.state(2).requested]).toEqual([0, ["bo", "di"]]);
  expect(log).toMatch(/^::warning::failed to set the status/m);
});

test("auto-assign's inputs work on an issue", async () => {
  const hub = await shop({ "assign.yml": "addAssignees: true\nassignees: [di]\n" });
  await step(hub, "issues", example("issues", "opened"), {
    "repo-token": hub.token,
    "configuration-path": "assign.yml",
  });
  expect(hub.state(1).assignees).toEqual(["di"]);
});

test("with Codeowners Plus's inputs the job fails until the gate is met", async () => {
  const hub = await shop({ ".codeowners": "* @bo\n" });
  const inputs = { "github-token": hub.token, pr: "2", quiet: "false" };
  const unmet = await step(hub, "pull_request", opened, inputs);
  expect([unmet.code, JSON.parse(unmet.outputs.data!)]).toMatchObject([
    1,
    { file_owners: { "src/auth/login.ts": ["@bo"] }, still_required: ["@bo"], success: false },
  ]);
  hub.review(2, "bo");
  expect((await step(hub, "pull_request", opened, inputs)).code).toBe(0);
});

test("pull-request-responsibility's inputs top up from a team, and with no token leave a note and succeed", async () => {
  const hub = await shop({}, {}, { teams: { "acme/web": ["cy", "di", "eve"] }, people: { eve: { busy: true } } });
  const inputs = { actions: "request,assign", reviewers: "web", num_to_request: "1" };
  expect(await step(hub, "pull_request", opened, inputs, { BOT_TOKEN: "" })).toMatchObject({
    code: 0,
    log: expect.stringContaining("no token"),
  });
  expect(hub.server.requests).toEqual([]);
  await step(hub, "pull_request_target", opened, inputs, { BOT_TOKEN: hub.token });
  expect(hub.state(2)).toMatchObject({ requested: ["di"], assignees: ["di"] });
});

test("a wrong input fails the job with one annotation", async () => {
  const { code, log } = await step(await shop({}), "pull_request_target", opened, { "dry-run": "maybe" });
  expect([code, log.match(/^::.*/gm)]).toEqual([
    1,
    ['::error::The input dry-run is "maybe"; use one of true, false, yes, no, on, off.'],
  ]);
});

test("dismiss-runs deletes older finished runs, never the newest or another fork's", async () => {
  const hub = await github();
  const [one, other] = ["cy", "di"].map((author) => hub.openPull({ author, fork: true, branch: "patch-1" }));
  const kept = [hub.addRun(other!), hub.addRun(one!, { finished: false }), hub.addRun(one!, { workflow: "Build" })];
  hub.addRun(one!);
  kept.push(hub.addRun(one!));
  expect((await step(hub, "schedule", {}, { command: "dismiss-runs", workflow: "Check" })).code).toBe(0);
  expect(hub.runs.map(({ id }) => id)).toEqual(kept);
});
