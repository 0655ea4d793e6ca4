import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { usher } from "../support/cli.ts";
import { scratchFolder } from "../support/environment.ts";
import { folderWith, TestRepository, writeFiles } from "../support/repository.ts";

function shop() {
  const repository = new TestRepository({ ".github/CODEOWNERS": "/db/ @acme/data\n", "db/seed.txt": "0\n" });
  for (const n of [1, 2, 3])
    repository.commit({ "src/auth/login.ts": `export const tries = ${n};\n` }, { author: "ana" });
  repository.commit({ "src/auth/reset.ts": "export const days = 1;\n" }, { author: "Bo Example <bo@example.com>" });
  repository
    .branch("work")
    .commit(
      { "src/auth/login.ts": "export const tries = 9;\n", "db/seed.txt": "1\n" },
      { author: "cy", message: "Allow more tries" },
    );
  return repository;
}

describe("usher plan in a clone", () => {
  const repository = shop();
  const plan = (args: string[] = [], cwd = repository.dir) => usher(["plan", ...args], { cwd });

  test("shows the tier, the owners and whom to ask, with no token and no configuration of ours", async () => {
    const { code, stdout, stderr } = await plan();
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
    expect(stdout).toMatch(/^Change +Allow more tries, by cy\n +2 files, \+2 -2, small, into main$/m);
    expect(stdout).toMatch(/^Risk +(medium|high).*\n +src\/auth\/login\.ts: changes authentication/m);
    expect(stdout).toMatch(/^Owners +needed @acme\/data for db\/seed\.txt \(\.github\/CODEOWNERS:1\)$/m);
    expect(stdout).toMatch(/^Ask +acme\/data: owns db\/seed\.txt.*\n +ana: \w+/m);
  });

  test("--json has the contract's shape", async () => {
    expect((await plan(["--json", "--base", "main", "--head", "work"])).json()).toMatchObject({
      skipped: null,
      risk: {
        approvable: false,
        score: expect.any(Number),
        reasons: expect.arrayContaining([expect.objectContaining({ path: "src/auth/login.ts" })]),
      },
      candidates: expect.arrayContaining([
        expect.objectContaining({ id: "ana" }),
        expect.objectContaining({ id: "Bo Example", emails: ["bo@example.com"] }),
      ]),
      gate: { state: "pending", missing: [{ anyOf: ["@acme/data"], approvals: 1 }] },
      actions: expect.arrayContaining([{ type: "request-review", reviewers: ["acme/data", "ana"] }]),
    });
  });

  test("--files takes paths from the current folder, and is never approvable", async () => {
    const { risk, gate } = (await plan(["--json", "--files", "seed.txt"], join(repository.dir, "db"))).json();
    expect([risk.approvable, gate.needs[0].paths]).toEqual([false, ["db/seed.txt"]]);
  });

  test("a bare clone needs no work tree", async () => {
    const bare = scratchFolder();
    repository.git("clone", "--quiet", "--bare", ".", bare);
    expect((await plan(["--json", "--base", "main", "--head", "work"], bare)).json().change.files).toBe(2);
  });

  test("a shallow clone is reported", async () => {
    const shallow = (depth: number) => {
      const folder = scratchFolder();
      repository.git("clone", "--quiet", `--depth=${depth}`, `file://${repository.dir}`, folder);
      return plan(["--base", "HEAD~1"], folder);
    };
    expect(await shallow(2)).toMatchObject({ code: 0, stderr: expect.stringContaining("This clone is shallow") });
    expect(await shallow(1)).toMatchObject({
      code: 2,
      stderr: 'There is no commit or branch "HEAD~1" in this shallow clone; run `git fetch --unshallow`.\n',
    });
  });

  test.each([
    [["--base", "nope"], 'There is no commit or branch "nope" in this clone.\n'],
    [["--base=--output=x"], 'There is no commit or branch "--output=x" in this clone.\n'],
    [["--files", "../x"], '"../x" is not a file inside this clone.\n'],
    [["--scenario", "nope.yml"], "Cannot read the scenario nope.yml: there is no such file.\n"],
    [
      ["--scenario", "a", "--base", "main"],
      "Give one of a pull request, --scenario, or --base with --head or --files.\n",
    ],
    [["seven"], '"seven" is neither a number nor the URL of a pull request.\n'],
  ])("%j gets one sentence", async (args, stderr) => {
    expect(await plan(args)).toMatchObject({ code: 2, stdout: "", stderr });
  });
});

test("nothing that the change carries alters how it is read", async () => {
  const repository = shop();
  repository.commit(
    { ".gitattributes": "* -diff\n", ".github/CODEOWNERS": "", ".github/usher.yml": "approve: { upTo: low }\n" },
    { author: "cy" },
  );
  writeFiles(repository.dir, { ".github/usher.yml": "not: [valid" });
  const { change, gate, sources } = (await usher(["plan", "--json"], { cwd: repository.dir })).json();
  expect([change.additions, gate.state, sources]).toEqual([4, "pending", [".github/CODEOWNERS"]]);
});

test("a branch with two merge bases is never passed", async () => {
  const repository = new TestRepository({ "a.md": "a\n" });
  const side = repository.branch("work").commit({ "b.md": "b\n" });
  repository.git("checkout", "--quiet", "main");
  const trunk = repository.commit({ "c.md": "c\n" });
  repository.git("merge", "--quiet", "--no-edit", side);
  repository.git("checkout", "--quiet", "work");
  repository.git("merge", "--quiet", "--no-edit", trunk);
  const { gate, risk } = (await usher(["plan", "--json"], { cwd: repository.dir })).json();
  expect([gate.state, gate.blockers[0], risk.approvable]).toEqual([
    "pending",
    expect.stringContaining("several merge bases"),
    false,
  ]);
});

test("on the default branch it says that there is nothing to plan", async () => {
  expect((await usher(["plan"], { cwd: new TestRepository({ a: "a" }).dir })).stdout).toMatch(/^Nothing to plan/);
});

test("outside a clone it says so", async () => {
  expect(await usher(["plan"], { cwd: scratchFolder() })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^\S+ is not in a git clone[^\n]*\n$/),
  });
});

test("a scenario in YAML goes through the same decisions", async () => {
  const cwd = folderWith({
    "s.yml": "files: { CODEOWNERS: '* @ana' }\npull:\n  author: cy\n  timeline:\n    - push: { a.md: x }\n",
  });
  expect((await usher(["plan", "--json", "--scenario", "s.yml"], { cwd })).json().actions).toContainEqual({
    type: "request-review",
    reviewers: ["ana"],
  });
});

test("--version is the package's, and a mistyped command gets a suggestion", async () => {
  expect((await usher(["--version"])).stdout).toBe(`${JSON.parse(readFileSync("package.json", "utf8")).version}\n`);
  expect(await usher(["paln"])).toMatchObject({ code: 2, stderr: expect.stringContaining("Did you mean plan?") });
});
