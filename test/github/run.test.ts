import { execFile } from "node:child_process";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { CLEAN_ENV, scratchFolder } from "../support/environment.ts";
import { folderWith } from "../support/repository.ts";
import { command, github, run } from "./support.ts";

const code = (value: number) => `export function total() {\n  return ${value};\n}\n`;
const SHOP = {
  people: { ana: { emails: ["1+ana@users.noreply.github.com"] }, bo: { emails: ["2+bo@users.noreply.github.com"] } },
  history: [
    { author: "bo", files: { "src/cart.js": code(1) } },
    { author: "ana", files: { "src/cart.js": code(2) } },
    { author: "ana", files: { "src/cart.js": code(3) } },
  ],
  files: { ".github/CODEOWNERS": "/src/pay/ @di\n" },
};
const CART = { files: { "src/cart.js": code(4) } };
/** It needs no clone, which keeps a run short. */
const SIMPLE = { files: { ".github/auto_request_review.yml": "files:\n  '**': [ana]\n" } };

test("a run asks a reviewer, keeps one comment and one status, and a second run writes nothing", async () => {
  const hub = await github(SHOP);
  const number = hub.openPull(CART);
  const first = await command(hub, ["run", hub.pullUrl(number)]);
  expect(first).toMatchObject({ code: 0, stderr: "" });
  for (const word of ["pull request", "risk", "action", "reviewers", "comment", "slack", "ana"])
    expect(first.stdout.toLowerCase()).toContain(word);
  const { requested, comments, status } = hub.state(number);
  expect(requested).toContain("ana");
  expect(comments).toHaveLength(1);
  expect(comments[0]!.body.split("\n").length).toBeLessThan(5);
  expect(status?.state).toBe("success");

  hub.server.clear();
  expect((await command(hub, ["run", String(number)])).code).toBe(0);
  expect(hub.server.writes).toEqual([]);

  const { id } = hub.pull(number).comments[0]!;
  hub.push(number, { "src/pay/card.js": code(1) });
  await run(hub, number);
  expect(hub.pull(number).comments).toMatchObject([{ id, body: expect.stringContaining("di") }]);
  expect(hub.state(number).status).toMatchObject({ state: "pending", description: expect.stringContaining("di") });
});

test.each([
  ["--dry-run", ["--dry-run"], {}],
  ["DRY_RUN", [], { DRY_RUN: "1" }],
])("%s says what it would do to the latest pull request, and writes nothing", async (_, flags, env) => {
  const hub = await github(SIMPLE);
  hub.openPull();
  const latest = hub.openPull();
  const result = await command(hub, ["run", "--json", ...flags], env);
  expect(result.json()).toMatchObject({
    subject: { number: latest },
    actions: [{ type: "request-review", reviewers: ["ana"] }],
  });
  expect(hub.server.writes).toEqual([]);
});

test("closed, merged, draft and bots' pull requests get no reviewer and no comment", async () => {
  const hub = await github(SHOP);
  const numbers = [
    hub.openPull(CART),
    hub.openPull(),
    hub.openPull({ ...CART, draft: true }),
    hub.openPull({ ...CART, author: "renovate[bot]" }),
  ];
  hub.close(numbers[0]!);
  hub.merge(numbers[1]!);
  for (const number of numbers) {
    expect((await run(hub, number)).plan.skipped).not.toBeNull();
    expect(hub.state(number)).toMatchObject({ requested: [], comments: [] });
  }
});

test("a name that GitHub drops is replaced by the next candidate", async () => {
  const hub = await github({ ...SHOP, dropped: ["ana"], files: { ".github/usher.yml": "reviewers: { count: 1 }\n" } });
  const number = hub.openPull(CART);
  expect((await run(hub, number)).ok).toBe(true);
  expect(hub.state(number).requested).toEqual(["bo"]);
});

test("the token comes from --token, GH_TOKEN or gh, and a missing or wrong one gets one sentence", async () => {
  const hub = await github(SIMPLE);
  const number = String(hub.openPull());
  const bin = folderWith({
    gh: `#!/bin/sh\n[ "$1 $2 $4" = "auth token ${new URL(hub.url).host}" ] && echo ${hub.token}\n`,
  });
  chmodSync(join(bin, "gh"), 0o755);
  const attempt = (flags: string[], env: object) =>
    command(hub, ["run", number, "--dry-run", ...flags], { GITHUB_TOKEN: undefined, PATH: scratchFolder(), ...env });

  expect((await attempt(["--token", hub.token], { GITHUB_TOKEN: "stale" })).code).toBe(0);
  expect((await attempt([], { GH_TOKEN: hub.token })).code).toBe(0);
  expect((await attempt([], { PATH: bin })).code).toBe(0);
  expect(await attempt([], {})).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^.*No token.*GITHUB_TOKEN.*\n$/),
  });
  const wrong = await attempt([], { GITHUB_TOKEN: "s3cret-but-wrong" });
  expect(wrong).toMatchObject({ code: 3, stderr: expect.stringMatching(/^.*does not accept the token.*\n$/) });
  expect(wrong.stderr).not.toContain("s3cret");
});

test("a missing permission is named, and the rest of the job is done", async () => {
  const hub = await github({ ...SHOP, permissions: { statuses: "read" } });
  const number = hub.openPull(CART);
  const { code, stdout, stderr } = await command(hub, ["run", String(number)]);
  expect(code).toBe(3);
  expect(stdout + stderr).toContain("statuses: write");
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(hub.state(number).requested).toContain("ana");
});

test("a wrong policy ends the run with its line, and nothing is written", async () => {
  const hub = await github({ files: { ".github/usher.yml": "approve:\n  upTo: lo\n" } });
  const result = await command(hub, ["run", String(hub.openPull())]);
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining(".github/usher.yml:2") });
  expect(hub.server.writes).toEqual([]);
});

test("a shallow clone is deepened, so that history still finds the reviewer", async () => {
  const hub = await github(SHOP);
  const number = hub.openPull(CART);
  const cwd = scratchFolder();
  const git = async (...args: string[]) =>
    (await promisify(execFile)("git", args, { cwd, env: CLEAN_ENV })).stdout.trim();
  await git("clone", "--quiet", "--depth=1", hub.cloneUrl, ".");
  expect(await git("rev-parse", "--is-shallow-repository")).toBe("true");
  expect((await command(hub, ["run", String(number)], { GITHUB_REPOSITORY: undefined }, cwd)).code).toBe(0);
  expect(await git("rev-parse", "--is-shallow-repository")).toBe("false");
  expect(hub.state(number).requested).toContain("ana");
});

test.each(["ghes", "old-ghes"] as const)("the whole job works on %s, found by GH_HOST alone", async (edition) => {
  const hub = await github({
    edition,
    files: { CODEOWNERS: "* @ana\n", ".github/usher.yml": "merge: { method: squash }\n" },
  });
  const number = hub.openPull(CART);
  const env = { ...CLEAN_ENV, GH_HOST: hub.url, GH_ENTERPRISE_TOKEN: hub.token, USHER_CACHE_DIR: scratchFolder() };
  const once = () => run(hub, number, { pull: hub.pullUrl(number), env });
  await once();
  expect(hub.state(number)).toMatchObject({ requested: ["ana"], merged: false, status: { state: "pending" } });
  hub.review(number, "ana");
  expect((await once()).ok).toBe(true);
  expect(hub.state(number)).toMatchObject({ merged: true, comments: [{ author: hub.self }] });
  expect(hub.server.requests.filter(({ git, path }) => !git && !path.startsWith("/api/"))).toEqual([]);
});
